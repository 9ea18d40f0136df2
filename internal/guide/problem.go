package guide

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A Problem has n columns and m rows, which together are its n+m entries,
// columns first. The value of column j is x[j] and that of row i is (Ax)[i].
//
//	minimise  Σ Cost[k]·value[k] + ½xᵀQx   subject to  Lower ≤ value ≤ Upper
//
// The multiplier of row i is y[i], and that of column j is
// (Cost + Qx + Aᵀ(rowCost - y))[j]. A positive multiplier holds a value at its
// lower bound. Row costs let a problem be restated around a known point, with
// that point's multipliers as the costs.
type Problem struct {
	A            *sparse.Matrix[float64]
	Q            *sparse.Matrix[float64] // both triangles; nil for an LP
	Cost         []float64
	Lower, Upper []float64 // ±Inf where there is no bound; Lower ≤ Upper
}

// State says which of an entry's value and multiplier a basis holds still.
type State uint8

// The states. An entry with equal bounds is Basic or AtLower.
const (
	Basic   State = iota // the multiplier is 0 and the value is solved for
	AtLower              // the value is the lower bound
	AtUpper              // the value is the upper bound
	AtZero               // the value is 0, and the entry has no bounds
)

// A Basis gives the state of each entry. Its equations must be non-singular,
// so in an LP exactly m entries are Basic; in a QP, m or more.
type Basis []State

// Verdict is a guide's belief about a problem.
type Verdict uint8

// The verdicts.
const (
	Stalled Verdict = iota // it was stopped, or has given up: see [GiveUp]
	Optimal
	Infeasible
	Unbounded
)

// GiveUp notes why a guide cannot go on, and returns the verdict Stalled. Every
// stop passes through here, unless it is for the end of the context.
func GiveUp(ctx context.Context, why fallback.Reason) Verdict {
	fallback.Note(ctx, why)
	return Stalled
}

// A Guess is the outcome of a guide. Basis is the last one reached, whatever the verdict.
type Guess struct {
	Verdict Verdict
	Basis   Basis

	// Witness is -1 or an entry. With Infeasible it is a Basic entry that no
	// pivot can bring within its bounds; with Unbounded, an entry that is not
	// Basic and improves the objective without end.
	Witness int

	Iterations int

	// IfSingular, if set, says that Basis has not been factored. Call it for a
	// better guess if Basis proves singular. One without a Basis says that any repair will do.
	IfSingular func() Guess
}

// IsStalled reports whether the guide has given up.
func (g Guess) IsStalled() bool { return g.Verdict == Stalled }

// A Point holds approximate values and multipliers of all entries.
type Point struct {
	Value, Multiplier []float64
}

// NearestState returns state if entry k can be in it, and otherwise the state
// that holds its value at a bound it has.
func (p *Problem) NearestState(k int, state State) State {
	return state.Within(!math.IsInf(p.Lower[k], 0), !math.IsInf(p.Upper[k], 0), p.Lower[k] == p.Upper[k])
}

// EquationsOnly returns the states in which only the entries with equal bounds are held.
func (p *Problem) EquationsOnly() Basis {
	states := make(Basis, len(p.Cost))
	for k := range states {
		if p.Lower[k] == p.Upper[k] {
			states[k] = AtLower
		}
	}
	return states
}

// Within is [Problem.NearestState] for an entry described by its bounds.
func (s State) Within(hasLower, hasUpper, fixed bool) State {
	switch {
	case s == Basic:
		return Basic
	case hasUpper && !fixed && (s == AtUpper || !hasLower):
		return AtUpper
	case hasLower:
		return AtLower
	}
	return AtZero
}
