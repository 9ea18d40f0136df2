package interior

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// Tapia's indicators are the fractions of a slack and of its multiplier that the
// affine step leaves. Whatever the scale, they tend to 0 and 1 at an active side,
// to 1 and 0 at a released one, and to ½ and ½ where both vanish.
// A side is decided once they differ by decisive.
const decisive = 0.9

// An indicator within telling of ±1 is still a better guide than the sizes of slack and multiplier.
const telling = 0.5

// indicate sets, for each side, the difference of the two, which is about 1 if it is active and -1 if
// it is released, and returns the number of sides that are not yet decided.
func (p *path) indicate(indicator []float64) (undecided int) {
	for _, count := range inParts(p.form, func(c part) int {
		for t := c.firstSide; t < c.endSide; t++ {
			indicator[t] = p.step.z[t]/p.at.z[t] - p.step.s[t]/p.at.s[t]
		}
		return countUndecided(indicator[c.firstSide:c.endSide])
	}) {
		undecided += count
	}
	return undecided
}

func countUndecided(indicator []float64) (undecided int) {
	for _, l := range indicator {
		undecided += guide.Count(!(math.Abs(math.Abs(l)-1) < 1-decisive))
	}
	return undecided
}

// states says where each entry of the original problem rests. Where the
// indicators are unclear, the larger of slack and multiplier decides.
func (f *form) states(v *variables, indicator []float64) []guide.State {
	states, nearest := f.original.EquationsOnly(), make([]float64, len(f.original.Cost))
	for t, side := range f.sides {
		active := v.z[t] > v.s[t]
		if size := math.Abs(indicator[t]); size > 1-telling && size < 1+telling {
			active = indicator[t] > 0
		}
		k := f.source[side.entry]
		if !active || states[k] != guide.Basic && nearest[k] < v.s[t] {
			continue
		}
		states[k], nearest[k] = guide.AtLower, v.s[t]
		if side.sign < 0 {
			states[k] = guide.AtUpper
		}
	}
	return states
}
