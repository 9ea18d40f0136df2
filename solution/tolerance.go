// The tolerance is relative to sizes, and no answer may choose those for itself.
// Otherwise a point could go far out along a flat direction, where the terms of a
// row are huge, and pass whatever it breaks. So the proved answer caps every size.

package solution

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

const (
	// sumAccuracy is one over the relative error that a long computation in doubles
	// leaves in any sum: a few thousand units in the last place of its terms.
	sumAccuracy = 1e12
	// conversionError bounds, in half units of the last place, the error of [rational.Vector.Float64].
	conversionError = 16
)

// sizeOf returns what a tolerance is relative to: the absolute value, or 1 if that is more.
func sizeOf(x rational.Number) rational.Number { return larger(rational.Int(1), x.Abs()) }

// allow returns tolerance·max(1, |size|) + rounding, or zero if the tolerance is.
func (j *judge) allow(size, rounding rational.Number) rational.Number {
	if j.tolerance.IsZero() {
		return rational.Number{}
	}
	return j.tolerance.Mul(sizeOf(size)).Add(rounding)
}

// allowObjective is allow for an objective, whose constant widens nothing.
func (j *judge) allowObjective(objective, rounding rational.Number) rational.Number {
	return j.allow(smaller(objective.Abs(), objective.Sub(j.constant).Abs()), rounding)
}

// constantOf returns the part of the objective that no point can change.
func constantOf(m *model.Model) rational.Number {
	constant := m.Constant
	for k := range m.Columns {
		if column := &m.Columns[k]; column.IsFixed() {
			constant = constant.Add(column.Cost.Mul(column.Lower.Value))
		}
	}
	hessian(m).entries(func(i, k int, value rational.Number) {
		if first, second := &m.Columns[i], &m.Columns[k]; first.IsFixed() && second.IsFixed() {
			constant = constant.Add(half(value).Mul(first.Lower.Value).Mul(second.Lower.Value))
		}
	})
	return constant
}

// withExactFixings returns x with no rounding where it has a fixed column's very value.
func withExactFixings(m *model.Model, x []Value) []Value {
	exact := slices.Clone(x)
	for k := range exact {
		if column := &m.Columns[k]; column.IsFixed() && exact[k].Equal(column.Lower.Value) {
			exact[k].Rounding = rational.Number{}
		}
	}
	return exact
}

// capped returns the sizes of an answer's terms, as far as those of the proved answer bear them out.
// The rest counts only with the error that a computation in doubles leaves in any sum.
func (j *judge) capped(own, proved []rational.Number) []rational.Number {
	if j.tolerance.IsZero() {
		return own
	}
	share := rational.New(1, sumAccuracy).Quo(j.tolerance)
	sizes := make([]rational.Number, len(own))
	for k := range own {
		sizes[k] = smaller(own[k], proved[k].Add(own[k].Mul(share)))
	}
	return sizes
}

// cappedX returns |x| with no entry larger than the proved point's largest. The
// cap is the same for all, since another optimum may be large where the proved one is 0.
func (p *point) cappedX() operand { return clipped(p.x.values, norm(p.provedSizes())) }

// provedSizes returns the size of each entry of the proved point, which is at least 1.
func (j *judge) provedSizes() []Value {
	x := j.nearlyFeasible
	switch {
	case j.Relaxation != nil && j.Relaxation.Status != certify.Infeasible: // the answer chose the fixed integers
		x = j.shortened(j.Relaxation.Constant().X)
	case x == nil && len(j.Certificate.Terms) > 1:
		x = j.shortened(j.Certificate.Constant().X)
	case x == nil:
		x = make([]Value, len(j.model.Columns))
	}
	return sparse.Mapped(x, func(entry Value) Value { return Value{Number: sizeOf(entry.Number)} })
}

// findSizingPoint finds the point that provedSizes takes in place of the proved
// one, where the model is infeasible or has its integers fixed.
func (j *judge) findSizingPoint(ctx context.Context) error {
	err := j.proveRelaxation(ctx)
	if err == nil && j.Certificate.Status == certify.Infeasible && j.nearlyFeasible == nil && !j.tolerance.IsZero() {
		j.nearlyFeasible, err = findNearlyFeasible(ctx, j.model)
	}
	return err
}

// shortened returns a proved vector as doubles with their rounding, unless the
// tolerance is zero. Products of its fractions can take longer than the solve.
func (j *judge) shortened(v rational.Vector) []Value {
	values, err := Floats(vectors.Floats[float64](v))
	if err != nil || j.tolerance.IsZero() {
		return Exact(v)
	}
	return sparse.Mapped(values, func(x Value) Value { return Value{x.Number, x.Rounding.Mul(rational.Int(conversionError))} })
}
