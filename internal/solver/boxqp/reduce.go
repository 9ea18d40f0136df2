package boxqp

import (
	"maps"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A reduction applies Lemma 6.2. If pᵢ = 0 and qᵢ < 0, no τ makes x = 0 optimal.
// But row i then has no positive entry off the diagonal, so xᵢ never rests at
// its lower bound, and that bound can go. Both ways to use this keep M̄d ≥ 0.
type reduction struct {
	rows     []map[int]rational.Number
	q, d     []rational.Number
	upper    []model.Bound
	remains  []bool
	mirrored []bool
}

func newReduction(p *problem, d []rational.Number) *reduction {
	n := p.size()
	r := &reduction{
		rows: make([]map[int]rational.Number, n), q: slices.Clone(p.q), d: d, upper: slices.Clone(p.upper),
		remains: allBut(n), mirrored: make([]bool, n),
	}
	for i := range r.rows {
		index, values := p.m.Column(i)
		r.rows[i] = make(map[int]rational.Number, len(index))
		for k, j := range index {
			r.rows[i][int(j)] = values[k]
		}
	}
	return r
}

// reduce goes on until a walk can start. It mirrors and eliminates each variable at most once.
func (r *reduction) reduce(s *solver) error {
	for pending := sparse.All(len(r.rows)); len(pending) > 0; pending = pending[1:] {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		i := pending[0]
		if !r.preventsStart(i) {
			continue
		}
		pending = append(pending, slices.Sorted(maps.Keys(r.rows[i]))...)
		if r.upper[i].Finite {
			s.events[mirrored]++
			r.mirror(i)
		} else {
			s.events[eliminated]++
			r.eliminate(i)
		}
	}
	return nil
}

// preventsStart reports whether the lemma applies to variable i. One with a
// zero diagonal is a block of its own, and needs no help.
func (r *reduction) preventsStart(i int) bool {
	if r.q[i].Sign() >= 0 || r.rows[i][i].Sign() <= 0 {
		return false
	}
	var step sum
	for j, value := range r.rows[i] {
		if j != i && value.Sign() > 0 {
			return false
		}
		step.addProduct(value, r.d[j])
	}
	return step.value().IsZero()
}

// eliminate is case (a): xᵢ has no bound left, so M becomes its Schur complement.
func (r *reduction) eliminate(i int) {
	row, pivot := r.rows[i], r.rows[i][i]
	r.rows[i], r.remains[i] = nil, false
	delete(row, i)
	for j, value := range row {
		factor := value.Quo(pivot)
		r.q[j] = r.q[j].Sub(factor.Mul(r.q[i]))
		delete(r.rows[j], i)
		for k, other := range row {
			r.rows[j][k] = r.rows[j][k].Sub(factor.Mul(other))
			if r.rows[j][k].IsZero() {
				delete(r.rows[j], k)
			}
		}
	}
}

// mirror is case (b): uᵢ - xᵢ, which has no upper bound, takes the place of xᵢ.
func (r *reduction) mirror(i int) {
	for j, value := range r.rows[i] {
		r.q[j] = r.q[j].Add(value.Mul(r.upper[i].Value))
		if j != i {
			r.rows[i][j], r.rows[j][i] = value.Neg(), value.Neg()
		}
	}
	r.q[i], r.upper[i], r.mirrored[i] = r.q[i].Neg(), model.Bound{}, true
}

// problem returns the reduced problem. The eliminated variables have empty rows.
func (r *reduction) problem() *problem {
	m := sparse.New[rational.Number](len(r.rows), len(r.rows), 0)
	for _, row := range r.rows {
		for _, j := range slices.Sorted(maps.Keys(row)) {
			m.Add(j, row[j])
		}
		m.EndColumn()
	}
	return newProblem(m, r.q, r.upper)
}

// restore turns the optimal face of the reduced problem into that of the original.
func (r *reduction) restore(f face) {
	for i := range f {
		switch {
		case !r.remains[i]:
			f[i] = free
		case r.mirrored[i] && f[i] == atLower:
			f[i] = atUpper
		}
	}
}
