package certify

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Bound returns the value that duals prove no feasible point of m to be better than. They
// need not be optimal. If they prove no bound, the error is a [*Rejection].
//
// A convex objective is nowhere better than its tangent at the point x, which may be
// any, and is 0 if it is nil. That tangent is the rows times their duals, plus the
// columns times their reduced costs, plus a constant. Each of those has a bound.
func Bound(ctx context.Context, m *model.Model, duals, x []rational.Number) (bound rational.Number, err error) {
	if x == nil {
		x = make([]rational.Number, len(m.Columns))
	}
	if len(duals) != len(m.Rows) || len(x) != len(m.Columns) {
		return bound, fmt.Errorf("there are %d duals for %d rows, and %d values for %d columns",
			len(duals), len(m.Rows), len(x), len(m.Columns))
	}
	if err := CheckConvexity(ctx, m, nil); err != nil {
		return bound, err
	}
	slopes := make([]rational.Number, len(x)) // Qx
	for _, q := range m.Quadratic {
		if slopes[q.I] = slopes[q.I].Add(q.Value.Mul(x[q.J])); q.I != q.J {
			slopes[q.J] = slopes[q.J].Add(q.Value.Mul(x[q.I]))
		}
	}
	bound = m.Constant
	isBounded := func(weight rational.Number, b model.Bounds) bool {
		side := b.Lower
		if (weight.Sign() < 0) != m.Maximize {
			side = b.Upper
		}
		bound = bound.Add(weight.Mul(side.Value))
		return side.Finite || weight.IsZero()
	}
	const missing = "the %s %s belongs to a bound that is not there"
	for i, row := range m.Rows {
		if !isBounded(duals[i], row.Bounds) {
			return bound, &Rejection{Reason: fmt.Sprintf(missing, "dual", duals[i].Decimal(6)), Row: row.Name}
		}
	}
	for j, column := range m.Columns {
		reduced := column.Cost.Add(slopes[j])
		for _, e := range column.Entries {
			reduced = reduced.Sub(e.Value.Mul(duals[e.Row]))
		}
		if !isBounded(reduced, column.Bounds) {
			return bound, &Rejection{Reason: fmt.Sprintf(missing, "reduced cost", reduced.Decimal(6)), Column: column.Name}
		}
		if bound = bound.Sub(slopes[j].Mul(x[j]).Quo(rational.Int(2))); ctx.Err() != nil {
			return bound, context.Cause(ctx)
		}
	}
	return bound, nil
}
