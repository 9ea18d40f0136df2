// Package bareiss solves small dense integer systems of any rank by
// fraction-free elimination.
//
// Gaussian elimination on fractions needs a gcd for every entry. Multiplying
// through by the pivot avoids fractions,
//
//	aᵢⱼ ← aₖₖ·aᵢⱼ - aᵢₖ·aₖⱼ,
//
// but doubles the length of the entries at each step. Bareiss saw that every such
// entry is a multiple of the previous pivot, and divides by it. In
//
//	2 1 1        2 1 1        2 1 1
//	1 3 2   →    · 5 3   →    · 5 3
//	1 1 4        · 1 7        · · 16
//
// the last entry is (5·7 - 1·3)/2 = 16, which is the determinant. By Sylvester's
// identity every entry on the way is a minor of the input, so none grows beyond
// Hadamard's bound and no gcd is needed. By Cramer's rule a solution times the
// last pivot is an integer vector, so substitution divides exactly too.
//
// [LU] is that factorisation, and [Pseudoinverse] builds the Moore-Penrose inverse
// on it. The work is cubic in long numbers, so beyond a dozen rows package padic
// is the quicker.
package bareiss
