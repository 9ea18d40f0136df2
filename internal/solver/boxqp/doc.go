// Package boxqp solves convex quadratic programs that have bounds and no rows
// by the parametric principal pivoting algorithm of Pang and Han ("Some
// strongly polynomially solvable convex quadratic programs with bounded
// variables", 2022), whose symbols and equation numbers it keeps:
//
//	minimise qᵀx + ½xᵀMx   subject to 0 ≤ x ≤ u,  u ≤ ∞
//
// # The path
//
// Give the costs q + τp, for a vector p > 0. When τ is large every cost is
// positive, and the optimum is x = 0. Now let τ fall to 0 and follow the optimum.
// While the same variables α are free, and the others stay at their bounds, the
// gradient vanishes in α. That is a linear system in M_αα, so x is linear in τ:
//
//	x_α = -q̄ - τp̄,   where M_αα p̄ = p_α.
//
// This holds until a free variable meets a bound, or the gradient of one at a
// bound changes sign. A ratio test finds the first τ at which that happens, and a
// pivot moves that variable into α or out of it.
//
// Take M = [2 1; 1 2], q = (-9, -3), u = (2, 5) and p = (1, 1). At τ = 9 the first
// gradient turns negative, and x₁ = (9 - τ)/2 is freed. It reaches 2 at τ = 5, and
// is held there. The second gradient is then τ - 1, so x₂ is freed at τ = 1, and
// the path ends at (2, ½) after three pivots.
//
// # Why 2n pivots suffice
//
// In general such a path can be exponentially long. But if p̄ ≥ 0 for every α,
// which makes p an n-step vector, x only grows as τ falls. Each variable then
// leaves its lower bound once and reaches its upper bound once.
//
// The comparison matrix M̄ has the diagonal of M and -|mᵢⱼ| elsewhere. It is
// positive semidefinite exactly when some d > 0 has M̄d ≥ 0, and then
// p = ½(M + M̄)d is an n-step vector. These are the problems in the class.
//
// # The stages
//
// Each irreducible block of M goes through these stages:
//
//   - recognise finds d, or else branch fixes variables until it exists
//     (Algorithm III);
//   - reduce removes the variables that τ cannot hold at zero (Lemma 6.2);
//   - a walk follows the path to τ = 0 (Algorithms I and II), in float64 or
//     in rationals, and ends on a face of the box;
//   - finish solves for the exact optimum on that face and checks its signs.
//
// The code differs from the paper in four places:
//
//   - Condition (7.4) lacks the term mᵢᵢuᵢ of the gradient, which is added.
//   - The last step of Algorithm III needs no Fourier–Motzkin elimination. Once
//     no optimum touches a bound, a regular M has its optimum inside the box,
//     and a singular M has a ray.
//   - A block with no positive entry off the diagonal takes p = (1, …, 1), and so
//     needs no reductions. Only such blocks make 2×2 pivots in the exact run.
//   - The 2×2 pivot (5.10) is implemented, but cannot occur with a p that
//     satisfies (4.1).
package boxqp
