package levels

import (
	"math"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// mostMergedWords is the length in words of the numbers that merging will work with. Each
// step takes a gcd, and along a chain of equations the numbers grow without end.
const mostMergedWords = 12

func isLong(x rational.Number) bool {
	_, _, isShort := x.Int64s()
	return !isShort && len(x.Den(new(big.Int)).Bits()) > mostMergedWords
}

// mergeMayPay reports whether merging is likely to save more than it costs. It takes
// a gcd for each form, which is slow if the shift is longer than a word.
func (p *problem) mergeMayPay() bool {
	const manyInequalities = 3000 // from here the projection outweighs even slow gcds
	words := len(p.Shift.Den.Bits())
	return words == 1 || words <= mostMergedWords && inequalities(p.Bounds) >= manyInequalities
}

// A link says that a variable is factor·(another) + offset. With the factor 0 it is constant.
type link struct {
	to             int32
	factor, offset rational.Number
}

// A merger eliminates one variable with each equation of two terms, and the fixed
// variables. Then a form of one term becomes bounds on its variable, and one that
// is a multiple of another becomes bounds on that. Two inequalities often make
// an equation in this way, which gives the polyhedron an interior again.
type merger struct {
	*problem
	links []link // by variable; one that stays is linked to itself
	sizes []int  // by variable that stays: how many are linked to it

	merged  *problem
	earlier map[uint64]int // a merged form, by its fingerprint
}

// merge returns the merged problem, or nil if that is hardly smaller.
func (p *problem) merge() *reduction {
	n := p.Forms.Rows
	if !p.mergeMayPay() {
		return nil
	}
	m := &merger{problem: p, links: make([]link, n), sizes: make([]int, n), earlier: map[uint64]int{}}
	for j, b := range p.Bounds[:n] {
		m.links[j] = link{to: int32(j), factor: rational.Int(1)}
		if b.IsFixed() {
			m.links[j] = link{to: int32(j), offset: b.Lower.Value}
		}
	}
	for i, b := range p.Bounds[n:] {
		if p.Forms.Length(i) == 2 && b.IsFixed() {
			m.tie(i, b.Lower.Value.Sub(m.shift(i)))
		}
	}
	if !m.keepVariables() {
		return nil
	}
	form := sum{coefficient: make([]rational.Number, m.merged.Forms.Rows)}
	for i := range p.Forms.Columns() {
		if !m.keepForm(i, &form) {
			return nil
		}
	}
	fewerForms := isWorthwhile(p.Forms.Columns(), m.merged.Forms.Columns())
	if !fewerForms && !isWorthwhile(n, m.merged.Forms.Rows) {
		return nil
	}
	m.merged.Shift = rational.NewVector(m.merged.Forms.Columns())
	return &reduction{m.merged, m.restore}
}

func (m *merger) shift(i int) rational.Number {
	if m.Shift.Num[i].Sign() == 0 {
		return rational.Number{}
	}
	return m.Shift.At(i)
}

// resolve returns the link from a variable to one that stays.
func (m *merger) resolve(j int32) link {
	l := m.links[j]
	if l.to != j && m.links[l.to].to != l.to {
		next := m.resolve(l.to)
		l = link{next.to, l.factor.Mul(next.factor), l.factor.Mul(next.offset).Add(l.offset)}
		m.links[j] = l
	}
	return l
}

// tie uses a form of two terms that has the given value.
func (m *merger) tie(i int, value rational.Number) {
	index, values := m.Forms.Column(i)
	gone, stays := m.resolve(index[0]), m.resolve(index[1])
	if gone.to == stays.to || gone.factor.IsZero() || stays.factor.IsZero() {
		return
	}
	value = value.Sub(values[0].Mul(gone.offset)).Sub(values[1].Mul(stays.offset))
	gone.factor, stays.factor = gone.factor.Mul(values[0]), stays.factor.Mul(values[1])
	if m.sizes[gone.to] > m.sizes[stays.to] {
		gone, stays = stays, gone
	}
	l := link{stays.to, stays.factor.Quo(gone.factor).Neg(), value.Quo(gone.factor)}
	_, _, isShort := l.factor.Int64s()
	if isShort && !isLong(l.offset) {
		m.links[gone.to] = l
		m.sizes[stays.to] += m.sizes[gone.to] + 1
	}
}

// keepVariables numbers the variables that stay, in every link, and gives them
// the objective and the bounds of the others. It gives up if a sum grows long.
func (m *merger) keepVariables() (ok bool) {
	n := len(m.links)
	for j := range int32(n) {
		m.resolve(j)
	}
	kept := sparse.Where(n, func(j int) bool { return int(m.links[j].to) == j && !m.links[j].factor.IsZero() })
	place := sparse.Places(kept, n)
	q := &problem{weight: make([]rational.Number, len(kept)), cost: make([]rational.Number, len(kept))}
	q.Bounds = make([]model.Bounds, len(kept), len(m.Bounds))
	q.Forms = sparse.New[rational.Number](len(kept), m.Forms.Columns(), len(m.Forms.Index))
	for j := range m.links {
		l := &m.links[j]
		if l.factor.IsZero() {
			continue
		}
		l.to = int32(place[l.to])
		q.weight[l.to] = q.weight[l.to].Add(m.weight[j].Mul(l.factor).Mul(l.factor))
		q.cost[l.to] = q.cost[l.to].Add(m.weight[j].Mul(l.offset).Add(m.cost[j]).Mul(l.factor))
		narrow(&q.Bounds[l.to], m.Bounds[j], l.factor, l.offset)
		if isLong(q.weight[l.to]) || isLong(q.cost[l.to]) {
			return false
		}
	}
	m.merged = q
	return true
}

// keepForm restates form i, and adds it to the merged problem unless bounds can
// say the same. It gives up if a sum grows long.
func (m *merger) keepForm(i int, form *sum) (ok bool) {
	offset, q := m.shift(i), m.merged
	index, values := m.Forms.Column(i)
	for t, j := range index {
		l := &m.links[j]
		if !l.factor.IsZero() {
			form.add(l.to, values[t].Mul(l.factor))
		}
		if !l.offset.IsZero() {
			offset = offset.Add(values[t].Mul(l.offset))
		}
		if isLong(offset) || !l.factor.IsZero() && isLong(form.coefficient[l.to]) {
			return false
		}
	}
	start := len(q.Forms.Index)
	form.moveTo(q.Forms)
	index, values = q.Forms.Index[start:], q.Forms.Value[start:]
	bounds := m.Bounds[len(m.links)+i]
	if len(index) == 1 {
		narrow(&q.Bounds[index[0]], bounds, values[0], offset)
	} else if len(index) > 1 {
		key := fingerprint(index, values)
		factor := m.ratio(index, values, key)
		if factor.IsZero() {
			m.earlier[key], q.Bounds = q.Forms.Columns(), append(q.Bounds, model.Bounds{})
			narrow(&q.Bounds[len(q.Bounds)-1], bounds, rational.Int(1), offset)
			q.Forms.EndColumn()
			return true
		}
		narrow(&q.Bounds[q.Forms.Rows+m.earlier[key]], bounds, factor, offset)
	}
	q.Forms.Index, q.Forms.Value = q.Forms.Index[:start], q.Forms.Value[:start]
	return true
}

// fingerprint is nearly always the same for the multiples of a form.
func fingerprint(index []int32, values []rational.Number) (hash uint64) {
	const looked = 4 // coefficients; the pattern and a few ratios tell nearly all forms apart
	for t, j := range index {
		hash = mix(hash, uint64(j))
		if t > 0 && t < looked {
			hash = mix(hash, uint64(math.Float32bits(float32(values[t].Float64()/values[0].Float64()))))
		}
	}
	return hash
}

// ratio returns the factor by which a form is a multiple of the earlier one with its fingerprint, or 0.
func (m *merger) ratio(index []int32, values []rational.Number, key uint64) rational.Number {
	other, found := m.earlier[key]
	if !found {
		return rational.Number{}
	}
	otherIndex, otherValues := m.merged.Forms.Column(other)
	factor := values[0].Quo(otherValues[0])
	isMultiple := func(a, b rational.Number) bool { return a.Equal(factor.Mul(b)) }
	if !slices.Equal(index, otherIndex) || !slices.EqualFunc(values, otherValues, isMultiple) {
		return rational.Number{}
	}
	return factor
}

// narrow tightens the bounds on a value until factor·value + offset is within others.
func narrow(b *model.Bounds, others model.Bounds, factor, offset rational.Number) {
	allowed := modelmath.Scaled(modelmath.Shifted(others, offset.Neg()), rational.Int(1).Quo(factor))
	*b = modelmath.Within(*b, allowed)
}

func (m *merger) restore(x rational.Vector) rational.Vector {
	n := len(m.links)
	factors, offsets := sparse.New[rational.Number](x.Len(), n, n), make([]rational.Number, n)
	for j, l := range m.links {
		if !l.factor.IsZero() {
			factors.Add(int(l.to), l.factor)
		}
		factors.EndColumn()
		offsets[j] = l.offset
	}
	return vectors.Sum(padic.Apply(factors, x), rational.VectorOf(offsets))
}
