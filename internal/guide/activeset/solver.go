package activeset

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/lu"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A kind is one half of the variables: entry k's value is variable k, and its
// multiplier is variable size+k.
type kind int

const (
	values kind = iota
	multipliers
)

const (
	baseTolerance = 1e-9  // of a violation, when those that matter are about 1
	roundingError = 1e-14 // relative to the largest variable of the same kind
	inaccurate    = 1e-6  // a relative correction that condemns the factors
	noiseFactor   = 1e3   // tolerances that a violation must reach to prove anything
)

type solver struct {
	Options
	ctx     context.Context
	meter   guide.Meter
	problem *guide.Problem
	size    int
	random  *rand.Rand

	// The equations are system·x = 0. To make them homogeneous, x holds each
	// multiplier less its cost, so a true multiplier of 0 is stored as zero[k].
	system    *sparse.Matrix[float64]
	zero      []float64
	costScale float64

	state    guide.Basis
	basic    []int32 // by position
	position []int32 // by variable; -1 if it is not basic
	factors  *lu.Factors
	column   *lu.Vector

	x, low, high     []float64 // the limits are those that state asks for
	widening, weight []float64
	margin           float64
	tolerance        [2]float64
	toleranceScale   float64 // a factor on the tolerances
	setAside         []bool
	candidates       []candidate
	violations       guide.Shortlist
	listed           kind // whose violations those are

	iterations, rebuilds int
	failures             int // updates of the factors that lost accuracy
}

func newSolver(ctx context.Context, p *guide.Problem, start guide.Basis, options Options) *solver {
	size := len(p.Cost)
	s := &solver{
		Options: options, ctx: ctx, meter: guide.MeterOf(ctx), problem: p,
		size: size, random: rand.New(rand.NewPCG(1, 1)),
		zero: make([]float64, size), costScale: curvatureScale(p.Q), toleranceScale: 1,
		state: make(guide.Basis, size), basic: make([]int32, size), position: make([]int32, 2*size),
		factors: newFactors(ctx, size), column: lu.NewVector(size),
		x: make([]float64, 2*size), low: make([]float64, 2*size), high: make([]float64, 2*size),
		widening: make([]float64, 2*size), weight: make([]float64, 2*size), setAside: make([]bool, 2*size),
	}
	s.resetWeights()
	s.system = optimalitySystem(p, s.costScale)
	s.meter(60*size + 10*len(s.system.Index))
	for k := range size {
		s.zero[k] = -s.costScale * p.Cost[k]
		s.setState(k, p.NearestState(k, start[k]))
		s.rest(k)
	}
	return s
}

// curvatureScale returns the factor for the objective that brings Q's diagonal
// to the size of A's entries, so that one pivot threshold suits both.
func curvatureScale(q *sparse.Matrix[float64]) float64 {
	exponents, count := 0, 0
	for j := 0; q != nil && j < q.Columns(); j++ {
		if diagonal := q.At(j, j); diagonal != 0 {
			_, exponent := math.Frexp(diagonal)
			exponents, count = exponents+exponent, count+1
		}
	}
	return math.Ldexp(1, -exponents/max(count, 1))
}

// optimalitySystem returns the equations Qx - Aᵀy - d = 0 and Ax - r = 0, with
// the columns in the order x, r, d, y.
func optimalitySystem(p *guide.Problem, costScale float64) *sparse.Matrix[float64] {
	n, size := p.A.Columns(), len(p.Cost)
	system := sparse.New[float64](size, 2*size, 2*len(p.A.Index)+2*size)
	add := func(a *sparse.Matrix[float64], j, offset int, factor float64) {
		index, value := a.Column(j)
		for k, i := range index {
			system.Add(offset+int(i), factor*value[k])
		}
	}
	for j := range n {
		if p.Q != nil {
			add(p.Q, j, 0, costScale)
		}
		add(p.A, j, n, 1)
		system.EndColumn()
	}
	for k := n; k < size+n; k++ {
		system.Add(k%size, -1)
		system.EndColumn()
	}
	rows := p.A.Transpose()
	for i := range rows.Columns() {
		add(rows, i, 0, -1)
		system.EndColumn()
	}
	return system
}

func (s *solver) kindOf(v int) kind { return kind(v / s.size) }

func (s *solver) partner(v int) int { return (v + s.size) % (2 * s.size) }

// held returns the variable of entry k that its state holds still.
func (s *solver) held(k int) int {
	if s.state[k] == guide.Basic {
		return s.size + k
	}
	return k
}

func (s *solver) rest(k int) { s.x[s.held(k)] = s.low[s.held(k)] }

func (s *solver) setState(k int, state guide.State) {
	lower, upper, zero := s.problem.Lower[k], s.problem.Upper[k], s.zero[k]
	least, most := zero, zero
	switch {
	case state == guide.Basic:
	case lower == upper:
		state, least, most = guide.AtLower, math.Inf(-1), math.Inf(1)
	case state == guide.AtLower:
		upper, most = lower, math.Inf(1)
	case state == guide.AtUpper:
		lower, least = upper, math.Inf(-1)
	default:
		lower, upper = 0, 0
	}
	s.state[k] = state
	s.low[k], s.high[k], s.low[s.size+k], s.high[s.size+k] = lower, upper, least, most
	s.list(k)
	s.list(s.size + k)
}

// settle ends the displacements that widened limits left behind, unless they
// are so large that a phase must undo them step by step.
func (s *solver) settle() {
	const small = 1e4 // tolerances, which is well above the widest margin
	for k := range s.size {
		if v := s.held(k); s.violation(v) <= small*s.tolerance[s.kindOf(v)] {
			s.rest(k)
		}
	}
	clear(s.setAside)
	s.recompute()
}

// recompute solves for the basic variables, and sets the tolerances above the
// rounding errors to expect. It reports whether the factors were accurate.
func (s *solver) recompute() (accurate bool) {
	s.listed = noKind
	s.meter(40*s.size + 2*len(s.system.Index))
	residual := make([]float64, s.size)
	for _, v := range s.basic {
		s.x[v] = 0
	}
	var largest, correction [2]float64
	for range 2 { // the second pass is iterative refinement, and its correction shows the error
		clear(residual)
		for v, x := range s.x {
			if x != 0 {
				index, value := s.system.Column(v)
				for k, i := range index {
					residual[i] -= value[k] * x
				}
			}
		}
		s.column.Clear()
		for i, r := range residual {
			s.column.Set(i, r)
		}
		s.factors.Solve(s.column)
		correction = [2]float64{}
		for _, at := range s.column.Index {
			v, change := int(s.basic[at]), s.column.Value[at]
			s.x[v] += change
			of := s.kindOf(v)
			largest[of], correction[of] = max(largest[of], math.Abs(s.x[v])), max(correction[of], math.Abs(change))
		}
	}
	for of, base := range [2]float64{baseTolerance, baseTolerance * s.costScale} {
		s.tolerance[of] = s.toleranceScale * max(base, roundingError*largest[of], min(correction[of], inaccurate*largest[of]))
	}
	return max(correction[0], correction[1]) <= inaccurate*max(largest[0], largest[1])
}
