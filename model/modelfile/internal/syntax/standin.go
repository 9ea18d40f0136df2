// A writer expresses what a format lacks through extra columns, the stand-ins,
// which the reader removes again. Other solvers see an equivalent model, and we
// get the original back.
//
// A row L ≤ aᵀx ≤ U becomes aᵀx - s = L with 0 ≤ s ≤ U - L, where s is named
// ~r_N as in GLPK's LP files. The objective's constant becomes the cost of a
// column ~constant that is fixed at 1.

package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

const (
	rangePrefix  = "~r_"
	constantName = "~constant"
)

// isReserved reports whether a column of this name could be taken for a stand-in.
func isReserved(name string) bool { return name == constantName || isRangeName(name) }

func isRangeName(name string) bool {
	digits, found := strings.CutPrefix(name, rangePrefix)
	return found && digits != "" && strings.Trim(digits, "0123456789") == ""
}

// standInForRange returns the stand-in of row i, whose upper side is then set to its lower.
func standInForRange(i int, b model.Bounds) model.Column {
	return model.Column{
		Name:    rangePrefix + strconv.Itoa(i+1),
		Bounds:  model.Between(rational.Number{}, b.Upper.Value.Sub(b.Lower.Value)),
		Entries: []model.Entry{{Row: i, Value: rational.Int(-1)}},
	}
}

// StandInForConstant returns the stand-in of the objective's constant.
func StandInForConstant(constant rational.Number) model.Column {
	return model.Column{Name: constantName, Cost: constant, Bounds: model.Exactly(rational.Int(1))}
}

// RemoveStandIns absorbs the stand-ins of the constant and of the ranges that satisfy
// needed. A column in Q is no stand-in. It returns m as it was before, or nil if m has no
// stand-ins. The two share what they can, since a copy of a large model may not fit in memory.
func RemoveStandIns(m *model.Model, needed func(model.Bounds) bool) (stated *model.Model) {
	first := slices.IndexFunc(m.Columns, func(c model.Column) bool { return isReserved(c.Name) })
	if first < 0 {
		return nil
	}
	before := *m
	if slices.ContainsFunc(m.Columns, func(c model.Column) bool { return isRangeName(c.Name) }) {
		m.Rows = slices.Clone(m.Rows)
	}
	inQ := make([]bool, len(m.Columns))
	for _, q := range m.Quadratic {
		inQ[q.I], inQ[q.J] = true, true
	}
	kept, moved := m.Columns[:first:first], make([]int, len(m.Columns))
	for j, c := range m.Columns {
		switch {
		case j < first:
			moved[j] = j
		case !inQ[j] && c.Name == constantName && absorbConstant(m, &c):
		case !inQ[j] && isRangeName(c.Name) && needed(c.Bounds) && absorbRange(m, &c):
		default:
			moved[j], kept = len(kept), append(kept, c)
		}
	}
	if len(kept) == len(m.Columns) {
		return nil
	}
	m.Columns, m.Quadratic = kept, slices.Clone(m.Quadratic)
	for k, q := range m.Quadratic {
		m.Quadratic[k].I, m.Quadratic[k].J = moved[q.I], moved[q.J]
	}
	return &before
}

func absorbRange(m *model.Model, c *model.Column) bool {
	isSlack := c.Cost.IsZero() && len(c.Entries) == 1 && c.Entries[0].Value.Equal(rational.Int(-1))
	if !isSlack || !c.Lower.Finite || !c.Lower.Value.IsZero() || !c.Upper.Finite {
		return false
	}
	row := &m.Rows[c.Entries[0].Row]
	if !row.IsFixed() {
		return false
	}
	row.Upper.Value = row.Lower.Value.Add(c.Upper.Value)
	return true
}

func absorbConstant(m *model.Model, c *model.Column) bool {
	if len(c.Entries) > 0 || !c.IsFixed() || !c.Lower.Value.Equal(rational.Int(1)) {
		return false
	}
	m.Constant = m.Constant.Add(c.Cost)
	return true
}
