package syntax

import (
	"github.com/uso-exact/uso/model"
)

// A Restated is a model as a format states it: with names that the format can
// hold, and with stand-ins after its columns. It refers to the model, since a
// copy of a large one may not fit in memory.
type Restated struct {
	Name, ObjectiveName   string
	Maximize              bool
	ColumnNames, RowNames []string // the stand-ins included
	Quadratic             []model.QuadraticEntry

	source   *model.Model
	rules    NameRules
	standIns []model.Column
}

// Restate applies the rules to m. A constant always gets a stand-in, since
// readers differ on its sign in MPS, and some refuse it in LP files.
func (f *Output) Restate(m *model.Model, rules NameRules) *Restated {
	r := &Restated{Maximize: m.Maximize, Quadratic: m.Quadratic, source: m, rules: rules}
	f.rename(r)
	for i := range m.Rows {
		if r.hasStandIn(m.Rows[i].Bounds) {
			r.Add(standInForRange(i, m.Rows[i].Bounds))
		}
	}
	if !m.Constant.IsZero() {
		r.Add(StandInForConstant(m.Constant))
	}
	return r
}

func (r *Restated) hasStandIn(b model.Bounds) bool {
	return b.Directions() == model.LowerSide|model.UpperSide && r.rules.Lacks(b)
}

// Add appends a stand-in.
func (r *Restated) Add(c model.Column) {
	r.standIns, r.ColumnNames = append(r.standIns, c), append(r.ColumnNames, c.Name)
}

// Entries returns column j of A.
func (r *Restated) Entries(j int) []model.Entry { return r.unrenamed(j).Entries }

func (r *Restated) unrenamed(j int) *model.Column {
	if own := len(r.source.Columns); j >= own {
		return &r.standIns[j-own]
	}
	return &r.source.Columns[j]
}

// Columns yields the columns in order.
func (r *Restated) Columns(yield func(model.Column) bool) {
	for j, name := range r.ColumnNames {
		column := *r.unrenamed(j)
		if column.Name = name; !yield(column) {
			return
		}
	}
}

// Rows yields the rows in order.
func (r *Restated) Rows(yield func(int, model.Row) bool) {
	for i, name := range r.RowNames {
		row := model.Row{Name: name, Bounds: r.source.Rows[i].Bounds}
		if r.hasStandIn(row.Bounds) {
			row.Upper = row.Lower
		}
		if !yield(i, row) {
			return
		}
	}
}

// Model returns r as a model, which shares the entries of A and Q with the original.
func (r *Restated) Model() *model.Model {
	m := &model.Model{
		Name: r.Name, ObjectiveName: r.ObjectiveName, Maximize: r.Maximize, Quadratic: r.Quadratic,
		Columns: make([]model.Column, 0, len(r.ColumnNames)), Rows: make([]model.Row, len(r.RowNames)),
	}
	for column := range r.Columns {
		m.Columns = append(m.Columns, column)
	}
	for i, row := range r.Rows {
		m.Rows[i] = row
	}
	return m
}
