package uso

import "github.com/uso-exact/uso/certify"

// A Method is a way to search for the answer. At the levels Shortest and Sink
// every method gives the same result.
type Method string

// The methods.
const (
	Auto          Method = "auto"           // races Simplex and InteriorPoint on an LP, and chooses for a QP
	Simplex       Method = "simplex"        // the sparse dual simplex method; LPs only
	ActiveSet     Method = "active-set"     // the primal active-set method
	InteriorPoint Method = "interior-point" // Mehrotra's predictor-corrector method
	PPPA          Method = "pppa"           // Pang and Han's parametric pivoting; box-constrained QPs only
	PPPAExact     Method = "pppa-exact"     // the same, with every pivot in exact arithmetic
	Seesaw        Method = "seesaw"         // walks the cube in O(1.606ⁿ) evaluations; small models only
	LeastIndex    Method = "least-index"    // walks the cube by Murty's rule; small models only
)

// Options adjust [Solve]. The zero value proves the sink by the method Auto.
type Options struct {
	Prove  certify.Level // 0 means certify.Sink
	Method Method        // "" means Auto

	// Depth widens the class that the methods PPPA and PPPAExact accept: Q
	// must have a positive semidefinite comparison matrix once any Depth
	// columns are left out. Values below 1 mean 1.
	Depth int

	// Start, if set, is where the search begins: usually the Basis of the last
	// result, after bounds, costs or rows have changed. A bad start costs time,
	// never correctness. Pivoting on a box and searches of the cube ignore it.
	Start *Basis

	// SeekBound has a slow solve of an LP prove a bound on the side, for a [*BoundError] if it is stopped.
	SeekBound bool

	// Answered, if set, is given the result of the level Answer as soon as that
	// is proved, when a higher level is still to be sought.
	Answered func(*Result)

	// Progress, if set, is told in a few words when a new stage of the work
	// begins. Calls do not overlap, and none is made after Solve returns.
	Progress func(stage string)
}
