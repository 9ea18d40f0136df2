package levels

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A face is a polyhedron with one known point. It has bounds on its variables
// and then on its forms, each of which has an offset added.
type face struct {
	known      rational.Vector
	forms      *padic.Sparse
	offsets    func(forms []int) rational.Vector
	bounds     []model.Bounds
	holders    *padic.Sparse           // the transpose of forms
	tight      []model.Sides           // like bounds: those that the known point is on
	invariants *padic.Sparse           // more forms, which keep their value at the known point; may be nil
	isCurved   func(variable int) bool // it is in an invariant
}

// A projection is what is left to decide of the point of a face that is nearest to the origin.
type projection struct {
	*face
	moving                   []int // variables; none if the known point is the nearest
	equalities, inequalities []int // forms
}

// projection finds what can change on the face.
//
// Most variables are usually constant on a face, because its equations say so.
// A random solution of the homogeneous equations shows which, and only the
// others, with the inequalities that they can change, make up a QP.
func (f *face) projection(ctx context.Context) (projection, error) {
	n := f.known.Len()
	open := f.shrink()
	if vectors.Gather(f.known, open).IsZero() {
		return projection{face: f}, nil
	}
	equalities := sparse.Where(f.forms.Columns(), func(i int) bool { return f.bounds[n+i].IsFixed() })
	moving, inequalities, err := f.whatMoves(ctx, open, equalities)
	if err != nil || vectors.Gather(f.known, moving).IsZero() {
		return projection{face: f}, err
	}
	return projection{f, moving, equalities, inequalities}, nil
}

// choices counts the moving variables and the forms that may or may not end on a bound.
func (p projection) choices() int {
	count := len(p.inequalities)
	for _, j := range p.moving {
		if p.bounds[j].Directions() != 0 {
			count++
		}
	}
	return count
}

// shortest returns the point of the face that is nearest to the origin.
func (p projection) shortest(ctx context.Context, g optimum.Guide) (rational.Vector, error) {
	if len(p.moving) == 0 {
		return p.known, nil
	}
	constant := rational.Vector{Num: slices.Clone(p.known.Num), Den: p.known.Den}
	for _, j := range p.moving {
		constant.Num[j] = big.Int{}
	}
	constant = vectors.Reduced(ctx, constant)
	x, err := nearestPoint(ctx, p.polyhedron(ctx, constant, p.moving, p.equalities, p.inequalities), g)
	if err != nil {
		return rational.Vector{}, err
	}
	return vectors.Sum(constant, vectors.Scatter(x, p.moving, p.known.Len())), nil
}

// whatMoves returns those open variables, and the inequalities, that the
// equations leave free to change.
func (f *face) whatMoves(ctx context.Context, open, equalities []int) (variables, inequalities []int, err error) {
	factors, err := padic.Factor(ctx, f.equations(open, equalities))
	if err != nil || factors.Rank() == len(open) {
		return nil, nil, err
	}
	kernel := factors.KernelSample()
	for t, j := range open {
		if !kernel.IsZero(t) {
			variables = append(variables, j)
		}
	}
	formBounds := f.bounds[f.known.Len():]
	candidates := sparse.Where(len(formBounds), func(i int) bool { return formBounds[i].Directions() != 0 })
	forms := padic.NewForms(f.forms.Select(open, candidates))
	for t, i := range candidates {
		if !kernel.Annuls(forms, t) {
			inequalities = append(inequalities, i)
		}
	}
	return variables, inequalities, nil
}

// equations returns the listed forms and then the invariants, in the listed variables.
func (f *face) equations(variables, equalities []int) *padic.Sparse {
	a := f.forms.Select(variables, equalities)
	if f.invariants == nil {
		return a
	}
	return a.Beside(f.invariants.Select(variables, sparse.All(f.invariants.Columns())))
}

// polyhedron returns the face in the moving variables, with those of the given forms that hold any.
func (f *face) polyhedron(
	ctx context.Context, constant rational.Vector, moving, equalities, inequalities []int,
) polyhedron {
	n, place := f.known.Len(), sparse.Places(moving, f.known.Len())
	forms := inequalities
	for _, i := range equalities {
		variables, _ := f.forms.Column(i)
		if slices.ContainsFunc(variables, func(j int32) bool { return place[j] >= 0 }) {
			forms = append(forms, i)
		}
	}
	p := polyhedron{
		Forms:  f.forms.Select(moving, forms),
		Shift:  vectors.Sum(padic.ApplySome(f.forms, constant, forms), f.offsets(forms)),
		Bounds: slices.Concat(sparse.Gather(f.bounds, moving), sparse.Gather(f.bounds[n:], forms)),
	}
	if f.invariants != nil {
		kept := f.invariants.Select(moving, sparse.All(f.invariants.Columns()))
		held := sparse.Where(kept.Columns(), func(i int) bool { return kept.Length(i) > 0 })
		kept = kept.Select(sparse.All(len(moving)), held)
		p.Forms = p.Forms.Beside(kept)
		p.Shift = vectors.Concat(p.Shift, vectors.Negated(padic.Apply(kept, vectors.Gather(f.known, moving))))
		p.Bounds = append(p.Bounds, slices.Repeat([]model.Bounds{model.Exactly(rational.Number{})}, kept.Columns())...)
	}
	p.Shift = vectors.Reduced(ctx, p.Shift)
	return p
}
