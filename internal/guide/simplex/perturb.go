package simplex

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// At a degenerate vertex a pivot may gain nothing, and a run of such pivots may
// stall or cycle. Small random changes to the costs (for the dual method) or to the
// bounds (for the primal) make ties unlikely. A shift is a change to a single cost
// or bound that makes a slightly infeasible entry feasible. Both are taken back
// before the basis is judged.

const (
	// firstPerturbation is the relative change that breaks ties among costs or bounds.
	// The dual method may raise it to largestPerturbation.
	firstPerturbation, largestPerturbation = 5e-6, 5e-4

	// perturbationStep is the factor by which it rises or falls at a time.
	perturbationStep = 10

	// A step of less than degenerateShare of the tolerance has gained nothing.
	degenerateShare = 0.01

	// A bound or cost that is set aside moves by overshoot of its violation more
	// than it must, because the noise will be different next time.
	overshoot = 1.0 / 8

	// nearTieLimit is how many more dual steps may be within the tolerance than beyond it.
	nearTieLimit = 50

	// These many iterations in a row may gain nothing before ties are broken. The primal
	// method waits less, as it starts without a perturbation.
	dualStallLimit, primalStallLimit = 40, 10
)

// perturbCosts pushes each cost a little, the way that keeps its multiplier feasible.
func (s *solver) perturbCosts() {
	s.degenerate = 0
	for k, state := range s.state {
		direction := s.direction[k]
		if state == guide.Basic && k < s.n && s.iterations == 0 {
			direction = float64(guide.Count(finite(s.lower[k])) - guide.Count(finite(s.upper[k])))
		}
		s.cost[k] += direction * s.perturbation * (1 + math.Abs(s.cost[k])) * s.randomFactor()
	}
}

// noteDualStep keeps count of the steps that gain nothing, given the entering multiplier.
func (s *solver) noteDualStep(size float64) {
	s.degenerate++
	if size > degenerateShare*s.dualTolerance {
		s.degenerate = 0
	}
	s.nearTies++
	if size > s.dualTolerance {
		s.nearTies = max(s.nearTies-2, 0)
	}
}

// breakDualTies perturbs the costs if the dual method has stalled, and reports whether it did.
//
// Among a thousand perturbed ties the nearest two differ by a thousandth of the
// perturbation. If that is within the tolerance, the ratio test sees ties again,
// and only a larger perturbation helps.
func (s *solver) breakDualTies() bool {
	if s.nearTies > nearTieLimit && s.perturbation < s.perturbationLimit {
		s.nearTies, s.perturbation = 0, min(perturbationStep*s.perturbation, s.perturbationLimit)
	} else if s.degenerate <= dualStallLimit {
		return false
	}
	s.perturbCosts()
	return true
}

// widenIfTight gives a basic entry that touches a bound a little room.
func (s *solver) widenIfTight(p int) {
	b := s.basics[p]
	room := s.perturbation * (1 + dataWeight*math.Abs(b.value))
	if b.value-b.lower < room {
		s.shiftBound(p, true, b.lower-room*s.randomFactor())
	}
	if b.upper-b.value < room {
		s.shiftBound(p, false, b.upper+room*s.randomFactor())
	}
}

// restore takes back all perturbations and shifts.
func (s *solver) restore() {
	copy(s.cost, s.problem.Cost)
	s.restoreBounds()
}

func (s *solver) restoreBounds() {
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
	to := b.value + overshoot*violation
	s.shiftBound(p, violation < 0, to)
	if s.inPhaseOne {
		return
	}
	s.ownProblem()
	s.problem.Lower[k], s.problem.Upper[k] = min(s.problem.Lower[k], to), max(s.problem.Upper[k], to)
}

// setCostAside moves, for good, the cost of entry k so that its multiplier is feasible.
func (s *solver) setCostAside(k int32) {
	s.ownProblem()
	s.shiftCost(k, s.direction[k]*overshoot*math.Abs(s.multiplier[k]))
	s.problem.Cost[k] = s.cost[k]
}
