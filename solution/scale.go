package solution

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A tolerance is relative to sizes, and no answer may choose those for itself:
// else a point could go far out along a flat direction and pass whatever it breaks.

// capped returns the sizes of an answer's terms, as far as those of the proved answer bear them out.
// The rest counts only with the error that a long computation in doubles leaves in any sum.
func (j *judge) capped(own, proved []rational.Number) []rational.Number {
	if j.tolerance.IsZero() {
		return own
	}
	share := rational.New(1, 1e12).Quo(j.tolerance)
	sizes := make([]rational.Number, len(own))
	for k := range own {
		sizes[k] = smaller(own[k], proved[k].Add(own[k].Mul(share)))
	}
	return sizes
}

// provedSizes returns the size of each entry of the proved point, which is at least 1.
func (j *judge) provedSizes() []rational.Number {
	x := j.nearlyFeasible
	if terms := j.Certificate.Terms; x == nil && len(terms) > 1 {
		x = j.shortened(terms[1].X)
	}
	if j.Relaxation != nil && j.Relaxation.Status != certify.Infeasible { // the answer chose the fixed integers
		x = j.shortened(j.Relaxation.Constant().X)
	}
	sizes := slices.Repeat([]rational.Number{rational.Int(1)}, len(j.model.Columns))
	for k := range x {
		sizes[k] = sizeOf(x[k].Number)
	}
	return sizes
}

// shortened returns a proved vector as doubles with their rounding, unless the
// tolerance is zero. Products of its fractions can take longer than the solve.
func (j *judge) shortened(v rational.Vector) []Value {
	floats := make([]float64, v.Len())
	for k := range floats {
		floats[k] = v.Float64(k)
	}
	values, err := Floats(floats)
	if err != nil || j.tolerance.IsZero() {
		return Exact(v)
	}
	for k := range values { // Float64 may be off by a few units in the last place
		values[k].Rounding = values[k].Rounding.Mul(rational.Int(16))
	}
	return values
}

// clipped returns x with no entry larger than the proved point's largest. Another
// optimum may well be large where the proved one is 0.
func (j *judge) clipped(x []Value) factor {
	most, sizes := largest(j.provedSizes()...), make([]rational.Number, len(x))
	for k := range x {
		sizes[k] = smaller(x[k].Abs(), most)
	}
	return factorOf(sizes)
}

func factorOf(numbers []rational.Number) factor {
	values := make([]Value, len(numbers))
	for k := range numbers {
		values[k].Number = numbers[k]
	}
	return newFactor(values)
}

// findScale finds a point in place of the proved one, where the model is infeasible or has its integers fixed.
func (j *judge) findScale(ctx context.Context) (err error) {
	if j.IntegersFixed {
		if err := j.proveRelaxation(ctx); err != nil {
			return err
		}
	}
	if j.Certificate.Status == certify.Infeasible && j.nearlyFeasible == nil && !j.tolerance.IsZero() {
		j.nearlyFeasible, err = j.findNearlyFeasible(ctx)
	}
	return err
}

// constantOf returns the part of the objective that no point can change.
func constantOf(m *model.Model) rational.Number {
	constant := m.Constant
	for k := range m.Columns {
		if column := &m.Columns[k]; column.IsFixed() {
			constant = constant.Add(column.Cost.Mul(column.Lower.Value))
		}
	}
	for _, q := range m.Quadratic {
		if first, second := &m.Columns[q.I], &m.Columns[q.J]; first.IsFixed() && second.IsFixed() {
			term := q.Value.Mul(first.Lower.Value).Mul(second.Lower.Value)
			if q.I == q.J {
				term = term.Mul(rational.New(1, 2))
			}
			constant = constant.Add(term)
		}
	}
	return constant
}

// allowObjective is allow for an objective, whose constant widens nothing.
func (j *judge) allowObjective(objective, rounding rational.Number) rational.Number {
	return j.allow(smaller(objective.Abs(), objective.Sub(j.constant).Abs()), rounding)
}

// withExactFixings returns x with no rounding where it has a fixed column's very value.
func withExactFixings(m *model.Model, x []Value) []Value {
	if x == nil {
		return nil
	}
	exact := append([]Value{}, x...)
	for k := range exact {
		if column := &m.Columns[k]; column.IsFixed() && exact[k].Equal(column.Lower.Value) {
			exact[k].Rounding = rational.Number{}
		}
	}
	return exact
}

func smaller(a, b rational.Number) rational.Number {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}
