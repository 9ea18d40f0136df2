// MERGED: Package rangeview writes the results of a sensitivity analysis as tables,
// CSV or JSON, and draws the optimal value against one cost or bound.

package report

import (
	"cmp"
	"context"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Sensitivity is the outcome of one analysis.
type Sensitivity struct {
	Model  *model.Model       // nil if the work stopped while it was being read
	Repair *analysis.Repaired // nil unless a repair was asked for; Model is then its model
	analysis.Ranges
	Curve   *analysis.Curve // nil unless one was asked for
	Stopped error           // what ended the work early, if anything did

	// Run, unless it is nil, shortens the decimals that are written after it has ended.
	Run context.Context
}

func (v *Sensitivity) run() context.Context { return cmp.Or(v.Run, context.Background()) }

// A cell is a number, or an infinity. A nil one was not found.
type cell struct {
	model.Bound
	negative bool // if not finite
	isPrice  bool // if so, an infinity stands for an infeasible move
}

func exactly(v *rational.Number) *cell {
	if v == nil {
		return nil
	}
	return &cell{Bound: model.Bound{Value: *v, Finite: true}}
}

func ends(b *model.Bounds) (from, to *cell) {
	if b == nil {
		return nil, nil
	}
	return &cell{Bound: b.Lower, negative: true}, &cell{Bound: b.Upper}
}

// format returns the cell with its number written by the given function.
func (c *cell) format(number func(rational.Number) string) string {
	switch {
	case c == nil:
		return ""
	case c.Finite:
		return number(c.Value)
	case c.negative:
		return "-inf"
	}
	return "inf"
}

// A table holds the numbers of the columns, or of the rows.
type table struct {
	kind  string
	keys  []string // in pairs that belong together
	names []string
	cells [][]*cell // by name, then by key
}

func (v *Sensitivity) tables() [2]table {
	columns := table{kind: "column", keys: []string{"value", "reduced_cost", "min", "max", "cost_from", "cost_to"}}
	for _, c := range v.Columns {
		least, greatest := ends(c.MinMax)
		from, to := ends(c.Costs)
		columns.names = append(columns.names, c.Name)
		line := []*cell{exactly(c.Value), exactly(c.ReducedCost), least, greatest, from, to}
		columns.cells = append(columns.cells, line)
	}
	rows := table{kind: "row", keys: []string{"activity", "dual", "price_down", "price_up", "shift_from", "shift_to"}}
	for _, r := range v.Rows {
		var down, up *cell
		if r.Prices != nil {
			// An infeasible minimisation has the value +inf, and a maximisation -inf.
			down = &cell{Bound: r.Prices.Down, negative: !v.Model.Maximize, isPrice: true}
			up = &cell{Bound: r.Prices.Up, negative: v.Model.Maximize, isPrice: true}
		}
		from, to := ends(r.Shifts)
		rows.names = append(rows.names, r.Name)
		rows.cells = append(rows.cells, []*cell{exactly(r.Activity), exactly(r.Dual), down, up, from, to})
	}
	return [2]table{columns, rows}
}

// IsOptimal reports whether the model is proved to have an optimum.
func (v *Sensitivity) IsOptimal() bool { return v.Result != nil && v.Result.Status == certify.Optimal }

// IsRepaired reports whether the results are for another model than the user's.
func (v *Sensitivity) IsRepaired() bool { return v.Repair != nil && v.Repair.Changed() }

// HasCurve reports whether there is a curve to draw.
func (v *Sensitivity) HasCurve() bool { return v.Curve != nil && v.Curve.Window.Lower.Finite }

// varied names what the curve varies.
func (v *Sensitivity) varied() (kind, name string) {
	if len(v.Columns) > 0 {
		return "cost", v.Columns[0].Name
	}
	return "bound", v.Rows[0].Name
}
