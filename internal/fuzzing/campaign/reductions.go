package campaign

// The changes that the shrinker tries. Most of those that delete follow the
// proof of the best model so far, so that its answer stays what it is and the
// solver meets the same difficulty in a smaller model.

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A reduction is a kind of change, which can be made to any batch of its items.
type reduction struct {
	items func(*Trial) []item
	apply func(m *model.Model, base *Trial, chosen map[item]bool) // m is a copy of the base's model
}

type item = generate.Item

var deletions = []reduction{
	{rowsWhere(isIdle), removeRows},
	{columnsWhere(func(t *Trial, j int) bool { return len(t.Model.Columns[j].Entries) == 0 }), fixColumns},
	{columnsWhere(func(t *Trial, j int) bool { return len(t.Model.Columns[j].Entries) > 0 && isAtRest(t, j) }), fixColumns},
	{columnsWhere(func(t *Trial, j int) bool { return len(t.Model.Columns[j].Entries) > 0 && !isAtRest(t, j) }), fixColumns},
	{rowsWhere(func(t *Trial, i int) bool { return t.Result.Status == certify.Optimal && !isIdle(t, i) }), priceRows},
	{rowsWhere(func(t *Trial, i int) bool { return !isIdle(t, i) }), removeRows},
	{columnsWhere(func(t *Trial, j int) bool { return !isZeroAt(t.Result.X, j) }), removeColumns},
}

// pairs deletes a row with one of its columns, which keeps a basis square where deleting either alone does not.
var pairs = reduction{
	numbersWhere(func(p generate.Part, _ rational.Number) bool { return p == generate.Entry }),
	func(m *model.Model, _ *Trial, chosen map[item]bool) {
		for pair := range chosen {
			generate.RemoveRows(m, func(i int) bool { return m.Rows[i].Name == pair.Row })
			generate.RemoveColumns(m, func(j int) bool { return m.Columns[j].Name == pair.Column })
		}
	},
}

// simplifications make numbers plainer, in the order of what they gain: 0, ±1, and then few digits.
func simplifications(doubles bool) []reduction {
	zero := func(rational.Number) rational.Number { return rational.Number{} }
	list := []reduction{
		replacing(zero, generate.Hessian),
		replacing(zero, generate.Entry),
		{plainBoundsItems, plainBounds},
		replacing(zero, generate.Cost, generate.Lower, generate.Upper),
		replacing(func(x rational.Number) rational.Number { return rational.Int(int64(x.Sign())) }),
	}
	for _, digits := range [...]int{1, 2, 4, 8} {
		list = append(list, replacing(func(x rational.Number) rational.Number { return shortened(x, digits, doubles) }))
	}
	return list
}

// magnifications change the units of the point, or of the objective, so that the optimum grows.
func magnifications(doubles bool) []reduction {
	factor := rational.Int(100)
	if doubles {
		factor = rational.Int(128)
	}
	scaling := func(factors map[generate.Part]rational.Number) reduction {
		all := func(*Trial) []item { return []item{{}} }
		return reduction{all, func(m *model.Model, _ *Trial, _ map[item]bool) {
			generate.EachNumber(m, func(it item, x *rational.Number) {
				if f, isScaled := factors[it.Part]; isScaled {
					*x = x.Mul(f)
				}
			})
		}}
	}
	return []reduction{
		scaling(map[generate.Part]rational.Number{
			generate.Lower: factor, generate.Upper: factor, generate.Hessian: rational.Int(1).Quo(factor),
		}),
		scaling(map[generate.Part]rational.Number{generate.Cost: factor, generate.Hessian: factor}),
	}
}

func rowsWhere(wanted func(*Trial, int) bool) func(*Trial) []item {
	return func(t *Trial) (items []item) {
		for i, row := range t.Model.Rows {
			if wanted(t, i) {
				items = append(items, item{Row: row.Name})
			}
		}
		return items
	}
}

