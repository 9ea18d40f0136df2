// Package padic is exact linear algebra for large sparse systems.
//
// A system is given by its linear forms, one to a column of a [Sparse] matrix
// whose rows are the unknowns. [Factor] eliminates once, modulo a random prime
// p of 56 bits, and [Factors.Solve] returns the rational solution over one
// denominator. A solution is always exact. Ranks and kernels are those modulo
// p. They can only err by finding a dependence that is not there, and only if p
// divides a minor of the matrix.
//
// # Lifting
//
// Elimination over the rationals is slow because its numbers grow to the size
// of determinants. Dixon's lifting keeps every number within a word until the
// end. It is long division, run from the lowest digit up.
//
// Let Bx = r₀ be a non-singular system of integers. The factors give a vector
// x₀ of digits between -p/2 and p/2 with Bx₀ ≡ r₀ modulo p. Then p divides what
// is left, and x = x₀ + p·B⁻¹r₁ with
//
//	r₁ = (r₀ - Bx₀)/p.
//
// This is the same problem again, and the residual r₁ is no larger than a row
// sum of B. After k such steps,
//
//	x = X + pᵏ·B⁻¹rₖ,   where X = x₀ + x₁p + … + xₖ₋₁pᵏ⁻¹.
//
// Take 3x = 1 and p = 7. The digit is -2, since 3·(-2) ≡ 1, and the residual is
// (1 + 6)/7 = 1 again. So X = -2 - 2·7 - 2·49 = -114 after three steps, and
// indeed 3X ≡ 1 modulo 343.
//
// # From digits to fractions
//
// If x is an integer vector, some rₖ is zero and x = X. If not, the digits never
// end, but they determine x: once pᵏ > 2|n|d, just one fraction n/d of that size
// is congruent to a given number, and Euclid's algorithm finds it. That costs
// too much to do for every unknown, and as all have nearly the same
// denominator, once is enough. The steps are these:
//
//  1. Lift until one random combination of the unknowns shows its denominator
//     d (denominator.go). That takes twice the digits of d, or in a symmetric
//     system only as many.
//  2. Find the integers d·x for a few unknowns, the seeds: either as d·X modulo
//     pᵏ, or by lifting again with the right-hand side d·r₀ (seeds.go).
//  3. Derive every other unknown from an equation in which it is the last one
//     missing (plan.go, derive.go). That takes linear time, and a change of
//     base does not.
//
// Step 1 can miss a small factor of the denominator, which the later steps then
// supply. Nothing rests on chance: either lifting ends with a zero residual, or
// every equation is checked exactly. For most, it is enough that both sides are
// congruent and shorter than the modulus (derive.go).
//
// A long right-hand side enters one digit at each step. Once it is used up, the
// residual is short, and the steps above find the tail B⁻¹rₖ.
//
// # Factoring
//
// Modulo p there is no rounding, so pivots are chosen for sparsity alone. An
// entry that is alone in its equation or its unknown, a singleton, changes no
// other entry, so those come first. For the rest, a pivot whose equation has r
// entries and whose unknown has c can turn at most (r-1)(c-1) zeros into
// non-zeros. Markowitz's rule takes the pivot for which that is least, and dense
// loops finish once little is zero. If a symmetric system fills in all the same,
// its large parts, the cores, go to the multifrontal method.
//
// # A map
//
// Arithmetic:
//
//	field.go       residues modulo the prime, and the choice of the prime
//	radix.go       integers to and from base p
//	int192.go      sums of products of digits
//	forms.go       equations cleared of fractions, and Apply, for their values at a vector
//
// Factoring, in the order of the work:
//
//	factors.go     Factor, and how the factors are stored by independent blocks
//	singletons.go  the pivots that cause no fill
//	symmetric.go   the signs that make a system symmetric
//	markowitz.go   sparse elimination, with buckets.go
//	dense.go       its dense end
//	cores.go       the choice between that and the multifrontal method
//	multifrontal*  that method, which multifrontal.go explains
//
// Solving:
//
//	solve.go       Solve, which joins the blocks over one denominator
//	block.go       one block, laid out for lifting
//	substitute.go  one solve modulo p, and the samples that need no more
//	lift.go        the lifting step
//	denominator.go, seeds.go, plan.go, derive.go
//	               from digits to fractions, as above
//	kernel.go      exact kernel vectors, which confirm a rank
package padic

import (
	"math/big"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

// Sparse is a sparse matrix of exact numbers.
type Sparse = sparse.Matrix[rational.Number]

// residues is a sparse matrix modulo the prime, in Montgomery form.
type residues = sparse.Matrix[uint64]

// The kernels treat big.Word as 64 bits; this fails to compile where it is not.
const _ = big.Word(1 << 63)
