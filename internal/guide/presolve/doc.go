// Package presolve shrinks a linear program before the simplex method sees it,
// and turns a basis of the smaller problem into one of the original.
//
// It works in float64 on a scaled problem, and decides nothing: the basis it
// returns is a start for a last solve of the original, which mostly has nothing to do.
//
// # Reductions
//
// Write the LP as: minimise cᵀx subject to L ≤ Ax ≤ U and l ≤ x ≤ u. The bounds on
// x give each row a least and a greatest activity. Likewise the bounds that are
// missing limit the multipliers y, and so the reduced costs c - Aᵀy. Most of the
// reductions, which are those of Andersen and Andersen, follow from these ranges.
//
//   - rows.go: a row that its activity cannot violate is redundant. One that can
//     only just be met is forcing, and fixes all its columns. A singleton row is a
//     bound on its column.
//   - columns.go: a column is fixed at a bound if no row resists its cheaper
//     direction, or if its reduced cost has a certain sign. A singleton column
//     in an equation is a slack, and becomes the row's range. One in an inequality
//     loses the bound that its cost pushes it to, if the row implies that bound.
//   - substitute.go: an equation is solved for one of its columns, if it has
//     only two, or if that column's bounds are implied by the rows.
//   - parallel.go: parallel rows are merged, and of two parallel columns a
//     dominated one is fixed.
//   - cancel.go: an equation is subtracted from rows that contain a multiple of it.
//
// One reduction makes room for others, so they are repeated until few are found.
// A budget of visits to elements keeps the time linear.
//
// # Postsolve
//
// Each reduction is pushed on a stack, and they are undone in reverse (postsolve.go).
// Only states and multipliers are restored, since the basis determines the values.
// Every row that comes back makes one entry basic. Mostly that is the row itself. But
// if a column rests on a bound that came from the row, the row rests on its own bound
// and the column becomes basic. A Farkas vector goes back the same way, with costs of zero.
//
// [Dualize] is apart from all this: it restates an LP with many rows as its dual.
package presolve
