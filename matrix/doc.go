// Package matrix is exact linear algebra over the rationals: rank,
// determinant, solutions, kernel and pseudoinverse, for matrices of any shape
// and rank.
//
// Build a [Matrix] with [Dense] or [Sparse]. Vectors are [rational.Vector]s,
// whose entries share one denominator. Every vector returned is new, and is
// over its least denominator.
//
// Small matrices are factored by fraction-free elimination (Bareiss). Large
// ones are factored modulo a random prime, keeping their sparsity, and
// solutions are lifted from there (Dixon). The prime can cost time but never
// correctness: a solution is multiplied out before it is returned, and a rank
// that is not full is confirmed by exact kernel vectors.
//
// A Matrix never changes, so goroutines may share it. It keeps its factors, and
// a second Solve does not factor again.
//
// A solution of n equations can have n times the digits of one entry, in each of
// its n numbers. For large systems that sets the time and the memory, and not
// the elimination. A rank that falls short by k costs k solves.
//
// Methods that take a context stop with its error when it ends.
package matrix
