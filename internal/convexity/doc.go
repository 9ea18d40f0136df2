// Package convexity finds a witness that a model's objective is convex, or a
// direction that shows it is not. For a repair it also finds the ridge that makes
// it so; ridge.go explains that. For a maximisation, Q stands for its negative
// throughout.
//
// Exact elimination decides whether Q is semidefinite, but its numbers grow to
// the length of a determinant. A witness spares the checker that work. A symmetric
// matrix is semidefinite if it is diagonally dominant, which takes only sums to
// check. So a witness holds a diagonal scaling S and a factor L for which
// SQS - LLᵀ is dominant. L need not be accurate: it is a Cholesky factor of SQS
// less a small multiple of I, and that multiple outweighs the rounding errors.
//
// Each connected block of Q gets the first of these that certify accepts:
//
//  1. nothing, if the block is diagonally dominant or tiny;
//  2. a scaling alone, if the block stays semidefinite when every entry beside
//     the diagonal is made negative (its comparison matrix);
//  3. a scaling and a factor in float64;
//  4. the same, after the block's exact kernel has been dropped, which leaves it
//     definite: in float64, or else in fixed point of up to 1,536 bits;
//  5. nothing, which leaves certify to decide by exact elimination.
package convexity
