// Package precise is the guide for LPs and convex QPs on which float64 fails. It
// is written once, over numbers of 128 to 32,768 bits, and starts from any basis.
//
// # The problem
//
// With values x and r and multipliers d and y for the columns and the rows, all
// measured from a given origin, an optimum satisfies
//
//	Qx - Aᵀy - d = 0,    Ax - r = 0.
//
// Each entry of a problem has two variables, its value and its multiplier, and
// the optimality conditions are one linear equation per entry in them. A basis
// holds one variable of each pair still, and is optimal if the others are within
// their limits: a value within its bounds, a multiplier of the right sign.
//
// # The method
//
// The method is parametric principal pivoting. It widens each limit of the start
// by λ times a random amount, enough for the start to be optimal at λ = 1, and
// follows the optimum as λ falls to 0. Between pivots every variable is linear
// in λ. When one reaches its limit it is held there, and its partner is set free.
// If that alone would be singular, as it always is in an LP, the partner moves
// until a second variable blocks it, and that pair is exchanged too. The amounts
// are random, so no two limits are reached at once and no basis comes twice.
//
// # Precision
//
// Nothing here needs scaled data or a tolerance in the problem's units, which is
// what makes models with coefficients of all sizes hard in float64. A run gives
// up as soon as two ways to compute a number disagree or a basis does come twice,
// and the caller goes on from its last basis with more digits. It moves the origin
// to the exact point of that basis, so the digits are spent only on what is left to do.
// The numbers are in float.go, with the innermost operation written out for the two
// shortest lengths.
//
// A sparse basis is kept as factors (product.go), and a dense one as a tableau
// of double-doubles (tableau.go), on which an LP first takes greedy pivots (greedy.go).
package precise
