package generate

import (
	"slices"

	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// mutate makes one to four changes to a portable model. None can make it non-convex.
func mutate(s *source, base *model.Model) *model.Model {
	mutations := []func(*source, *model.Model){scaleColumn, repeatColumn, changeCost, changeColumnBounds, changeEntry}
	if len(base.Rows) > 0 {
		mutations = append(mutations, scaleRow, repeatRow, opposeRow, tightenRow)
	}
	m := modelmath.Clone(base)
	for range s.between(1, 4) {
		mutations[s.IntN(len(mutations))](s, m)
	}
	if portable, err := Portable(m); err == nil {
		return portable
	}
	return modelmath.Clone(base) // scaling has left the range of float64
}

// finiteSide returns the lower bound, or else the upper one, or else zero.
func finiteSide(b model.Bounds) rational.Number {
	switch {
	case b.Lower.Finite:
		return b.Lower.Value
	case b.Upper.Finite:
		return b.Upper.Value
	}
	return rational.Number{}
}

func scaleColumn(s *source, m *model.Model) {
	j, factor := s.IntN(len(m.Columns)), number(s.powerOfTwo(-16, 16))
	column := &m.Columns[j]
	column.Cost, column.Bounds = column.Cost.Mul(factor), modelmath.Scaled(column.Bounds, rational.Int(1).Quo(factor))
	for k := range column.Entries {
		column.Entries[k].Value = column.Entries[k].Value.Mul(factor)
	}
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		for _, index := range [...]int{q.I, q.J} {
			if index == j {
				q.Value = q.Value.Mul(factor)
			}
		}
	}
}

// repeatColumn adds a column's twin or opposite at almost the same price.
func repeatColumn(s *source, m *model.Model) {
	original, sign := m.Columns[s.IntN(len(m.Columns))], number(s.sign())
	twin := model.Column{
		Cost:    original.Cost.Mul(sign).Sub(number(s.margin())),
		Bounds:  model.AtLeast(rational.Number{}),
		Entries: slices.Clone(original.Entries),
	}
	for k := range twin.Entries {
		twin.Entries[k].Value = twin.Entries[k].Value.Mul(sign)
	}
	m.Columns = append(m.Columns, twin)
}

func changeCost(s *source, m *model.Model) {
	cost := &m.Columns[s.IntN(len(m.Columns))].Cost
	*cost = cost.Mul(number(s.integer(-1, 1))).Add(number(s.margin()))
}

func changeColumnBounds(s *source, m *model.Model) {
	column := &m.Columns[s.IntN(len(m.Columns))]
	side := finiteSide(column.Bounds)
	choices := [...]model.Bounds{{}, model.Exactly(side), model.Between(side, side.Add(number(s.powerOfTwo(-30, 30))))}
	column.Bounds = choices[s.IntN(len(choices))]
}

func changeEntry(s *source, m *model.Model) {
	if entries := m.Columns[s.IntN(len(m.Columns))].Entries; len(entries) > 0 {
		value := &entries[s.IntN(len(entries))].Value
		*value = value.Mul(number(1 + s.margin()))
	}
}

func scaleRow(s *source, m *model.Model) {
	i := repeatScaled(s, m, 16)
	RemoveRows(m, func(row int) bool { return row == i })
}

func repeatRow(s *source, m *model.Model) { repeatScaled(s, m, 4) }

// repeatScaled adds a multiple of a random row, whose index it returns.
func repeatScaled(s *source, m *model.Model, limit int) int {
	i, factor := s.IntN(len(m.Rows)), number(s.powerOfTwo(-limit, limit))
	copyRow(m, i, factor, modelmath.Scaled(m.Rows[i].Bounds, factor))
	return i
}

// opposeRow adds a row that barely contradicts another, or barely does not.
func opposeRow(s *source, m *model.Model) {
	i, margin := s.IntN(len(m.Rows)), number(s.margin())
	bounds := model.AtMost(finiteSide(m.Rows[i].Bounds).Sub(margin))
	if !m.Rows[i].Lower.Finite {
		bounds = model.AtLeast(m.Rows[i].Upper.Value.Add(margin))
	}
	copyRow(m, i, rational.Int(1), bounds)
}

func tightenRow(s *source, m *model.Model) {
	row := &m.Rows[s.IntN(len(m.Rows))]
	row.Bounds = model.Exactly(finiteSide(row.Bounds))
}
