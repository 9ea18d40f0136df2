// This file draws the small dense models of the census, and of the tests of cubes.

package papers

import (
	"math/rand/v2"
	"strconv"

	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// RandomStandardLP returns "maximise cᵀx for Ax = b, x ≥ 0" with every entry an integer
// drawn uniformly from -limit to limit.
func RandomStandardLP(random *rand.Rand, rows, columns, limit int) *model.Model {
	m := &model.Model{Maximize: true, Rows: make([]model.Row, rows), Columns: make([]model.Column, columns)}
	for i := range m.Rows {
		m.Rows[i] = model.Row{Name: "r" + strconv.Itoa(i+1), Bounds: model.Exactly(integer(random, limit))}
	}
	for j := range m.Columns {
		entries := make([]model.Entry, rows)
		for i := range entries {
			entries[i] = model.Entry{Row: i, Value: integer(random, limit)}
		}
		m.Columns[j] = model.Column{Name: "x" + strconv.Itoa(j+1), Cost: integer(random, limit), Entries: entries}
		m.Columns[j].Bounds = model.AtLeast(rational.Number{})
	}
	return m
}

// RandomGeneralLP returns a convex model with every kind of bound and with fractions.
// It is an LP half the time, and mostly degenerate.
func RandomGeneralLP(random *rand.Rand, rows, columns int) *model.Model {
	m := RandomStandardLP(random, rows, columns, 1)
	m.Maximize = random.IntN(2) == 0
	for i := range m.Rows {
		m.Rows[i].Bounds = bounds(random)
	}
	for j := range m.Columns {
		column, scale := &m.Columns[j], rational.New(1+random.Int64N(2), 1+random.Int64N(3))
		column.Bounds, column.Cost = bounds(random), column.Cost.Mul(scale)
		for i := range column.Entries {
			column.Entries[i].Value = column.Entries[i].Value.Mul(scale)
		}
	}
	if random.IntN(2) == 0 {
		addCurvature(random, m)
	}
	return m
}

// addCurvature sets Q to ±½BᵀB for a matrix B of one or two rows.
func addCurvature(random *rand.Rand, m *model.Model) {
	factor, weight := RandomStandardLP(random, 1+random.IntN(2), len(m.Columns), 1).Columns, modelmath.Signed(m, rational.New(1, 2))
	for i := range factor {
		for j := range i + 1 {
			var sum rational.Number
			for k, e := range factor[i].Entries {
				sum = sum.Add(e.Value.Mul(factor[j].Entries[k].Value))
			}
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: i, J: j, Value: sum.Mul(weight)})
		}
	}
}

func bounds(random *rand.Rand) model.Bounds {
	x := integer(random, 1).Mul(rational.New(1, 1+random.Int64N(2)))
	kinds := [...]model.Bounds{
		{}, model.AtLeast(rational.Number{}), model.AtLeast(x), model.AtMost(x),
		model.Exactly(x), model.Between(x, x.Add(rational.Int(1))),
	}
	return kinds[random.IntN(len(kinds))]
}

func integer(random *rand.Rand, limit int) rational.Number {
	return rational.Int(int64(random.IntN(2*limit+1) - limit))
}
