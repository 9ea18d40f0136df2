package optimum

import (
	"sync"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Problem is
//
//	minimise Costᵀx + ½xᵀQx  subject to Bounds on x and on Ax + Shift.
//
// Its entries are the columns and then the rows, as in package guide. No bounds
// are crossed. Cost and Shift may have long digits; the other data are short.
type Problem struct {
	*Matrices
	Cost, Shift rational.Vector
	Bounds      []model.Bounds
}

// Matrices are the part of a problem that related problems share, along with
// what is derived from it.
type Matrices struct {
	A *padic.Sparse // by columns, without zeros
	Q *padic.Sparse // both triangles, without zeros

	Rows    func() *padic.Sparse // Aᵀ; an answer seldom needs it
	rounded func() *rounding
	scale   func() []float64 // of the columns and rows, to bring the entries of A near 1
}

// NewMatrices wraps A and Q, which is nil for an LP.
func NewMatrices(a, q *padic.Sparse) *Matrices {
	if q == nil {
		q = sparse.Zero[rational.Number](a.Columns(), a.Columns())
	}
	m := &Matrices{A: a, Q: q, Rows: sync.OnceValue(a.Transpose)}
	m.rounded = sync.OnceValue(m.round)
	m.scale = sync.OnceValue(func() []float64 { return guide.ScalingOf(&guide.Problem{A: m.rounded().a}) })
	return m
}

// Activities returns Ax.
func (m *Matrices) Activities(x rational.Vector) rational.Vector {
	return m.someActivities(x, sparse.All(m.A.Rows))
}

func (m *Matrices) someActivities(x rational.Vector, rows []int) rational.Vector {
	support := sparse.Where(x.Len(), func(j int) bool { return x.Num[j].Sign() != 0 })
	return padic.Apply(m.A.SelectRows(rows, support), vectors.Gather(x, support))
}

// Size returns the numbers of columns and rows.
func (m *Matrices) Size() (columns, rows int) { return m.A.Columns(), m.A.Rows }

// IsLinear reports whether Q is zero.
func (m *Matrices) IsLinear() bool { return len(m.Q.Index) == 0 }

// FromModel states a model as a minimisation.
func FromModel(m *model.Model) *Problem {
	n := len(m.Columns)
	a := matrixOf(m, func(v rational.Number) rational.Number { return v })
	costs, bounds := make([]rational.Number, n), make([]model.Bounds, 0, n+len(m.Rows))
	for j := range m.Columns {
		column := &m.Columns[j]
		costs[j], bounds = modelmath.Signed(m, column.Cost), append(bounds, column.Bounds)
	}
	for i := range m.Rows {
		bounds = append(bounds, m.Rows[i].Bounds)
	}
	return &Problem{NewMatrices(a, Hessian(m)), rational.VectorOf(costs), rational.NewVector(len(m.Rows)), bounds}
}

// matrixOf returns A without zeros.
func matrixOf[T any](m *model.Model, convert func(rational.Number) T) *sparse.Matrix[T] {
	entries := 0
	for j := range m.Columns {
		entries += len(m.Columns[j].Entries)
	}
	a := sparse.New[T](len(m.Rows), len(m.Columns), entries)
	for j := range m.Columns {
		for _, e := range m.Columns[j].Entries {
			if !e.Value.IsZero() {
				a.Add(e.Row, convert(e.Value))
			}
		}
		a.EndColumn()
	}
	return a
}

// Hessian returns both triangles of the Q that is minimised, without zeros.
func Hessian(m *model.Model) *padic.Sparse {
	return sparse.Symmetric(len(m.Columns), func(add func(i, j int, value rational.Number)) {
		for k := range m.Quadratic {
			q := &m.Quadratic[k]
			if !q.Value.IsZero() {
				add(q.I, q.J, modelmath.Signed(m, q.Value))
			}
		}
	})
}
