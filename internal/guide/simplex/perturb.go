package simplex

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

const (
	// firstPerturbation is the relative change that breaks ties among costs or bounds.
	// The dual method may raise it to largestPerturbation.
	firstPerturbation, largestPerturbation = 5e-6, 5e-4

	// blurLimit is how many more dual steps may be within the tolerance than beyond it.
	blurLimit = 50

	// stallLimit is how many iterations in a row may gain nothing before ties are broken.
	stallLimit = 40
)

// perturbCosts pushes each cost a little, the way that keeps its multiplier feasible.
func (s *solver) perturbCosts() {
	s.degenerate = 0
	for k, state := range s.state {
		direction := s.direction[k]
		if state == guide.Basic && k < s.n && s.iterations == 0 {
			direction = float64(count(finite(s.lower[k])) - count(finite(s.upper[k])))
		}
		s.cost[k] += direction * s.perturbation * (1 + math.Abs(s.cost[k])) * s.jitter()
	}
}

// noteDualStep keeps count of the steps that gain nothing, given the entering multiplier.
func (s *solver) noteDualStep(size float64) {
	s.degenerate++
	if size > s.dualTolerance/100 {
		s.degenerate = 0
	}
	s.blurred++
	if size > s.dualTolerance {
		s.blurred = max(s.blurred-2, 0)
	}
}

// breakDualTies perturbs the costs if the dual method has stalled, and reports whether it did.
//
// Among a thousand perturbed ties the nearest two differ by a thousandth of the
// perturbation. If that is within the tolerance, the ratio test sees ties again,
// and only a larger perturbation helps.
func (s *solver) breakDualTies() bool {
	if s.blurred > blurLimit && s.perturbation < s.perturbationLimit {
		s.blurred, s.perturbation = 0, min(10*s.perturbation, s.perturbationLimit)
	} else if s.degenerate <= stallLimit {
		return false
	}
	s.perturbCosts()
	return true
}

// perturbBounds gives every basic entry that touches a bound a little room.
func (s *solver) perturbBounds() {
	s.degenerate = 0
	for p := range s.basics {
		s.widenIfTight(p)
	}
}

func (s *solver) widenIfTight(p int) {
	b := s.basics[p]
	room := s.perturbation * (1 + 1e-3*math.Abs(b.value))
	if b.value-b.lower < room {
		s.shiftBound(p, true, b.lower-room*s.jitter())
	}
	if b.upper-b.value < room {
		s.shiftBound(p, false, b.upper+room*s.jitter())
	}
}

// restore takes back all perturbations and shifts.
func (s *solver) restore() {
	copy(s.cost, s.problem.Cost)
	for k := range int32(len(s.state)) {
		s.setBounds(k, s.problem.Lower[k], s.problem.Upper[k])
	}
}

func (s *solver) setBounds(k int32, lower, upper float64) {
	if s.lower[k] == lower && s.upper[k] == upper {
		return
	}
	s.lower[k], s.upper[k] = lower, upper
	if s.state[k] != guide.Basic {
		before := s.movable(k)
		s.place(k, s.state[k])
		s.rows.valid = s.rows.valid && before == s.movable(k)
	}
}

// ownProblem lets the solver change its problem without touching the caller's.
func (s *solver) ownProblem() {
	if p := s.problem; p == s.given {
		s.problem = &guide.Problem{
			A: p.A, Cost: slices.Clone(p.Cost), Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper),
		}
	}
}

// setBoundAside moves, for good, the bound that position p violates.
func (s *solver) setBoundAside(p int) {
	k, b := s.basic[p], s.basics[p]
	violation := b.violation()
	if violation == 0 {
		return
	}
	to := b.value + violation/8 // noise is different next time
	s.shiftBound(p, violation < 0, to)
	if s.boxPhase {
		return
	}
	s.ownProblem()
	s.problem.Lower[k], s.problem.Upper[k] = min(s.problem.Lower[k], to), max(s.problem.Upper[k], to)
}

// setCostAside moves, for good, the cost of entry k so that its multiplier is feasible.
func (s *solver) setCostAside(k int32) {
	s.ownProblem()
	s.shiftCost(k, s.direction[k]*math.Abs(s.multiplier[k])/8)
	s.problem.Cost[k] = s.cost[k]
}
