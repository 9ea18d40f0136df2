// Package interior guesses the solution of a convex QP or an LP in float64, by
// primal-dual path following.
//
// # The problem
//
// Minimise cᵀx + ½xᵀQx subject to Ax = r, with bounds on x and r. Each finite
// bound, or side, gets a slack s and a multiplier z. An optimum has no primal
// residual (Ax = r, and each slack is the distance to its bound), no dual residual
// (c + Qx - Aᵀy is the signed sum of an entry's z), and s·z = 0 on every side. Asking
// for s·z = μ instead defines the central path, which leads to an optimum as μ
// falls to 0. The iterates keep s and z positive, and need not be feasible.
//
// # An iteration
//
// This is Mehrotra's predictor-corrector method.
//
//  1. Measure the residuals (path.go).
//  2. Eliminate s, z and r from the Newton equations, and factor what is left: the
//     KKT matrix (kkt.go). A small proximal term keeps it non-singular when rows
//     are dependent, columns free or Q singular.
//  3. Solve for the affine step, which aims at μ = 0 (newton.go).
//  4. If that step could lower μ by a factor t, aim at t³μ instead, and correct for
//     the second-order term Δs·Δz, with the same factor (advance.go).
//  5. Go most of the way to the boundary.
//
// The problem is first reduced and scaled (form.go, scale.go), and the first
// iterate is Mehrotra's too (start.go).
//
// The processors share each loop by parts (form.go). The parts depend on the problem
// alone and their sums are added in order, so the rounding is the same on any number of cores.
//
// # The end
//
// The iterates tend to the middle of the optimal set and not to a vertex. They
// are followed (follow.go) until it is clear which bounds are active there
// (classify.go), or until float64 has no more to give. If there is no optimum, they
// run off along a ray, which the affine step shows (rays.go). A run that stalls
// is repeated once with safer settings.
package interior
