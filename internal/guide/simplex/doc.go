// Package simplex guesses an optimal basis of a linear program in float64, by
// the bounded dual and primal simplex methods with steepest-edge pricing.
//
// Its functions always return, with a basis of the right size, and give the
// same answer to the same question. They ignore the problem's Q.
//
// # The problem
//
// With a logical variable for each row, the LP is
//
//	minimise cᵀv  subject to  [A -I]v = 0,  l ≤ v ≤ u.
//
// A basis is m independent columns B of [A -I]. The other columns N are held at
// a bound, or at 0 if they have none. That fixes the values and the multipliers
// (reduced costs):
//
//	v_B = -B⁻¹Nv_N,    y = B⁻ᵀc_B,    d = c - [A -I]ᵀy.
//
// The basis is primal feasible if v_B is within its bounds, and dual feasible if
// d ≥ 0 at lower bounds, d ≤ 0 at upper bounds and d = 0 on free entries. If it
// is both, it is optimal. A pivot exchanges the entry at one position of B for
// one of N. The dual method (dual.go) stays dual feasible while it removes primal
// infeasibilities, and the primal method (primal.go) does the opposite.
//
// # A solve
//
//  1. Scale and presolve (presolved.go). If the dual LP has a far
//     smaller basis, solve that instead.
//  2. Start from a triangular crash basis (crash.go), perturb the costs
//     (perturb.go), and make the basis dual feasible (phases.go).
//  3. Run the dual method, which does nearly all the work.
//  4. Take back the perturbation. The basis may then be slightly dual
//     infeasible, which the primal method cleans up. That may perturb bounds, so
//     the two alternate until neither has anything to do (phases.go).
//  5. Undo the presolve, and repeat step 4 on the whole LP.
//
// A crossover (crossover.go) replaces steps 2 and 3 when the interior-point
// method has found an optimum. An [Explorer] keeps one solver for many objectives.
//
// # Rounding errors
//
// Each pivot is computed along its row and along its column. If the two differ,
// the basis is factored afresh; if that keeps happening, the tolerances are
// widened, and at last the solve gives up. A proof of infeasibility or
// unboundedness is believed only on fresh factors, and only if it stands clear of
// the rounding errors in its terms. Otherwise the bound or cost at fault is
// shifted for good, and exact refinement sees to it later.
package simplex
