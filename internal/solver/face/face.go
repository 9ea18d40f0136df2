package face

import (
	"slices"
	"strconv"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Face is a polyhedron with one of its points. Its entries are the variables
// and then some affine functions of them, and each has bounds.
type Face struct {
	Point rational.Vector // the value of each entry

	forms  *padic.Sparse // one column for the linear part of each function
	bounds []model.Bounds

	// cone holds the bounds on a direction that leads from the point into the
	// face: zero on the tight sides, and none elsewhere. So it has no long numbers.
	cone []model.Bounds
}

func newFace(forms *padic.Sparse, point rational.Vector, bounds []model.Bounds) *Face {
	return &Face{point, forms, bounds, coneAt(point, bounds)}
}

func coneAt(point rational.Vector, bounds []model.Bounds) []model.Bounds {
	cone := make([]model.Bounds, len(bounds))
	for k, b := range bounds {
		cone[k].Lower.Finite, cone[k].Upper.Finite = IsTight(point, k, b.Lower), IsTight(point, k, b.Upper)
	}
	return cone
}

// An Optimum has the value and the multiplier of each entry of a problem.
type Optimum struct {
	*optimum.Problem
	values, multipliers rational.Vector
}

// At returns the optimum of p that has the term's x and y.
func At(p *optimum.Problem, term certify.Term) Optimum {
	reducedCosts := p.ColumnMultipliers(term.X, term.Y, sparse.All(term.X.Len()))
	return Optimum{p, valuesAt(p, term.X), vectors.Concat(reducedCosts, term.Y)}
}

func valuesAt(p *optimum.Problem, x rational.Vector) rational.Vector {
	return vectors.Concat(x, p.Activities(x))
}

// Primal returns the face of the optimal x. Its entries are those of the
// problem, and then the changes in Qx, which are fixed at zero.
func Primal(o Optimum) *Face {
	forms, bounds := KeepingCurvature(o.Problem)
	for k, b := range o.Bounds {
		switch o.multipliers.Num[k].Sign() {
		case 1:
			bounds[k].Upper = b.Lower
		case -1:
			bounds[k].Lower = b.Upper
		}
	}
	return newFace(forms, vectors.Scatter(o.values, sparse.All(len(o.Bounds)), len(bounds)), bounds)
}

// KeepingCurvature returns the rows of A and the non-zero rows of Q as forms,
// and a copy of p's bounds that also fixes the rows of Q at zero.
func KeepingCurvature(p *optimum.Problem) (*padic.Sparse, []model.Bounds) {
	n := p.Q.Columns()
	curved := sparse.Where(n, func(j int) bool { return p.Q.Length(j) > 0 })
	zeros := slices.Repeat([]model.Bounds{atZero()}, len(curved))
	return p.Rows().Beside(p.Q.Select(sparse.All(n), curved)), slices.Concat(p.Bounds, zeros)
}

// Dual returns the face of the optimal y. Its entries are the multipliers of
// the rows and then those of the columns.
func Dual(o Optimum) *Face {
	signs := coneAt(o.values, o.Bounds)
	for k, tight := range signs {
		signs[k] = modelmath.MultiplierSigns(tight)
	}
	n := o.Q.Columns()
	point := rational.Vector{Num: rowsFirst(o.multipliers.Num, n), Den: o.multipliers.Den}
	return newFace(negated(o.A), point, rowsFirst(signs, n))
}

// rowsFirst reorders a list that has n columns and then the rows.
func rowsFirst[T any](list []T, n int) []T { return slices.Concat(list[n:], list[:n]) }

// Farkas returns the face of the Farkas vectors of p that use no other sides than
// y does and add up to the same contradiction. Its entries are the weights y of
// the rows, those of the columns, -Aᵀy, and the change in the contradiction.
func Farkas(p *optimum.Problem, y rational.Vector) *Face {
	n, m := p.Size()
	weights := vectors.Concat(y, padic.Apply(p.A, vectors.Negated(y)))
	signs, used := make([]model.Bounds, m+n), make([]rational.Number, m+n)
	for t, b := range rowsFirst(p.Bounds, n) {
		switch weights.Num[t].Sign() {
		case 1:
			signs[t], used[t] = Up.halfLine(), b.Lower.Value
		case -1:
			signs[t], used[t] = Down.halfLine(), b.Upper.Value
		default:
			signs[t] = atZero()
		}
	}
	// The contradiction is the weighted sum of the used bounds, which is a form in y.
	ofColumns := p.Activities(rational.VectorOf(used[m:]))
	form := sparse.New[rational.Number](m, 1, m)
	for i := range m {
		if coefficient := used[i].Sub(ofColumns.At(i)); !coefficient.IsZero() {
			form.Add(i, coefficient)
		}
	}
	form.EndColumn()
	return newFace(negated(p.A).Beside(form), vectors.Concat(weights, rational.NewVector(1)), append(signs, atZero()))
}

// ModelOf returns the model that has the matrix a and no objective. The bounds
// are those of its columns and then of its rows, and the names are numerals.
func ModelOf(a *padic.Sparse, bounds []model.Bounds) *model.Model {
	entries := make([]model.Entry, len(a.Index))
	for t, i := range a.Index {
		entries[t] = model.Entry{Row: int(i), Value: a.Value[t]}
	}
	m := &model.Model{Columns: make([]model.Column, a.Columns()), Rows: make([]model.Row, a.Rows)}
	for j := range m.Columns {
		m.Columns[j] = model.Column{Name: strconv.Itoa(j), Bounds: bounds[j], Entries: entries[a.Start[j]:a.Start[j+1]]}
	}
	for i := range m.Rows {
		m.Rows[i] = model.Row{Name: strconv.Itoa(i), Bounds: bounds[len(m.Columns)+i]}
	}
	return m
}

func negated(a *padic.Sparse) *padic.Sparse {
	return sparse.Map(a, func(_, _ int, v rational.Number) rational.Number { return v.Neg() })
}
