// The standard form of a model is Ax = b, x ≥ 0.
//
// No variable is shifted or scaled, so names alone lead back to the original:
// x is the column x, or -x_neg, or x_pos - x_neg. The sense, the status and the
// optimal value stay the same. Which solution is shortest may change, because
// the slacks count in the norm.

package papers

import (
	"slices"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A part is a non-negative column that enters an original variable with a sign.
type part struct {
	column int
	sign   rational.Number
}

type converter struct {
	*model.Model
	columnNames, rowNames files.NameSet
}

// StandardForm returns the standard form of the valid model m, which it does not change.
func StandardForm(m *model.Model) *model.Model {
	c := converter{
		Model: &model.Model{
			Name: m.Name, ObjectiveName: m.ObjectiveName, Maximize: m.Maximize, Constant: m.Constant,
			Rows: slices.Clone(m.Rows),
		},
		columnNames: files.NewNameSet(modelmath.ColumnNames(m)),
		rowNames:    files.NewNameSet(modelmath.RowNames(m)),
	}
	c.rowNames.Add(m.ObjectiveName)
	parts := sparse.Mapped(m.Columns, c.addVariable)
	for _, q := range m.Quadratic {
		c.addProduct(parts[q.I], parts[q.J], q)
	}
	for i := 0; i < len(c.Rows); i++ { // a range adds a row
		c.makeEquation(i)
	}
	return c.Model
}

// addVariable adds the parts of x, and a row for the bounds that they leave unsaid.
func (c *converter) addVariable(x model.Column) (parts []part) {
	unsaid := x.Bounds
	switch {
	case x.Lower.Finite && x.Lower.Value.Sign() >= 0:
		parts = []part{c.addPart(x.Name, x, 1)}
		unsaid.Lower.Finite = x.IsFixed() || !x.Lower.Value.IsZero()
	case x.Upper.Finite && x.Upper.Value.Sign() <= 0:
		parts = []part{c.addPart(c.columnNames.Fresh(x.Name+"_neg"), x, -1)}
		unsaid.Upper.Finite = !x.Upper.Value.IsZero()
	default:
		parts = []part{
			c.addPart(c.columnNames.Fresh(x.Name+"_pos"), x, 1),
			c.addPart(c.columnNames.Fresh(x.Name+"_neg"), x, -1),
		}
	}
	if unsaid.Lower.Finite || unsaid.Upper.Finite {
		c.addRow(x.Name+"_bound", unsaid, parts)
	}
	return parts
}

func (c *converter) addPart(name string, x model.Column, sign int64) part {
	p := part{len(c.Columns), rational.Int(sign)}
	entries := make([]model.Entry, len(x.Entries))
	for k, e := range x.Entries {
		entries[k] = model.Entry{Row: e.Row, Value: e.Value.Mul(p.sign)}
	}
	c.Columns = append(c.Columns, model.Column{
		Name: name, Cost: x.Cost.Mul(p.sign), Bounds: model.AtLeast(rational.Number{}), Entries: entries,
	})
	return p
}

func (c *converter) addRow(name string, bounds model.Bounds, parts []part) {
	for _, p := range parts {
		column := &c.Columns[p.column]
		column.Entries = append(column.Entries, model.Entry{Row: len(c.Rows), Value: p.sign})
	}
	c.Rows = append(c.Rows, model.Row{Name: c.rowNames.Fresh(name), Bounds: bounds})
}

func (c *converter) addProduct(left, right []part, q model.QuadraticEntry) {
	for _, a := range left {
		for _, b := range right {
			if q.I != q.J || a.column <= b.column {
				c.Quadratic = append(c.Quadratic, model.QuadraticEntry{I: a.column, J: b.column, Value: q.Value.Mul(a.sign).Mul(b.sign)})
			}
		}
	}
}

// makeEquation gives row i the slacks that it needs.
func (c *converter) makeEquation(i int) {
	row := c.Rows[i]
	slack := func(suffix string, sign int64) part {
		unit := model.Column{Entries: []model.Entry{{Row: i, Value: rational.Int(sign)}}}
		return c.addPart(c.columnNames.Fresh(row.Name+suffix), unit, 1)
	}
	var rhs rational.Number
	switch {
	case row.IsFixed():
		return
	case row.Lower.Finite:
		rhs = row.Lower.Value
		if surplus := slack("_surplus", -1); row.Upper.Finite {
			c.addRow(row.Name+"_range", model.AtMost(row.Upper.Value.Sub(rhs)), []part{surplus})
		}
	case row.Upper.Finite:
		rhs = row.Upper.Value
		slack("_slack", 1)
	default:
		slack("_surplus", -1)
		slack("_slack", 1)
	}
	c.Rows[i].Bounds = model.Exactly(rhs)
}
