// Package ldl factors sparse symmetric matrices as LDLᵀ in float64.
//
// The matrix must be quasi-definite: its leading block is positive definite and
// the rest negative definite; either may be empty. Such a matrix has a factor
// in every order (Vanderbei), so the order is chosen once, for sparsity alone, and
// many matrices with one pattern are then factored without pivoting.
// [AnalyzeWithin] finds the order and the pattern of L, and [Factor.Compute] the numbers.
//
// # Supernodes
//
// Column j of the factor of K follows from the earlier columns that have an
// element in row j:
//
//	dⱼ·L[j:, j] = K[j:, j] - Σₖ L[j:, k]·dₖ·L[j, k].
//
// Done one column at a time, every product needs an index to be looked up. But
// elimination makes neighbouring columns of L alike, most of all near the end,
// where the work is. A run of columns with the same rows, a supernode, is stored
// as one dense panel, and what it subtracts from a later panel is a dense product
// B·D·Cᵀ. That is computed in tiles that fit the vector registers, and only the
// results are scattered.
//
// The method is left-looking, as Ng and Peyton's is. When a panel's turn comes, it
// takes the updates of all earlier panels that have rows in it, and is then factored
// as a dense matrix.
//
// # Processors
//
// Small subtrees of the elimination tree, the branches, are independent. The panels
// of the trunk above them are dealt out in order. While one processor finishes a
// panel, another gives the next all its earlier updates, and waits only for the last.
// Every panel takes its updates in the same order, whoever works on it.
//
// # Lost pivots
//
// An interior-point method hands over matrices that are nearly singular. The sizes
// of the terms of each pivot are therefore summed as they arrive, and a pivot that
// is within their rounding error is replaced by a small one of the right sign. The
// caller's iterative refinement makes up the difference.
package ldl