func columnsWhere(wanted func(*Trial, int) bool) func(*Trial) []item {
	return func(t *Trial) (items []item) {
		for j, column := range t.Model.Columns {
			if wanted(t, j) {
				items = append(items, item{Column: column.Name})
			}
		}
		return items
	}
}

// isZeroAt takes a vector of length 0, which does not apply, as zero.
func isZeroAt(v rational.Vector, k int) bool { return v.Len() == 0 || v.Num[k].Sign() == 0 }

// isIdle reports whether the proof of the answer does without a row.
func isIdle(t *Trial, i int) bool {
	return isZeroAt(t.Result.Duals, i) && isZeroAt(t.Result.Farkas(), i)
}

// isAtRest reports whether a column sits on a bound, and is no part of a ray.
func isAtRest(t *Trial, j int) bool {
	if t.Result.X.Len() == 0 {
		return true
	}
	x, column := t.Result.X.Float64(j), t.Model.Columns[j]
	isAt := func(b model.Bound) bool { return b.Finite && b.Value.Float64() == x }
	return isZeroAt(t.Result.Ray, j) && (isAt(column.Lower) || isAt(column.Upper))
}

func removeRows(m *model.Model, _ *Trial, chosen map[item]bool) {
	generate.RemoveRows(m, func(i int) bool { return chosen[item{Row: m.Rows[i].Name}] })
}

func removeColumns(m *model.Model, _ *Trial, chosen map[item]bool) {
	generate.RemoveColumns(m, func(j int) bool { return chosen[item{Column: m.Columns[j].Name}] })
}

// numerators returns the entries of v that are chosen, times its denominator. Sums of those need no long gcd.
func numerators(v rational.Vector, length int, isChosen func(int) bool) (entries []rational.Number, unit rational.Number) {
	entries, one := make([]rational.Number, length), big.NewInt(1)
	if v.Len() == 0 {
		return entries, unit
	}
	for k := range entries {
		if isChosen(k) {
			entries[k] = rational.FromFraction(&v.Num[k], one)
		}
	}
	return entries, rational.FromFraction(one, v.Den)
}

// fixColumns removes columns at their proved values, which leaves the rest of the point as good as it was.
func fixColumns(m *model.Model, base *Trial, chosen map[item]bool) {
	x, unit := numerators(base.Result.X, len(m.Columns), func(j int) bool { return chosen[item{Column: m.Columns[j].Name}] })
	activities, gradient := products(m, x)
	for i, activity := range activities {
		for _, side := range [...]*model.Bound{&m.Rows[i].Lower, &m.Rows[i].Upper} {
			if side.Finite {
				side.Value = side.Value.Sub(activity.Mul(unit))
			}
		}
	}
	for j, slope := range gradient {
		m.Columns[j].Cost = m.Columns[j].Cost.Add(slope.Mul(unit))
	}
	removeColumns(m, base, chosen)
}

// priceRows removes rows and charges their duals to the costs, which leaves the point optimal.
func priceRows(m *model.Model, base *Trial, chosen map[item]bool) {
	y, unit := numerators(base.Result.Duals, len(m.Rows), func(i int) bool { return chosen[item{Row: m.Rows[i].Name}] })
	for j, price := range prices(m, y) {
		m.Columns[j].Cost = m.Columns[j].Cost.Sub(price.Mul(unit))
	}
	removeRows(m, base, chosen)
}

// removeEmptied deletes zero entries, and the rows that a change has left with none. In
// standard form, which allows no empty column, the slack of a deleted row goes too.
func removeEmptied(m, base *model.Model, isStandard bool) {
	m.Quadratic = slices.DeleteFunc(m.Quadratic, func(q model.QuadraticEntry) bool { return q.Value.IsZero() })
	for j := range m.Columns {
		m.Columns[j].Entries = slices.DeleteFunc(m.Columns[j].Entries, func(e model.Entry) bool { return e.Value.IsZero() })
	}
	before, now := usedRows(base), usedRows(m)
	if len(m.Rows) > 1 { // some readers need a row
		generate.RemoveRows(m, func(i int) bool { return before[m.Rows[i].Name] && !now[m.Rows[i].Name] })
	}
	generate.RemoveColumns(m, func(j int) bool { return isStandard && len(m.Columns[j].Entries) == 0 })
}

