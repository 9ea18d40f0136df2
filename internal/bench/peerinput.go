package bench

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func senseOf(m *model.Model) rational.Number {
	if m.Maximize {
		return rational.Int(-1)
	}
	return rational.Int(1)
}

// fitsPeerInput reports whether m is an LP that [peerInput] can state for a peer
// to which bounds are infinite from the given size on.
func fitsPeerInput(m *model.Model, infinity float64) bool {
	isHuge := func(b model.Bound) bool { return b.Finite && math.Abs(b.Value.Float64()) >= infinity }
	return m.IsLinear() &&
		!slices.ContainsFunc(m.Columns, func(c model.Column) bool { return isHuge(c.Lower) || isHuge(c.Upper) }) &&
		!slices.ContainsFunc(m.Rows, func(r model.Row) bool { return isHuge(r.Lower) || isHuge(r.Upper) || r.IsCrossed() })
}

// peerInput writes the MPS that a peer is sure to read as meant, whatever the
// dialect of the user's file: a minimisation without a constant, with plain
// names, and marked as free in layout.
func peerInput(m *model.Model, spell func(rational.Number) string) []byte {
	var rows, columns, rights, ranges, bounds bytes.Buffer
	for i, row := range m.Rows {
		kind, right := 'G', row.Lower
		switch {
		case row.IsFixed():
			kind = 'E'
		case row.Lower.Finite && row.Upper.Finite:
			fmt.Fprintf(&ranges, " range r%d %s\n", i, spell(row.Upper.Value.Sub(row.Lower.Value)))
		case row.Upper.Finite:
			kind, right = 'L', row.Upper
		case !row.Lower.Finite:
			kind = 'N'
		}
		fmt.Fprintf(&rows, " %c r%d\n", kind, i)
		if right.Finite && !right.Value.IsZero() {
			fmt.Fprintf(&rights, " right r%d %s\n", i, spell(right.Value))
		}
	}
	for j, column := range m.Columns {
		if !column.Cost.IsZero() || len(column.Entries) == 0 {
			fmt.Fprintf(&columns, " x%d cost %s\n", j, spell(senseOf(m).Mul(column.Cost)))
		}
		for _, e := range column.Entries {
			fmt.Fprintf(&columns, " x%d r%d %s\n", j, e.Row, spell(e.Value))
		}
		if !column.Lower.Finite {
			fmt.Fprintf(&bounds, " MI bound x%d 0\n", j)
		}
		if column.Upper.Finite {
			fmt.Fprintf(&bounds, " UP bound x%d %s\n", j, spell(column.Upper.Value))
		}
		if column.Lower.Finite && (!column.Lower.Value.IsZero() || column.IsCrossed()) {
			fmt.Fprintf(&bounds, " LO bound x%d %s\n", j, spell(column.Lower.Value))
		}
	}
	return fmt.Appendf(nil, "NAME model FREE\nROWS\n N cost\n%sCOLUMNS\n%sRHS\n%sRANGES\n%sBOUNDS\n%sENDATA\n",
		&rows, &columns, &rights, &ranges, &bounds)
}
