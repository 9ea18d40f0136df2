package simplex

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
)

// An Explorer minimises one objective after another over bounds that contain
// the origin. Every solve starts there, so that its outcome differs from the
// origin in few entries. It is not safe for concurrent use.
type Explorer struct {
	s            *solver
	lower, upper []float64   // scaled, and without any Change
	scale        []float64   // what each entry's value is divided by
	home         guide.Basis // a basis of the origin, or of some vertex if the origin is none
}

// A Change gives an entry a cost, and other bounds, for one solve.
type Change struct {
	Entry              int
	Cost, Lower, Upper float64
}

// An Outline is a guess with the places where its solution is not zero.
type Outline struct {
	guide.Guess

	// Moved lists the entries that are off the origin and not Basic, and Follow
	// the Basic ones. For the verdict Unbounded they describe the ray instead:
	// Moved is the witness alone, and Rises tells its direction.
	Moved, Follow []int
	Rises         bool

	// Priced lists the rows whose equation has a multiplier.
	Priced []int
}

// NewExplorer prepares to explore the bounds of p, and ignores its objective.
func NewExplorer(ctx context.Context, p *guide.Problem) *Explorer {
	e := &Explorer{scale: guide.ScalingOf(p)}
	scaled := guide.Scale(p, e.scale)
	clear(scaled.Cost)
	unit := typicalSize(scaled.Lower, scaled.Upper)
	multiply(1/unit, scaled.Lower, scaled.Upper)
	multiply(unit, e.scale)
	e.s, e.lower, e.upper = newSolver(ctx, scaled), slices.Clone(scaled.Lower), slices.Clone(scaled.Upper)
	e.findHome()
	return e
}

// findHome makes Basic the entries that no bound holds at the origin, and as few
// fixed ones as it can. Every solve would otherwise have to pivot those out.
func (e *Explorer) findHome() {
	s := e.s
	start := slices.Repeat(guide.Basis{guide.AtZero}, len(s.state))
	for k := range start {
		isFree := !finite(s.lower[k]) && !finite(s.upper[k])
		if !s.touchesOrigin(int32(k)) && (!isFree || k >= s.n) {
			start[k] = guide.Basic
		}
	}
	s.install(start)
	for k := range int32(len(s.state)) {
		if s.state[k] == guide.AtZero && s.ctx.Err() == nil {
			s.bringIn(k, s.touchesOrigin)
		}
	}
	for k := range int32(len(s.state)) {
		if s.movable(k) && s.ctx.Err() == nil {
			s.bringIn(k, s.isFixed)
		}
	}
	s.optimize(tightTolerance)
	e.home = slices.Clone(s.state)
}

func (s *solver) touchesOrigin(k int32) bool { return s.lower[k] == 0 || s.upper[k] == 0 }

func (s *solver) isFixed(k int32) bool { return s.lower[k] == s.upper[k] }

// bringIn makes entry k Basic in place of one that may leave, if there is one.
func (s *solver) bringIn(k int32, mayLeave func(int32) bool) {
	if !s.factored || s.factors.Stale() {
		s.refactor()
	}
	if s.state[k] == guide.Basic {
		return
	}
	s.buildRowCopy()
	s.solveColumn(k)
	best, largest := none, smallPivot
	for _, p := range s.column.Index {
		size := math.Abs(s.column.Value[p])
		if size > largest && mayLeave(s.basic[p]) {
			best, largest = int(p), size
		}
	}
	if best != none {
		s.exchange(best, k, 0, guide.AtZero)
	}
}

// Minimize solves with the given changes, each of which names another entry.
func (e *Explorer) Minimize(changes []Change) Outline {
	s, p := e.s, e.s.given
	largest := math.SmallestNonzeroFloat64
	for _, c := range changes {
		largest = max(largest, math.Abs(c.Cost)*e.scale[c.Entry])
	}
	for _, c := range changes {
		scale := e.scale[c.Entry]
		p.Cost[c.Entry] = c.Cost * scale / largest
		e.setBounds(c.Entry, c.Lower/scale, c.Upper/scale)
	}
	s.problem, s.perturbation = p, firstPerturbation
	s.iterations, s.steps, s.maxSteps, s.instability = 0, 0, stepLimit(len(s.state)), 0
	outline := e.outline(s.optimize(tightTolerance))

	for _, c := range changes {
		p.Cost[c.Entry] = 0
		e.setBounds(c.Entry, e.lower[c.Entry], e.upper[c.Entry])
	}
	s.problem = p
	s.restore()
	if outline.Verdict != guide.Optimal || len(outline.Moved) > 0 {
		s.install(e.home)
	}
	return outline
}

// setBounds changes the bounds of entry k, and keeps it as near the origin as they allow.
func (e *Explorer) setBounds(k int, lower, upper float64) {
	s := e.s
	s.given.Lower[k], s.given.Upper[k] = lower, upper
	s.setBounds(int32(k), lower, upper)
	if s.state[k] != guide.Basic {
		s.place(int32(k), guide.AtZero)
	}
}

func (e *Explorer) outline(verdict guide.Verdict) Outline {
	s := e.s
	o := Outline{Guess: guide.Guess{Verdict: verdict, Basis: slices.Clone(s.state), Witness: s.witness}}
	o.Iterations = s.iterations
	if verdict == guide.Unbounded {
		o.Moved, o.Rises = []int{s.witness}, s.multiplier[s.witness] < 0
		for _, p := range s.column.Index {
			o.Follow = append(o.Follow, int(s.basic[p]))
		}
		return o
	}
	for k, value := range s.value {
		if value != 0 {
			o.Moved = append(o.Moved, k)
		}
	}
	for p, k := range s.basic {
		if s.basics[p].value != 0 {
			o.Follow = append(o.Follow, int(k))
		}
	}
	for i := range s.m {
		if s.multiplier[s.n+i] != s.cost[s.n+i] {
			o.Priced = append(o.Priced, i)
		}
	}
	return o
}
