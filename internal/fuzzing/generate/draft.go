package generate

import (
	"math"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A draft is a dense model in the making.
type draft struct {
	cost          []float64
	a             [][]float64
	root          [][]float64 // Q = rootᵀ·root, which keeps Q semidefinite through every change
	columns, rows []interval

	optimum, gradient []float64 // a planted optimum, and c + Qx there
}

type interval struct{ lower, upper float64 }

func atLeast(x float64) interval { return interval{x, math.Inf(1)} }
func atMost(x float64) interval  { return interval{math.Inf(-1), x} }
func exactly(x float64) interval { return interval{x, x} }

func (b interval) times(factor float64) interval { return interval{b.lower * factor, b.upper * factor} }

// addColumn adds a non-negative column. Nil stands for zeros.
func (d *draft) addColumn(cost float64, inA, inRoot []float64) {
	extend := func(matrix [][]float64, column []float64) {
		for i := range matrix {
			matrix[i] = append(matrix[i], 0)
			if column != nil {
				matrix[i][len(d.cost)] = column[i]
			}
		}
	}
	extend(d.a, inA)
	extend(d.root, inRoot)
	d.cost, d.columns = append(d.cost, cost), append(d.columns, atLeast(0))
}

// addInequality adds row·x ≤ limit, if need be as an equation with a slack.
// Zeros complete a row that is too short.
func (d *draft) addInequality(row []float64, limit float64, withSlack bool) {
	bounds := atMost(limit)
	if withSlack {
		d.addColumn(0, nil, nil)
		bounds = exactly(limit)
	}
	full := make([]float64, len(d.cost))
	copy(full, row)
	if withSlack {
		full[len(full)-1] = 1
	}
	d.a, d.rows = append(d.a, full), append(d.rows, bounds)
}

// scale multiplies each row and column by a power of two up to 2^±limit.
func (d *draft) scale(s *source, limit int) {
	for i, row := range d.a {
		factor := s.powerOfTwo(-limit, limit)
		d.rows[i] = d.rows[i].times(factor)
		for j := range row {
			row[j] *= factor
		}
	}
	for j := range d.cost {
		factor := s.powerOfTwo(-limit, limit)
		d.cost[j] *= factor
		d.columns[j] = d.columns[j].times(1 / factor)
		d.eachRow(func(row []float64) { row[j] *= factor })
	}
}

func (d *draft) shuffle(s *source) {
	s.Shuffle(len(d.a), func(i, k int) {
		d.a[i], d.a[k] = d.a[k], d.a[i]
		d.rows[i], d.rows[k] = d.rows[k], d.rows[i]
	})
	s.Shuffle(len(d.cost), func(j, k int) {
		d.cost[j], d.cost[k] = d.cost[k], d.cost[j]
		d.columns[j], d.columns[k] = d.columns[k], d.columns[j]
		d.eachRow(func(row []float64) { row[j], row[k] = row[k], row[j] })
	})
}

// eachRow visits the rows of A and of the root of Q.
func (d *draft) eachRow(visit func([]float64)) {
	for _, matrix := range [...][][]float64{d.a, d.root} {
		for _, row := range matrix {
			visit(row)
		}
	}
}

func (d *draft) model() *model.Model {
	m := &model.Model{Columns: make([]model.Column, len(d.cost)), Rows: make([]model.Row, len(d.a))}
	for i, b := range d.rows {
		m.Rows[i].Bounds = b.bounds()
	}
	rootColumns := make([][]float64, len(d.cost))
	for j := range m.Columns {
		column := &m.Columns[j]
		column.Cost, column.Bounds = number(d.cost[j]), d.columns[j].bounds()
		for i, row := range d.a {
			if row[j] != 0 {
				column.Entries = append(column.Entries, model.Entry{Row: i, Value: number(row[j])})
			}
		}
		rootColumns[j] = columnOf(d.root, j)
		for k := range j + 1 {
			if q := dot(rootColumns[k], rootColumns[j]); q != 0 {
				m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: k, J: j, Value: number(q)})
			}
		}
	}
	Rename(m)
	return m
}

func (b interval) bounds() (result model.Bounds) {
	result.Lower.Value, result.Lower.Finite = rational.FromFloat64(b.lower)
	result.Upper.Value, result.Upper.Finite = rational.FromFloat64(b.upper)
	return result
}

func number(finite float64) rational.Number {
	x, _ := rational.FromFloat64(finite)
	return x
}
