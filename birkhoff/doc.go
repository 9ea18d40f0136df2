// Package birkhoff projects a square matrix on the Birkhoff polytope: it finds
// the nearest matrix, in the Frobenius norm, whose entries are not negative and
// whose rows and columns each sum to 1. The result is exact and certified.
//
// [Find] gives it row by row, and [Project] gives it whole, with a model and its
// certificate.
//
// # Method
//
// The projection X of a matrix G has n² entries, but 2n numbers determine it.
// Give each row a potential uᵢ and each column a potential vⱼ, which are the
// multipliers of their sums. The optimality conditions then say that
//
//	Xᵢⱼ = max(0, Gᵢⱼ + uᵢ + vⱼ),
//
// for potentials that make every row and column sum to 1. Those minimise the
// convex function ½‖X‖² - Σu - Σv, whose gradient is what each sum has in excess.
//
// That function is piecewise quadratic, with one piece for each support, the set
// of entries that are positive. On a piece, raising uᵢ raises the sum of row i by
// the number of its positive entries, and the sum of each of their columns by 1.
// This gives the Hessian, and a semismooth Newton step goes to the minimum of the
// present piece. The steps are these:
//
//  1. Newton's method in floating point finds the support. It solves for each step
//     by conjugate gradients, and damps it, since the Hessian is singular. If the
//     entries of G are far apart, few are positive and the pieces are small. It
//     then starts with larger sums, which smooths the problem, and shrinks them to 1.
//  2. For that support the potentials solve a linear system of size 2n, which is
//     solved exactly.
//  3. A short checker, [plain.CheckProjection], computes X from the potentials, and
//     tests that every sum is 1. That proves X nearest.
//  4. If it does not hold, some entry was too near to 0 for float64 to tell its
//     sign. The exact remainder of the problem is magnified, and step 1 goes on
//     from there. Should that keep failing, the general solver takes over.
//
// No step holds more than a few bytes for each entry, apart from G itself.
package birkhoff
