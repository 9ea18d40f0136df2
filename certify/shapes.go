package certify

import (
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// checkShapes makes sure that the rest of the package can index and divide freely.
func checkShapes(m *model.Model, c *Certificate) error {
	if err := m.Validate(); err != nil {
		return err
	}
	columns, rows := len(m.Columns), len(m.Rows)
	switch {
	case c == nil:
		return malformed("nil")
	case !c.Status.isKnown():
		return malformed("unknown status %.40q", c.Status)
	case c.Proves < Answer || c.Proves > Sink:
		return malformed("unknown proof level %d", int(c.Proves))
	case c.Status != Optimal && !c.Objective.IsZero():
		return malformed("an %s model has no objective value", c.Status)
	case c.Proves == Sink && (len(c.Sink.Columns) != columns || len(c.Sink.Rows) != rows):
		return malformed("the sink must list %d columns and %d rows", columns, rows)
	}
	if p := c.Crossed; p != nil && (p.Index < 0 || p.IsRow && p.Index >= rows || !p.IsRow && p.Index >= columns) {
		return malformed("the crossed bounds are outside the model")
	}
	for t, term := range c.Terms {
		if !hasShape(term.X, columns) || !hasShape(term.Y, rows) {
			return malformed("term %d must have %d columns and %d rows over positive denominators", t-1, columns, rows)
		}
	}
	return c.Convexity.checkShape(columns)
}

func (s Status) isKnown() bool { return s == Optimal || s == Infeasible || s == Unbounded }

func hasShape(v rational.Vector, length int) bool {
	return v.Len() == length && (length == 0 || v.Den != nil && v.Den.Sign() > 0)
}

func (w *Convexity) checkShape(columns int) error {
	if w == nil {
		return nil
	}
	seen := make([]bool, columns)
	ok := isSparse(w.Scale, seen)
	for i := range w.Scale.Values {
		ok = ok && w.Scale.Values[i].Sign() > 0
	}
	for _, v := range w.Kernel {
		ok = ok && isSparse(v.Sparse, seen) && 0 <= v.Drop && v.Drop < columns
	}
	for _, v := range w.Factor {
		ok = ok && isSparse(v, seen)
	}
	if !ok {
		return malformed("the convexity witness must name distinct columns of the model, with positive scales")
	}
	return nil
}

// isSparse reports whether v is well formed. If so it leaves seen all false, as it found it.
func isSparse(v Sparse, seen []bool) bool {
	for _, j := range v.Columns {
		if j < 0 || j >= len(seen) || seen[j] {
			return false
		}
		seen[j] = true
	}
	for _, j := range v.Columns {
		seen[j] = false
	}
	return len(v.Columns) == len(v.Values)
}
