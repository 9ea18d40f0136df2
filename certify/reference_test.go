package certify_test

import (
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// A reference checks a certificate as docs/certificate.md words it: with dense
// matrices of big.Rat and no shortcut. It takes convexity for granted.
type reference struct {
	columns int
	matrix  [][]*big.Rat // M
	cost    []*big.Rat
	bounds  []model.Bounds
	z, w    [][]*big.Rat // by term, and then by column or row
}

func zeros(n int) []*big.Rat {
	v := make([]*big.Rat, n)
	for i := range v {
		v[i] = new(big.Rat)
	}
	return v
}

func ratDot(a, b []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i := range a {
		if a[i].Sign() != 0 && b[i].Sign() != 0 {
			sum.Add(sum, new(big.Rat).Mul(a[i], b[i]))
		}
	}
	return sum
}

func lead(signs []int) int {
	if at := slices.IndexFunc(signs, func(s int) bool { return s != 0 }); at >= 0 {
		return signs[at]
	}
	return 0
}

func senseOf(m *model.Model) *big.Rat {
	if m.Maximize {
		return big.NewRat(-1, 1)
	}
	return big.NewRat(1, 1)
}

func newReference(m *model.Model, terms []certify.Term) *reference {
	n, size := len(m.Columns), len(m.Columns)+len(m.Rows)
	r := &reference{columns: n, cost: zeros(size)}
	for range size {
		r.matrix = append(r.matrix, zeros(size))
	}
	for j, column := range m.Columns {
		r.cost[j].Mul(senseOf(m), column.Cost.Rat())
		r.bounds = append(r.bounds, column.Bounds)
		for _, a := range column.Entries {
			r.matrix[n+a.Row][j], r.matrix[j][n+a.Row] = a.Value.Rat(), a.Value.Neg().Rat()
		}
	}
	for _, row := range m.Rows {
		r.bounds = append(r.bounds, row.Bounds)
	}
	for _, q := range m.Quadratic {
		r.matrix[q.I][q.J].Set(r.matrix[q.J][q.I].Mul(senseOf(m), q.Value.Rat()))
	}
	for t, term := range terms {
		z := zeros(size)
		for j := range term.X.Num {
			z[j].SetFrac(&term.X.Num[j], term.X.Den)
		}
		for i := range term.Y.Num {
			z[n+i].SetFrac(&term.Y.Num[i], term.Y.Den)
		}
		w := r.times(z)
		for k := range w {
			if t > 0 {
				w[k].Add(w[k], r.z[t-1][k])
			}
			if t == 1 {
				w[k].Add(w[k], r.cost[k])
			}
		}
		r.z, r.w = append(r.z, z), append(r.w, w)
	}
	return r
}

func (r *reference) times(v []*big.Rat) (product []*big.Rat) {
	for _, row := range r.matrix {
		product = append(product, ratDot(row, v))
	}
	return product
}

func (r *reference) valuesAndMultipliers(k int) (values, multipliers [][]*big.Rat) {
	if k < r.columns {
		return r.z, r.w
	}
	return r.w, r.z
}

func (r *reference) multiplier(k int) (signs []int) {
	_, multipliers := r.valuesAndMultipliers(k)
	for _, term := range multipliers {
		signs = append(signs, term[k].Sign())
	}
	return signs
}

// bound returns the lower bound for inward = 1, and the upper for -1.
func (r *reference) bound(k, inward int) model.Bound {
	if inward > 0 {
		return r.bounds[k].Lower
	}
	return r.bounds[k].Upper
}

func (r *reference) slack(k, inward int) (signs []int) {
	if !r.bound(k, inward).Finite {
		return []int{1}
	}
	values, _ := r.valuesAndMultipliers(k)
	for _, term := range values {
		signs = append(signs, inward*term[k].Sign())
	}
	signs[1] = inward * values[1][k].Cmp(r.bound(k, inward).Value.Rat())
	return signs
}

func referenceAccepts(m *model.Model, c *certify.Certificate) bool {
	if len(c.Terms) < 2 || (c.Proves == certify.Answer) != (len(c.Terms) == 2) {
		return false
	}
	shown := *c
	if claimStatus(&shown); shown.Status != c.Status {
		return false
	}
	r := newReference(m, c.Terms)
	switch {
	case c.Status == certify.Optimal && r.objective(m).Cmp(c.Objective.Rat()) != 0:
		return false
	case c.Proves == certify.Sink:
		return r.isSink(slices.Concat(c.Sink.Columns, c.Sink.Rows))
	case c.Proves == certify.Shortest || c.Status == certify.Optimal:
		return r.everySide(func(k, inward int) bool {
			slack := lead(r.slack(k, inward))
			return slack == 0 || slack > 0 && lead(r.multiplier(k)) != inward
		})
	case c.Status == certify.Infeasible:
		return c.Terms[0].X.IsZero() && r.isFarkas()
	}
	return c.Terms[1].Y.IsZero() && ratDot(r.cost, r.z[0]).Sign() < 0 && r.everySide(func(k, inward int) bool {
		return r.multiplier(k)[0] == 0 && slices.Min(r.slack(k, inward)) >= 0
	})
}

func (r *reference) everySide(holds func(k, inward int) bool) bool {
	for k := range r.bounds {
		if !holds(k, 1) || !holds(k, -1) {
			return false
		}
	}
	return true
}

func (r *reference) objective(m *model.Model) *big.Rat {
	x := slices.Concat(r.z[1][:r.columns], zeros(len(m.Rows)))
	value := ratDot(x, r.times(x))
	value.Add(value.Quo(value, big.NewRat(2, 1)), ratDot(r.cost, x))
	return value.Add(value.Mul(value, senseOf(m)), m.Constant.Rat())
}

func (r *reference) isFarkas() bool {
	total := new(big.Rat)
	return r.everySide(func(k, inward int) bool {
		if _, multipliers := r.valuesAndMultipliers(k); multipliers[0][k].Sign() == inward {
			total.Add(total, new(big.Rat).Mul(multipliers[0][k], r.bound(k, inward).Value.Rat()))
			return r.bound(k, inward).Finite
		}
		return true
	}) && total.Sign() > 0
}

func (r *reference) isSink(released []model.Sides) bool {
	trusted, pinned, tied := len(r.z)-1, make([]*big.Rat, len(released)), []int{}
	return r.everySide(func(k, inward int) bool {
		bit, slack := map[int]model.Sides{1: model.LowerSide, -1: model.UpperSide}[inward], r.slack(k, inward)
		if released[k]&bit != 0 {
			return r.bounds[k].Directions()&bit != 0 && lead(slack[:trusted]) > 0
		}
		if !r.bound(k, inward).Finite {
			return true
		}
		pinned[k] = r.bound(k, inward).Value.Rat()
		sign := lead(r.multiplier(k)[:trusted])
		if sign == 0 && !r.bounds[k].IsFixed() {
			tied = append(tied, k)
		}
		return lead(slack) == 0 && (sign != -inward || r.bounds[k].IsFixed())
	}) && r.everySide(func(k, _ int) bool {
		return pinned[k] != nil || lead(r.multiplier(k)) == 0
	}) && r.arePermanent(tied, pinned)
}

// arePermanent expands the vertex's solution at ε = ∞, as far as can matter.
func (r *reference) arePermanent(tied []int, pinned []*big.Rat) bool {
	z := zeros(len(pinned))
	for j := range r.columns {
		if pinned[j] != nil {
			z[j] = pinned[j]
		}
	}
	for power := 0; len(tied) > 0 && power <= len(pinned)+1; power++ {
		w, next := r.times(z), zeros(len(z))
		for k := range w {
			if power == 0 && k < r.columns {
				w[k].Add(w[k], r.cost[k])
			} else if power == 0 && pinned[k] != nil {
				w[k].Sub(w[k], pinned[k])
			}
			if (pinned[k] == nil) == (k < r.columns) {
				next[k].Neg(w[k])
			}
		}
		if slices.ContainsFunc(tied, func(k int) bool { return z[k].Sign() != 0 || w[k].Sign() != 0 }) {
			return false
		}
		z = next
	}
	return true
}
