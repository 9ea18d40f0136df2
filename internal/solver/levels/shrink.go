package levels

import (
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

const bothSides = model.LowerSide | model.UpperSide

// A shrinking finds, from signs alone, variables that the shortest point of a
// face shares with the known one, and forms that cannot be violated.
//
// A face at a degenerate vertex is mostly such. They are the cheap part of its
// description, but the dear part of a projection, since they leave it no interior.
type shrinking struct {
	*face
	n int

	// By variable: the sides towards which no point of the face lies beyond the
	// known one. With both, the variable is constant.
	stuck []model.Sides

	queue  []int32 // variables, and forms offset by n, to be looked at again
	queued []bool
}

// shrink drops the bounds of forms that cannot be violated, and returns the
// variables that may still move.
func (f *face) shrink() (open []int) {
	n := f.known.Len()
	s := &shrinking{face: f, n: n, stuck: make([]model.Sides, n), queued: make([]bool, len(f.bounds))}
	s.queue = make([]int32, 0, len(f.bounds))
	for k := len(f.bounds) - 1; k >= 0; k-- {
		if f.bounds[k].IsFixed() {
			f.tight[k] = bothSides
		}
		s.revisit(k)
	}
	copy(s.stuck, f.tight)
	for round := []int32(nil); len(s.queue) > 0; {
		round, s.queue = s.queue, round[:0]
		for _, k := range round {
			s.queued[k] = false
			if int(k) < n {
				s.examineVariable(int(k))
			} else if f.bounds[k].Lower.Finite || f.bounds[k].Upper.Finite {
				s.examineForm(int(k) - n)
			}
		}
	}
	if !s.mayShorten() {
		return nil
	}
	return sparse.Where(n, func(j int) bool { return s.stuck[j] != bothSides })
}

// mayShorten reports whether some variable may move towards zero. If none may, the known point is the shortest.
func (s *shrinking) mayShorten() bool {
	for j, stuck := range s.stuck {
		sign := s.known.Num[j].Sign()
		if sign != 0 && stuck&turned(model.LowerSide, sign) == 0 {
			return true
		}
	}
	return false
}

func (s *shrinking) revisit(k int) {
	if !s.queued[k] {
		s.queued[k], s.queue = true, append(s.queue, int32(k))
	}
}

// turned returns the sides of a product for those of its factor, or the reverse.
func turned(sides model.Sides, sign int) model.Sides {
	if sign < 0 && (sides == model.LowerSide || sides == model.UpperSide) {
		return sides ^ bothSides
	}
	return sides
}

func finiteSides(b model.Bounds) (sides model.Sides) {
	if b.Lower.Finite {
		sides |= model.LowerSide
	}
	if b.Upper.Finite {
		sides |= model.UpperSide
	}
	return sides
}

func (s *shrinking) stick(j int, sides model.Sides) {
	if sides&^s.stuck[j] == 0 {
		return
	}
	s.stuck[j] |= sides
	s.revisit(j)
	holders, _ := s.holders.Column(j)
	for _, i := range holders {
		s.revisit(s.n + int(i))
	}
}

// examineVariable fixes a zero that no form has a reason to move: wherever else
// it is, putting it back to zero is feasible and shorter.
func (s *shrinking) examineVariable(j int) {
	if s.stuck[j] == bothSides || s.known.Num[j].Sign() != 0 || s.isCurved(j) {
		return
	}
	var opposed model.Sides // the directions in which some form has a bound
	holders, coefficients := s.holders.Column(j)
	for t, i := range holders {
		opposed |= turned(finiteSides(s.bounds[s.n+int(i)]), coefficients[t].Sign())
		if turned(opposed, -1)&^s.tight[j] != 0 {
			return
		}
	}
	s.stick(j, bothSides)
}

func (s *shrinking) examineForm(i int) {
	variables, coefficients := s.forms.Column(i)
	// The terms that could lower or raise the form, and the sides that their own bounds keep it from.
	var lowering, raising int
	safe := bothSides
	for t, j := range variables {
		if s.stuck[j] == bothSides {
			continue
		}
		sign := coefficients[t].Sign()
		safe &= turned(s.tight[j], sign)
		if turned(s.stuck[j], sign)&model.LowerSide == 0 {
			lowering++
		}
		if turned(s.stuck[j], sign)&model.UpperSide == 0 {
			raising++
		}
	}
	if finiteSides(s.bounds[s.n+i])&^safe == 0 {
		s.bounds[s.n+i] = model.Bounds{}
		for _, j := range variables {
			s.revisit(int(j))
		}
		return
	}
	if s.tight[s.n+i]&model.LowerSide != 0 && raising <= 1 {
		s.force(i, model.LowerSide, raising)
	}
	if s.tight[s.n+i]&model.UpperSide != 0 && lowering <= 1 {
		s.force(i, model.UpperSide, lowering)
	}
}

// force handles a form on its bound: a term can move towards that side only if
// another moves away from it, which at most the given number can.
func (s *shrinking) force(i int, side model.Sides, canMoveAway int) {
	variables, coefficients := s.forms.Column(i)
	for t, j := range variables {
		towards := turned(side, coefficients[t].Sign())
		movesAway := s.stuck[j]&(towards^bothSides) == 0
		if canMoveAway == 0 || movesAway {
			s.stick(int(j), towards)
		}
	}
}
