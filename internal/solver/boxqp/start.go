package boxqp

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// guessFace walks in float64. In place of the reductions, whose Schur
// complements fill in, it raises the zeros of the n-step vector a little.
func (s *solver) guessFace(p *problem, witness rational.Vector) (face, error) {
	const (
		leastStep = 1e-8  // relative to mᵢᵢdᵢ; well above the rounding errors of p
		flat      = 1e-11 // a Schur complement below this share of mᵢᵢ is taken for zero
	)
	m, d, diagonal := p.floats(), vectors.Floats[float](witness), toFloats(p.diagonal)
	w := &walk[float]{
		m: m, q: toFloats(p.q), p: make([]float, p.size()), upper: make([]float, p.size()),
		dot: floatDot, flat: flat,
	}
	negativeSum := make([]float, p.size())
	for i, u := range p.upper {
		var weighted float
		index, values := m.Column(i)
		for k, j := range index {
			twiceNegative := values[k].Abs() - values[k]
			negativeSum[i], weighted = negativeSum[i]+twiceNegative/2, weighted+twiceNegative/2*d[j]
		}
		w.upper[i], w.p[i] = float(u.Value.Float64()), max(diagonal[i]*d[i]-weighted, leastStep*diagonal[i]*d[i])
	}
	w.screening = newScreening(negativeSum, headroomPercent/100.0)
	if p.isZMatrix() {
		w.p = slices.Repeat([]float{1}, p.size())
	}
	if p.isTridiagonal() {
		w.basis = newTridiagonalBasis(m)
	} else {
		w.basis = &denseBasis{m: m, step: w.p, row: make([]float, p.size())}
	}
	return w.run(s, p)
}

// exactFace walks in rational arithmetic, after the reductions that takes.
func (s *solver) exactFace(p *problem, witness rational.Vector) (face, error) {
	if p.isZMatrix() {
		return s.walkExactly(p, nil)
	}
	r := newReduction(p, vectors.Entries(witness))
	if err := r.reduce(s); err != nil {
		return nil, err
	}
	found := make(face, p.size())
	for _, block := range r.problem().parts(r.remains) {
		blockFace, err := s.walkExactly(block.problem, sparse.Gather(r.d, block.columns))
		if blockFace == nil {
			return nil, err
		}
		for t, j := range block.columns {
			found[j] = blockFace[t]
		}
	}
	r.restore(found)
	return found, nil
}

// walkExactly needs no d for a Z-matrix.
func (s *solver) walkExactly(p *problem, d []rational.Number) (face, error) {
	step := slices.Repeat([]rational.Number{rational.Int(1)}, p.size())
	if !p.isZMatrix() {
		for i := range step {
			step[i] = p.stepEntry(i, d)
		}
	}
	return newExactWalk(s, p, step).run(s, p)
}

func newExactWalk(s *solver, p *problem, step []rational.Number) *walk[rational.Number] {
	w := &walk[rational.Number]{
		m: p.m, q: p.q, p: step, upper: make([]rational.Number, p.size()),
		dot: exactDot, basis: &exactBasis{freeSet{make([]bool, p.size())}, s.ctx, p},
	}
	negativeSum, ones := make([]rational.Number, p.size()), slices.Repeat([]rational.Number{rational.Int(1)}, p.size())
	for i, u := range p.upper {
		w.upper[i], negativeSum[i] = u.Value, p.diagonal[i].Sub(p.stepEntry(i, ones))
	}
	w.screening = newScreening(negativeSum, rational.New(headroomPercent, 100))
	if p.isTridiagonal() {
		w.basis = newTridiagonalBasis(p.m)
	}
	return w
}

// isZMatrix reports whether M has no positive entry off the diagonal. Its
// regular principal submatrices then have no negative entry in their inverses,
// so every positive p is an n-step vector, whereas ½(M + M̄)d may be zero.
func (p *problem) isZMatrix() bool {
	for i := range p.size() {
		index, values := p.m.Column(i)
		for k, j := range index {
			if int(j) != i && values[k].Sign() > 0 {
				return false
			}
		}
	}
	return true
}

// stepEntry returns entry i of the n-step vector ½(M + M̄)d.
func (p *problem) stepEntry(i int, d []rational.Number) rational.Number {
	var entry sum
	index, values := p.m.Column(i)
	for k, j := range index {
		if int(j) == i || values[k].Sign() < 0 {
			entry.addProduct(values[k], d[j])
		}
	}
	return entry.value()
}
