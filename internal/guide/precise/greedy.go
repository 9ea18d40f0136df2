package precise

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// greedyPivots is how many the rule may take for each entry. It seldom needs one,
// unless noise has drowned the widening: then it wanders among degenerate bases
// without noticing, whereas lowering λ notices at once.
const greedyPivots = 2

// improve is the simplex method with the rule of the greatest improvement. It
// corrects the values or else the multipliers of an LP, while the limits of the
// other kind stay widened at λ = 1.
//
// The rule needs a ratio test for every candidate, which only a tableau can afford.
// It needs no scale either, and takes a fraction of the pivots that lowering λ would.
func (s *solver[M]) improve(t *tableau[M], values bool) guide.Verdict {
	s.widen()
	for _, v := range s.basic {
		if s.isValue(v) == values {
			s.widening[v] = float[M]{}
		}
	}
	last := s.pivots + greedyPivots*int(s.size)
	return s.pivotUntilOptimal(func() (next event, found, sound bool) {
		if s.pivots >= last {
			return next, false, true
		}
		next, found = s.greatestImprovement(t, values)
		return next, found, true
	})
}

// greatestImprovement finds the violation whose pivot moves the objective furthest.
func (s *solver[M]) greatestImprovement(t *tableau[M], values bool) (best event, found bool) {
	var violated []event
	// By row, in the tableau's units: the inverse room of the variables that can block.
	nearLower, nearUpper := make([]float64, s.size), make([]float64, s.size)
	for row, v := range s.basic {
		for _, on := range [...]side{lower, upper} {
			if !s.hasLimit(v, on) {
				continue
			}
			room := s.roomNow(v, on)
			room.exponent += t.scale[v]
			switch {
			case s.isValue(v) == values && room.sign < 0:
				violated = append(violated, event{v, on})
			case s.isValue(v) != values && on == lower:
				nearLower[row] = 1 / max(room.rounded(), leastRoom)
			case s.isValue(v) != values:
				nearUpper[row] = 1 / max(room.rounded(), leastRoom)
			}
		}
	}
	greatest := math.Inf(-1)
	for _, e := range violated {
		entering, violation := s.partner(e.variable), s.roomNow(e.variable, e.side)
		inverseStep := t.inverseStep(entering, -e.side, nearLower, nearUpper)
		gain := math.Log2(violation.fraction()/inverseStep) + float64(violation.exponent-t.scale[entering])
		if !found || gain > greatest {
			best, greatest, found = e, gain, true
		}
	}
	return best, found
}

// leastRoom stands for none, and keeps its inverse finite.
const leastRoom = 1e-290

// inverseStep is a rough ratio test: 1 over how far v can move towards a side.
func (t *tableau[M]) inverseStep(v int32, towards side, nearLower, nearUpper []float64) (inverse float64) {
	t.complete()
	if towards == lower {
		nearLower, nearUpper = nearUpper, nearLower
	}
	for row, rate := range t.column(t.slot[v]).High {
		if rate*nearLower[row] > inverse {
			inverse = rate * nearLower[row]
		}
		if -rate*nearUpper[row] > inverse {
			inverse = -rate * nearUpper[row]
		}
	}
	return inverse
}
