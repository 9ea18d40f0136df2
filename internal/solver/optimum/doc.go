// Package optimum finds an exact optimum of one convex QP or LP.
//
// A floating-point guide proposes a basis, which says of each column and row
// whether it rests on a bound. The basis's linear equations are solved exactly
// (basis.go). If every slack and every multiplier then has the right sign
// (lines.go), the point is optimal, and that is the usual case.
//
// A wrong sign is nearly always too small for float64 to see. Take
//
//	maximise x + (1 + 10⁻⁴⁰)·y  subject to  x + y ≤ 1,  x, y ≥ 0.
//
// A guide sees two equal costs, and may answer x = 1. The exact point shows that
// y has a reduced cost of 10⁻⁴⁰, of the wrong sign. So the problem is restated with
// that point as its origin and its reduced costs as the costs, and is magnified
// until the error is about 1 (restate.go). The restated problem has the same
// optimal bases, but now the guide sees that y is better. This is the iterative
// refinement of Gleixner, Steffy and Wolter (refine.go). Where exact points have
// thousands of digits, estimates stand in for them until the last round.
//
// Refinement fails where the bases are so ill-conditioned that float64 cannot pivot
// among them. Then the precise guide takes over, with ever longer numbers.
package optimum
