package report

import (
	"encoding/csv"
	"slices"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Sensitivity returns the view of a sensitivity analysis. docs/sensitivity.md lists its keys.
func Sensitivity(s *ops.Sensitivity) *View {
	return &View{
		model: s.Model,
		text:  func(p *page) { (&rangePage{page: p}).sensitivity(s) },
		json:  func(p *page) files.Object { return p.sensitivityObject(s) },
		csv:   func(p *page) { p.sensitivityCSV(s) },
	}
}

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

func tablesOf(s *ops.Sensitivity) [2]table {
	columns := table{kind: "column", keys: []string{"value", "reduced_cost", "min", "max", "cost_from", "cost_to"}}
	for _, c := range s.Columns {
		least, greatest := ends(c.MinMax)
		from, to := ends(c.Costs)
		columns.names = append(columns.names, c.Name)
		line := []*cell{exactly(c.Value), exactly(c.ReducedCost), least, greatest, from, to}
		columns.cells = append(columns.cells, line)
	}
	rows := table{kind: "row", keys: []string{"activity", "dual", "min", "max", "price_down", "price_up", "shift_from", "shift_to"}}
	for _, r := range s.Rows {
		var down, up *cell
		if r.Prices != nil {
			// An infeasible minimisation has the value +inf, and a maximisation -inf.
			down = &cell{Bound: r.Prices.Down, negative: !s.Model.Maximize, isPrice: true}
			up = &cell{Bound: r.Prices.Up, negative: s.Model.Maximize, isPrice: true}
		}
		least, greatest := ends(r.MinMax)
		from, to := ends(r.Shifts)
		rows.names = append(rows.names, r.Name)
		rows.cells = append(rows.cells, []*cell{exactly(r.Activity), exactly(r.Dual), least, greatest, down, up, from, to})
	}
	return [2]table{columns, rows}
}

// sensitivityObject has every number exactly, an infinity as null, and no key for what was not found.
func (p *page) sensitivityObject(s *ops.Sensitivity) files.Object {
	o := p.headingObject(&s.Subject, s.Result)
	for _, t := range tablesOf(s) {
		o.Add(t.kind+"s", t.object())
	}
	if s.Curve != nil {
		o.Add("curve", p.curveObject(s.Curve))
	}
	return o
}

func (t table) object() files.Object {
	var all files.Object
	for line, name := range t.names {
		var numbers files.Object
		for k, c := range t.cells[line] {
			if c != nil {
				numbers.Add(t.keys[k], numberOrNull(c.Bound))
			}
		}
		all.Add(name, numbers)
	}
	return all
}

func numberOrNull(b model.Bound) files.JSONValue {
	if !b.Finite {
		return nil
	}
	return files.Numeral(b.Value.String())
}

// sensitivityCSV writes a line for each column and row.
func (p *page) sensitivityCSV(s *ops.Sensitivity) {
	if s.Curve != nil && s.Varied.Whole {
		p.curveCSV(s.Curve)
		return
	}
	number := rational.Number.String
	if p.Digits > 0 {
		number = func(x rational.Number) string { return x.Decimal(p.digits()) }
	}
	tables := tablesOf(s)
	header := slices.Concat([]string{"kind", "name"}, tables[0].keys)
	for _, key := range tables[1].keys {
		if !slices.Contains(header, key) {
			header = append(header, key)
		}
	}
	var mark []string
	if s.IsRepaired() { // the file must not pass for the original's
		header, mark = append(header, "repaired"), []string{"true"}
	}
	out := csv.NewWriter(p)
	defer out.Flush()
	_ = out.Write(header) // an error shows when the page is flushed
	for _, t := range tables {
		for line, name := range t.names {
			record := make([]string, len(header)-len(mark))
			record[0], record[1] = t.kind, SpreadsheetText(name)
			for k, c := range t.cells[line] {
				record[slices.Index(header, t.keys[k])] = c.format(number)
			}
			_ = out.Write(append(record, mark...))
		}
	}
}
