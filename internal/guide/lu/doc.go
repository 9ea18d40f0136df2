// Package lu factors a sparse basis matrix B, solves with it, and follows changes
// of one column at a time by Forrest and Tomlin's update.
//
// # Factoring
//
// Gaussian elimination gives B = LU, up to the order of rows and columns. That
// order is chosen as it goes, to keep L and U sparse.
//
//  1. A column or row with one element is a pivot that changes nothing else.
//     Such singletons are most of a simplex basis (factor.go).
//  2. What is left is the kernel (kernel.go). A pivot whose row has r elements and
//     whose column has c can add (r-1)(c-1) new ones. Markowitz's rule takes one for
//     which that count is small, among those that are at least a threshold times
//     the largest of their column (search.go). It looks at only a few of the
//     shortest rows and columns, as Suhl and Suhl do.
//  3. Once the kernel has filled in, it is finished as a dense matrix (dense.go).
//
// Columns of which only noise is left are reported as dependent, and unit vectors
// take their place, so there are always factors to solve with.
//
// # Updating
//
// When column p of B is replaced by a, column p of U becomes the spike L⁻¹a, which
// reaches below the diagonal. Move that column and row p to the end. Then U is
// triangular but for its last row, which is cleared by subtracting multiples of
// the rows above. Those multiples are stored as a row eta matrix R, so that after
// k updates
//
//	B⁻¹ = U⁻¹ Rₖ ⋯ R₁ L⁻¹.
//
// They are row p of U⁻¹, up to a factor, which the simplex method has just
// computed on the way to its pivot row. The new diagonal element must be the old
// one times the simplex pivot, and that checks the accuracy (update.go).
//
// # Solving
//
// The factors are kept in slots, numbered in pivot order, so L and U are plain
// triangular matrices. An update retires one slot and opens a new one after all
// others, which keeps that so. A solve with few non-zeros therefore needs no
// graph search: it marks the slots it touches in a bit set and visits them in order
// (solve.go). One with many visits them all (sweep.go). L and U are stored both by
// rows and by columns, so that B⁻¹v (FTRAN) and B⁻ᵀv (BTRAN) both skip zeros.
package lu
