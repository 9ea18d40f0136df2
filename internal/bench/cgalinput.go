package bench

import (
	"bytes"
	"fmt"
	"math/big"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A multiple is the least common multiple of some denominators.
type multiple struct{ rational.Number }

func newMultiples(n int) []multiple {
	multiples := make([]multiple, n)
	for i := range multiples {
		multiples[i].Number = rational.Int(1)
	}
	return multiples
}

// cover grows the multiple until it makes v an integer.
func (m *multiple) cover(v rational.Number) {
	if product := m.Mul(v); !product.IsInt() {
		m.Number = m.Mul(rational.FromFraction(product.Den(new(big.Int)), big.NewInt(1)))
	}
}

func (m *multiple) coverBounds(b model.Bounds) {
	for _, side := range [...]model.Bound{b.Lower, b.Upper} {
		if side.Finite {
			m.cover(side.Value)
		}
	}
}

// An integerWriter writes a model with its variables, rows and objective
// multiplied by the least factors that make all data integers.
type integerWriter struct {
	model         *model.Model
	columns, rows []multiple
	objective     rational.Number // negative for a maximisation

	copies [][]int // by row: its numbers in the text, two for a range and none if it is free
	text   bytes.Buffer
	wide   bool
}

// integerProgram returns the input of the CGAL driver, and the factor on its objective.
func integerProgram(m *model.Model) ([]byte, rational.Number) {
	w := &integerWriter{model: m, columns: newMultiples(len(m.Columns)), rows: newMultiples(len(m.Rows))}
	w.findFactors()
	rows := w.writeRows()
	triangle := make([][]model.QuadraticEntry, len(m.Columns))
	for _, q := range m.Quadratic {
		triangle[max(q.I, q.J)] = append(triangle[max(q.I, q.J)], q)
	}
	for j := range m.Columns {
		w.writeColumn(j, triangle[j])
	}
	wide := 0
	if w.wide {
		wide = 1
	}
	return fmt.Appendf(nil, "%d %d %d\n%s", len(m.Columns), rows, wide, &w.text), w.objective
}

func (w *integerWriter) curvature(q model.QuadraticEntry) rational.Number {
	return q.Value.Quo(w.columns[q.I].Mul(w.columns[q.J].Number))
}

func (w *integerWriter) findFactors() {
	objective := multiple{rational.Int(1)}
	for j, column := range w.model.Columns {
		w.columns[j].coverBounds(column.Bounds)
		objective.cover(column.Cost.Quo(w.columns[j].Number))
		for _, e := range column.Entries {
			w.rows[e.Row].cover(e.Value.Quo(w.columns[j].Number))
		}
	}
	for i, row := range w.model.Rows {
		w.rows[i].coverBounds(row.Bounds)
	}
	for _, q := range w.model.Quadratic {
		objective.cover(w.curvature(q))
	}
	if w.objective = objective.Number; w.model.Maximize {
		w.objective = w.objective.Neg()
	}
}

// pair writes a small integer and then one of the data.
func (w *integerWriter) pair(label int, v rational.Number) {
	fmt.Fprintf(&w.text, "%d ", label)
	w.number(v)
}

func (w *integerWriter) number(v rational.Number) {
	exact, ok := rational.FromFloat64(v.Float64())
	w.wide = w.wide || !ok || !exact.Equal(v)
	fmt.Fprintln(&w.text, v)
}

func (w *integerWriter) writeRows() (count int) {
	w.copies = make([][]int, len(w.rows))
	for i, row := range w.model.Rows {
		add := func(relation int, side model.Bound) {
			if side.Finite {
				w.pair(relation, side.Value.Mul(w.rows[i].Number))
				w.copies[i], count = append(w.copies[i], count), count+1
			}
		}
		if row.IsFixed() {
			add(0, row.Lower)
			continue
		}
		add(1, row.Lower)
		add(-1, row.Upper)
	}
	return count
}

func (w *integerWriter) writeColumn(j int, triangle []model.QuadraticEntry) {
	column, factor := w.model.Columns[j], w.columns[j].Number
	w.number(column.Cost.Quo(factor).Mul(w.objective))
	for _, side := range [...]model.Bound{column.Lower, column.Upper} {
		if side.Finite {
			w.pair(1, side.Value.Mul(factor))
		} else {
			w.pair(0, rational.Int(0))
		}
	}
	count := 0
	for _, e := range column.Entries {
		count += len(w.copies[e.Row])
	}
	fmt.Fprintln(&w.text, count)
	for _, e := range column.Entries {
		for _, i := range w.copies[e.Row] {
			w.pair(i, e.Value.Quo(factor).Mul(w.rows[e.Row].Number))
		}
	}
	fmt.Fprintln(&w.text, len(triangle))
	for _, q := range triangle {
		w.pair(min(q.I, q.J), w.curvature(q).Mul(w.objective))
	}
}
