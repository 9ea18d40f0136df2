package face

import (
	"context"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
)

// A Hull is the smallest affine space that holds a face. It rests on ranks modulo a random prime.
type Hull struct {
	*Face
	Dimension  int
	IsConstant []bool // by entry
}

// Hull finds the sides that are tight all over the face, and what those equations leave free.
func (f *Face) Hull(ctx context.Context) (*Hull, error) {
	s := newSpans(f.forms.Transpose(), f.cone)
	dimension, err := s.dropDetermined(ctx) // often that is everything, and no LP is needed
	if err == nil && dimension > 0 {
		if err = s.dropStuck(ctx); err == nil {
			dimension, err = s.dropDetermined(ctx)
		}
	}
	if err != nil {
		return nil, err
	}
	h := &Hull{f, dimension, make([]bool, len(f.bounds))}
	for entry, m := range s.places {
		h.IsConstant[entry] = m.entry == sparse.None || s.constant[m.entry].Load()
	}
	return h, nil
}

// IsAlwaysTight reports whether entry k is on one of its bounds all over the face.
func (h *Hull) IsAlwaysTight(k int) bool { return h.IsConstant[k] && !h.isLoose(k) }

// dropDetermined drops the entries that the fixed ones determine, and returns the dimension that these leave.
func (s *Spans) dropDetermined(ctx context.Context) (dimension int, err error) {
	p, n := s.p, s.p.a.Columns()
	columns := sparse.Where(n, func(j int) bool { return !s.constant[j].Load() })
	equations := sparse.Where(p.a.Rows, func(i int) bool { return s.constant[n+i].Load() })
	factors, err := padic.Factor(ctx, p.a.SelectRows(equations, columns))
	if err != nil {
		return 0, err
	}
	sample, rows := factors.KernelSample(), padic.NewForms(p.a.SelectRows(sparse.All(p.a.Rows), columns))
	found := sparse.Gather(columns, sparse.Where(len(columns), sample.IsZero))
	for i := range p.a.Rows {
		if sample.Annuls(rows, i) {
			found = append(found, n+i)
		}
	}
	s.markConstant(found)
	s.dropConstants()
	return len(columns) - factors.Rank(), nil
}

// moves returns the face as a polyhedron around its point, in the variables that are not constant,
// and the list of those. Which point that is changes nothing but the values of the bounds.
func (h *Hull) moves() (a *padic.Sparse, bounds []model.Bounds, variables []int) {
	n := h.forms.Rows
	variables = sparse.Where(n, func(j int) bool { return !h.IsConstant[j] })
	movesOf := func(k int) model.Bounds {
		if h.IsConstant[k] {
			return atZero()
		}
		return modelmath.Shifted(h.bounds[k], h.Point.At(k).Neg())
	}
	bounds = sparse.Mapped(variables, movesOf)
	all := h.forms.Transpose()
	var rows []int
	for _, i := range touched(all, variables) {
		if k := n + i; h.IsAlwaysTight(k) || !h.IsConstant[k] && h.bounds[k].Directions() != 0 {
			rows, bounds = append(rows, i), append(bounds, movesOf(k))
		}
	}
	return all.Select(rows, variables), bounds, variables
}
