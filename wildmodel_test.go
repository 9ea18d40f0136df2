package uso_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A wild draws one small model on which float64 fails: up to 40 × 30 either way
// round, with numbers from 1e-30 to 1e30. Each trait is drawn apart from the
// others, so that seeds cover their combinations.
type wild struct {
	*rand.Rand
	traits
}

type traits struct {
	digits   string  // of a number: "one", "fraction", "decimal" or "double"
	spread   string  // where the powers of ten are: "entries", "extremes", "scales" or "nudges"
	wideness float64 // the share of numbers that have one
	negative float64 // the share of numbers that are
	pattern  string  // "scattered", "banded" or "triangular"
	density  float64
	copies   float64 // the share of rows and columns that depend on earlier ones
	squares  string  // Q: "none", "diagonal", "singular" or "full"
	sides    string  // the costs and the bounds: "planted", "nudged", "feasible" or "random"
	ties     float64 // the share of planted slacks and multipliers that are zero

	columnBounds, rowBounds string // lists of kinds
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func newWild(seed uint64) *wild {
	r := rand.New(rand.NewPCG(seed, 19))
	const anyKind = "free fixed both both lower lower upper upper"
	return &wild{r, traits{
		digits:   oneOf(r, "one", "fraction", "fraction", "decimal", "double"),
		spread:   oneOf(r, "entries", "entries", "entries", "extremes", "scales", "nudges"),
		wideness: oneOf(r, 0.1, 0.3, 1, 1),
		negative: oneOf(r, 0, 0.2, 0.5, 0.5),
		pattern:  oneOf(r, "scattered", "scattered", "scattered", "banded", "triangular"),
		density:  oneOf(r, 0.1, 0.25, 0.5, 1),
		copies:   oneOf(r, 0, 0, 0.2, 0.6),
		squares:  oneOf(r, "none", "none", "none", "diagonal", "singular", "full"),
		sides:    oneOf(r, "planted", "planted", "nudged", "feasible", "random"),
		ties:     oneOf(r, 0, 0.3, 0.8),

		columnBounds: oneOf(r, anyKind, anyKind, "positive", "both", "free"),
		rowBounds:    oneOf(r, anyKind, anyKind, "upper", "fixed", "both"),
	}}
}

func (w *wild) String() string { return fmt.Sprintf("%+v", w.traits) }

func (w *wild) happens(chance float64) bool { return w.Float64() < chance }

func (w *wild) powerOfTen(least, greatest int) rational.Number {
	return rational.MustParse("1e" + strconv.Itoa(least+w.IntN(greatest-least+1)))
}

// number draws one that is not zero, with a power of ten of at most the given size.
func (w *wild) number(widest int) rational.Number {
	v, power := rational.Int(1+w.Int64N(9)), rational.Int(1)
	switch {
	case !w.happens(w.wideness):
	case w.spread == "entries":
		power = w.powerOfTen(-widest, widest-1)
	case w.spread == "extremes":
		exponent := oneOf(w.Rand, -widest, widest-1)
		power = w.powerOfTen(exponent, exponent)
	}
	switch w.digits {
	case "fraction":
		v = rational.New(1+w.Int64N(3), oneOf[int64](w.Rand, 1, 1, 3, 7, 9))
	case "decimal":
		v = rational.New(1e16+w.Int64N(9e16), 1e16)
	case "double":
		v, _ = rational.FromFloat64((1 + 9*w.Float64()) * power.Float64())
		power = rational.Int(1)
	}
	if w.happens(w.negative) {
		v = v.Neg()
	}
	return v.Mul(power)
}

// nudged moves some numbers by less than float64 can see, or a little more.
func (w *wild) nudged(v rational.Number, chance float64) rational.Number {
	if !w.happens(chance) {
		return v
	}
	return v.Add(w.powerOfTen(-30, -10).Mul(rational.Int(1 - 2*w.Int64N(2))))
}

// slack draws a number that is not negative.
func (w *wild) slack() rational.Number {
	if w.happens(w.ties) {
		return rational.Number{}
	}
	return w.number(30).Abs()
}

type dense [][]rational.Number

func (w *wild) matrix(rows, columns, widest int) dense {
	a := make(dense, rows)
	for i := range a {
		a[i] = make([]rational.Number, columns)
		for j := range a[i] {
			offset := j - i*columns/rows
			inBand := offset >= 0 && float64(offset) < 2+4*w.density
			if w.pattern == "banded" && inBand ||
				w.pattern == "triangular" && (offset == 0 || offset < 0 && w.happens(w.density)) ||
				w.pattern == "scattered" && w.happens(w.density) {
				a[i][j] = w.number(widest)
			}
		}
	}
	return a
}

func (a dense) transposed() dense {
	b := make(dense, len(a[0]))
	for j := range b {
		for i := range a {
			b[j] = append(b[j], a[i][j])
		}
	}
	return b
}

func inner(u, v []rational.Number) (sum rational.Number) {
	for k := range u {
		sum = sum.Add(u[k].Mul(v[k]))
	}
	return sum
}

// roughen makes some rows depend on earlier ones, and then scales or nudges them.
func (w *wild) roughen(a dense) dense {
	for i := 1; i < len(a); i++ {
		if w.happens(w.copies) {
			first, second, weight := a[w.IntN(i)], a[w.IntN(i)], rational.Int(w.Int64N(3)-1)
			for j := range a[i] {
				a[i][j] = first[j].Add(second[j].Mul(weight))
			}
		}
	}
	for _, row := range a {
		scale := w.powerOfTen(-15, 14)
		for j := range row {
			switch {
			case w.spread == "scales":
				row[j] = row[j].Mul(scale)
			case w.spread == "nudges" && !row[j].IsZero():
				row[j] = w.nudged(row[j], w.wideness/4)
			}
		}
	}
	return a
}

// quadratic returns BᵀB.
func (w *wild) quadratic(n int) dense {
	b := dense{make([]rational.Number, n)}
	switch w.squares {
	case "diagonal":
		for j := range n {
			b = append(b, make([]rational.Number, n))
			if w.happens(math.Sqrt(w.density)) {
				b[j][j] = w.number(15)
			}
		}
	case "singular":
		b = w.matrix(1+w.IntN(n), n, 15)
	case "full":
		b = w.matrix(n+2, n, 15)
	}
	q, columns := make(dense, n), b.transposed()
	for i := range q {
		for j := range n {
			q[i] = append(q[i], inner(columns[i], columns[j]))
		}
	}
	return q
}

// boundsAround draws bounds of one of the given kinds, and a multiplier, that suit a value.
func (w *wild) boundsAround(value rational.Number, kinds string) (b model.Bounds, multiplier rational.Number) {
	below, above := w.slack(), w.slack()
	if w.happens(0.5) {
		below = rational.Number{}
	}
	switch oneOf(w.Rand, strings.Fields(kinds)...) {
	case "free":
		return b, multiplier
	case "fixed":
		return model.Exactly(value), w.slack().Sub(w.slack())
	case "both":
		b = model.Between(value.Sub(below), value.Add(above))
	case "lower":
		b = model.AtLeast(value.Sub(below))
	case "upper":
		b = model.AtMost(value.Add(below))
	case "positive":
		b, below = model.AtLeast(rational.Number{}), value
	}
	if below.IsZero() {
		multiplier = w.slack()
	}
	if !b.Lower.Finite {
		multiplier = multiplier.Neg()
	}
	return b, multiplier
}

func (w *wild) model() *model.Model {
	n, m := 40-w.IntN(1+w.IntN(40)), 30-w.IntN(1+w.IntN(30))
	if w.happens(0.25) {
		n, m = m, n
	}
	columns := w.roughen(w.roughen(w.matrix(m, n, 30)).transposed())
	rows, q := columns.transposed(), w.quadratic(n)
	result := &model.Model{Columns: make([]model.Column, n), Rows: make([]model.Row, m)}
	x, y := make([]rational.Number, n), make([]rational.Number, m)
	for j := range x {
		x[j] = w.slack().Mul(rational.Int(w.Int64N(3) - 1))
		if w.columnBounds == "positive" {
			x[j] = x[j].Abs()
		}
	}
	for i, row := range rows {
		value := inner(row, x)
		switch w.sides {
		case "nudged":
			value = w.nudged(value, 0.3)
		case "random":
			value = w.number(30)
		}
		result.Rows[i].Name = "r" + strconv.Itoa(i)
		result.Rows[i].Bounds, y[i] = w.boundsAround(value, w.rowBounds)
	}
	for j := range result.Columns {
		column := &result.Columns[j]
		column.Name = "x" + strconv.Itoa(j)
		column.Bounds, column.Cost = w.boundsAround(x[j], w.columnBounds)
		column.Cost = column.Cost.Add(inner(columns[j], y)).Sub(inner(q[j], x))
		switch w.sides {
		case "nudged":
			column.Cost = w.nudged(column.Cost, 0.3)
		case "feasible", "random":
			column.Cost = w.number(30)
		}
		for i, v := range columns[j] {
			if !v.IsZero() {
				column.Entries = append(column.Entries, model.Entry{Row: i, Value: v})
			}
		}
		for i, v := range q[j][:j+1] {
			if !v.IsZero() {
				result.Quadratic = append(result.Quadratic, model.QuadraticEntry{I: i, J: j, Value: v})
			}
		}
	}
	return result
}
