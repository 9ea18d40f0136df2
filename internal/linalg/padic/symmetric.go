package padic

import (
	"slices"

	"github.com/uso-exact/uso/rational"
)

// smallestCore is the order from which symmetry repays finding and using it.
const smallestCore = 100

// symmetrySigns returns a sign for each equation that makes the system
// symmetric modulo p, as negating the rows of A does for [Q -Aᵀ; A 0]. It
// returns nil if there are none. Equation i has been multiplied by scales[i].
func (e *elimination) symmetrySigns(scales []rational.Number) []int8 {
	byEquation, byUnknown := e.lines[equations], e.lines[unknowns]
	n := byEquation.Rows
	if n < smallestCore || !slices.Equal(byEquation.Start, byUnknown.Start) {
		return nil
	}
	signs, mirrored := make([]int8, n), make([]uint64, n)
	var pending []int32
	for start := range int32(n) {
		if signs[start] == 0 {
			signs[start], pending = 1, append(pending, start)
		}
		for len(pending) > 0 {
			i := int(pending[len(pending)-1])
			pending = pending[:len(pending)-1]
			scale := e.signedScale(scales[i], signs[i])
			index, values := byUnknown.Column(i)
			for k, j := range index {
				mirrored[j] = e.Mul(values[k], scale)
			}
			index, values = byEquation.Column(i)
			for k, j := range index {
				sign := e.signOfRatio(e.Mul(values[k], e.entry(scales[j])), mirrored[j])
				if sign == 0 || signs[j] == -sign {
					return nil
				}
				if signs[j] == 0 {
					signs[j], pending = sign, append(pending, j)
				}
				mirrored[j] = 0
			}
		}
	}
	return signs
}

// signOfRatio returns a/b if that is 1 or -1, and otherwise 0.
func (f *field) signOfRatio(a, b uint64) int8 {
	switch a {
	case b:
		return 1
	case f.Neg(b):
		return -1
	}
	return 0
}

func (f *field) signedScale(scale rational.Number, sign int8) uint64 {
	if sign < 0 {
		return f.Neg(f.entry(scale))
	}
	return f.entry(scale)
}
