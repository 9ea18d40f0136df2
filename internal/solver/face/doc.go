// Package face describes the set of all optima of a model, and explores it.
//
// Take the model as a minimisation. Its columns and rows are its entries, with
// the values (x, Ax) and the multipliers (c + Qx - Aᵀy, y). Every optimal x goes
// with every optimal y, so the optima are the product of two polyhedra, and one
// known optimum describes both:
//
//   - The [Primal] face holds the feasible x that keep Qx, and keep at its bound
//     every entry to which the known y gives a multiplier.
//   - The [Dual] face holds the y that give a positive multiplier only to entries
//     that the known x has at their lower bound, and a negative one only to
//     those at their upper bound.
//
// A [Face] has one known point. directions.go finds the lines and edges through
// that point, and walks along them to other points. [Ranges] finds how far single
// entries reach, which takes one LP for each entry and direction. A [Hull] has the
// face's dimension and lists its vertices (list.go). [Rates] follow an optimum as
// the data move.
//
// # What must be trusted
//
// Package certify checks the solution of every LP behind a range. The ranges
// also rest on the code that states those LPs or spares them: face.go, bounds.go, ranges.go,
// polyhedron.go, check.go and the files named spans*.go. These use exact products
// of a matrix and a vector, but no factorisation, rank or floating point. A
// fault in the files named solve*.go can only cost time, or give an error.
// The ranges do not use directions.go and hull.go, which rest on ranks.
package face
