package analysis_test

import (
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

type numbers = []rational.Number

// A system has forms whose last number is a constant. Equations say that they are 0, and inequalities at least 0.
type system struct {
	size                    int
	equations, inequalities []numbers
}

func times(factor rational.Number, v numbers) numbers {
	return plusTimes(make(numbers, len(v)), factor, v)
}

func plusTimes(u numbers, factor rational.Number, v numbers) numbers {
	sum := slices.Clone(u)
	for k := range v {
		sum[k] = sum[k].Add(factor.Mul(v[k]))
	}
	return sum
}

func (s *system) add(form numbers, b model.Bounds) {
	less := func(bound model.Bound) numbers { return append(slices.Clone(form), bound.Value.Neg()) }
	switch {
	case b.IsFixed():
		s.equations = append(s.equations, less(b.Lower))
	case b.Lower.Finite:
		s.inequalities = append(s.inequalities, less(b.Lower))
	}
	if b.Upper.Finite && !b.IsFixed() {
		s.inequalities = append(s.inequalities, times(rational.Int(-1), less(b.Upper)))
	}
}

func unit(size, k int) numbers {
	v := make(numbers, size)
	v[k] = rational.Int(1)
	return v
}

func valuesOf(v rational.Vector) (values numbers) {
	for k := range v.Len() {
		values = append(values, v.At(k))
	}
	return values
}

// denseData returns the rows of A and of Q, and the costs.
func denseData(m *model.Model) (a, q []numbers, costs numbers) {
	n := len(m.Columns)
	for range m.Rows {
		a = append(a, make(numbers, n))
	}
	for j, column := range m.Columns {
		costs, q = append(costs, column.Cost), append(q, make(numbers, n))
		for _, e := range column.Entries {
			a[e.Row][j] = e.Value
		}
	}
	for _, e := range m.Quadratic {
		q[e.I][e.J], q[e.J][e.I] = e.Value, e.Value
	}
	return a, q, costs
}

// primalSystem holds the feasible x that keep Qx and cᵀx. It does not look at the duals.
func primalSystem(m *model.Model, r *uso.Result) system {
	a, q, costs := denseData(m)
	s := system{size: len(m.Columns)}
	for j, column := range m.Columns {
		s.add(unit(s.size, j), column.Bounds)
	}
	for i, row := range m.Rows {
		s.add(a[i], row.Bounds)
	}
	for _, form := range append(q, costs) {
		s.add(form, model.Exactly(dot(form, valuesOf(r.X))))
	}
	return s
}

// dualSystem holds the shadow prices whose signs, and those of the reduced costs, suit r.X.
func dualSystem(m *model.Model, r *uso.Result) system {
	a, q, costs := denseData(m)
	s, x := system{size: len(m.Rows)}, valuesOf(r.X)
	signs := func(value rational.Number, b model.Bounds, offset rational.Number) model.Bounds {
		mayRise, mayFall := b.Lower.Finite && b.Lower.Value.Equal(value), b.Upper.Finite && b.Upper.Value.Equal(value)
		if m.Maximize {
			mayRise, mayFall = mayFall, mayRise
		}
		return model.Bounds{Lower: model.Bound{Value: offset.Neg(), Finite: !mayFall}, Upper: model.Bound{Value: offset.Neg(), Finite: !mayRise}}
	}
	for i, row := range m.Rows {
		s.add(unit(s.size, i), signs(dot(a[i], x), row.Bounds, rational.Number{}))
	}
	for j, column := range m.Columns {
		form := make(numbers, s.size)
		for i := range form {
			form[i] = a[i][j].Neg()
		}
		s.add(form, signs(x[j], column.Bounds, costs[j].Add(dot(q[j], x))))
	}
	return s
}

// narrowed returns a basis of those combinations of the given one at which a form is 0.
func narrowed(basis []numbers, form numbers) []numbers {
	pivot := slices.IndexFunc(basis, func(v numbers) bool { return !dot(form, v).IsZero() })
	if pivot < 0 {
		return basis
	}
	rest := slices.Delete(slices.Clone(basis), pivot, pivot+1)
	for k, v := range rest {
		rest[k] = plusTimes(v, dot(form, v).Quo(dot(form, basis[pivot])).Neg(), basis[pivot])
	}
	return rest
}

func solutions(size int, forms []numbers) (basis []numbers) {
	for k := range size {
		basis = append(basis, unit(size, k))
	}
	for _, form := range forms {
		basis = narrowed(basis, form)
	}
	return basis
}

// bruteForce tries every set of tight sides. It returns the vertices and rays with a last
// number of 1 and 0, and a basis of the lines.
func (s system) bruteForce() (generators, lines []numbers) {
	last := unit(s.size+1, s.size)
	sides := append(slices.Clone(s.inequalities), last)
	lines = solutions(s.size+1, slices.Concat(s.equations, sides))
	var search func(basis, untried []numbers)
	search = func(basis, untried []numbers) {
		for k := 0; k < len(untried) && len(basis) > 1; k++ {
			if smaller := narrowed(basis, untried[k]); len(smaller) < len(basis) {
				search(smaller, untried[k+1:])
			}
		}
		for sign := int64(-1); sign <= 1 && len(basis) == 1; sign += 2 {
			v := times(rational.Int(sign), basis[0])
			if !slices.ContainsFunc(sides, func(form numbers) bool { return dot(form, v).Sign() < 0 }) {
				generators = append(generators, v)
			}
		}
	}
	search(solutions(s.size+1, slices.Concat(s.equations, lines)), sides)
	return generators, lines
}

// keyOf spells a vertex, or a ray up to its length.
func keyOf(v numbers) string {
	last := len(v) - 1
	if v[last].IsZero() {
		last = slices.IndexFunc(v, func(x rational.Number) bool { return !x.IsZero() })
	}
	var words []string
	for _, x := range v {
		words = append(words, new(big.Rat).Quo(x.Rat(), v[last].Abs().Rat()).RatString())
	}
	return strings.Join(words, " ")
}

func sortedKeys(vectors []numbers) (keys []string) {
	for _, v := range vectors {
		keys = append(keys, keyOf(v))
	}
	slices.Sort(keys)
	return keys
}