func usedRows(m *model.Model) map[string]bool {
	used := make(map[string]bool, len(m.Rows))
	for _, column := range m.Columns {
		for _, e := range column.Entries {
			used[m.Rows[e.Row].Name] = true
		}
	}
	return used
}

// plainBoundsItems lists the columns that are other than x ≥ 0, and the ranges.
func plainBoundsItems(t *Trial) []item {
	isOdd := func(t *Trial, j int) bool {
		b := t.Model.Columns[j].Bounds
		return b.Upper.Finite || !b.Lower.Finite || !b.Lower.Value.IsZero()
	}
	isRange := func(t *Trial, i int) bool { return t.Model.Rows[i].Directions() == model.LowerSide|model.UpperSide }
	return append(columnsWhere(isOdd)(t), rowsWhere(isRange)(t)...)
}

// plainBounds gives columns the bounds x ≥ 0, and leaves a range the side that the proof needs.
func plainBounds(m *model.Model, base *Trial, chosen map[item]bool) {
	for j, column := range m.Columns {
		if chosen[item{Column: column.Name}] {
			m.Columns[j].Bounds = model.AtLeast(rational.Number{})
		}
	}
	for i, row := range m.Rows {
		switch duals := base.Result.Duals; {
		case !chosen[item{Row: row.Name}]:
		case !isZeroAt(duals, i) && (duals.Num[i].Sign() < 0) != m.Maximize:
			m.Rows[i].Lower = model.Bound{}
		default:
			m.Rows[i].Upper = model.Bound{}
		}
	}
}

func numbersWhere(wanted func(generate.Part, rational.Number) bool) func(*Trial) []item {
	return func(t *Trial) (items []item) {
		generate.EachNumber(t.Model, func(it item, x *rational.Number) {
			if wanted(it.Part, *x) {
				items = append(items, it)
			}
		})
		return items
	}
}

// replacing returns the reduction that makes some kinds of number plainer, or all if none is named.
func replacing(plainer func(rational.Number) rational.Number, parts ...generate.Part) reduction {
	changes := func(p generate.Part, x rational.Number) bool {
		return (parts == nil || slices.Contains(parts, p)) && !plainer(x).Equal(x)
	}
	return reduction{numbersWhere(changes), func(m *model.Model, _ *Trial, chosen map[item]bool) {
		generate.EachNumber(m, func(it item, x *rational.Number) {
			if chosen[it] {
				*x = plainer(*x)
			}
		})
	}}
}

// shortened rounds x to some decimal digits or, if it must stay a double, to three bits for each.
func shortened(x rational.Number, digits int, doubles bool) rational.Number {
	if !doubles {
		return rational.MustParse(x.Decimal(digits))
	}
	fraction, exponent := math.Frexp(x.Float64())
	rounded, _ := rational.FromFloat64(math.Ldexp(math.Round(math.Ldexp(fraction, 3*digits)), exponent-3*digits))
	return rounded
}

// round makes each number the nearest double, or else the shortest decimal that a solver
// reads as that double. It reports whether all are within the range of doubles.
func round(m *model.Model, doubles bool) (isFinite bool) {
	isFinite = true
	generate.EachNumber(m, func(_ item, x *rational.Number) {
		nearest := x.Float64()
		double, ok := rational.FromFloat64(nearest)
		switch isFinite = isFinite && ok; {
		case doubles, !ok, double.Equal(*x) && nearest == math.Trunc(nearest):
			*x = double
		default:
			*x = rational.MustParse(strconv.FormatFloat(nearest, 'e', -1, 64))
		}
	})
	return isFinite
}
