// Package activeset is the floating-point active-set method for convex QPs.
//
// # The problem
//
// Give the columns the values x and the multipliers d, and the rows the values r
// and the multipliers y. An optimum of cᵀx + ½xᵀQx satisfies
//
//	Qx - Aᵀy - d = -c,    Ax - r = 0,
//
// with every value within its bounds, and every multiplier either zero or of the
// sign that holds its value at a bound. So each entry has a pair of variables and
// one equation. An active set holds one variable of each pair still, and the
// other is basic. A change of the active set is then a column replacement in a
// sparse LU of these equations, as in the simplex method, and Q may be singular.
//
// # The two methods
//
// The primal method starts from feasible values. It picks a multiplier with a wrong
// sign, the target, and moves that entry's value off its bound. If the target reaches
// zero, the bound is released: the point is the minimum on a larger face. If a value
// reaches a bound first, that bound joins the active set, its multiplier becomes
// basic, and the move goes on. One such sequence of pivots is a drive (drive.go), as
// in the method of Dantzig, and of van de Panne and Whinston. If nothing stops a drive,
// the QP is unbounded.
//
// The dual method, like Goldfarb and Idnani's, is the same with the roles exchanged.
// Its target is a value outside its bounds, and multipliers that reach zero leave the
// active set. If nothing stops it, the QP is infeasible. One piece of code serves both,
// given the kind of its targets. A solve runs the dual method and then the primal one.
// Targets are priced by the Devex rule (pricing.go).
//
// # Degeneracy
//
// Against cycling, every limit is widened by its own random margin, so that
// each step has positive length and improves the objective. The margins shrink
// from round to round and are gone in the last. A singular active set is mended
// by dropping what depends on the rest (factor.go), or by a crossover if an
// approximate optimum is known (crossover.go).
package activeset
