package analysis

import (
	"context"
	"errors"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Uniqueness says whether an optimal x, or the duals, are the only ones.
type Uniqueness struct {
	// Unique rests on two exact facts about the tight sides, and is not
	// certified: they have full rank, and no optimal direction leaves any.
	Unique bool

	// Other, unless Unique, is a second optimum that certify has accepted.
	Other rational.Vector
}

// CheckUniqueness says whether r.X and r.Duals are the only optimal ones. The
// result r must be an optimum of m, at any level.
func CheckUniqueness(ctx context.Context, m *model.Model, r *uso.Result) (x, duals *Uniqueness, err error) {
	if r == nil || r.Certificate == nil || r.Certificate.Status != certify.Optimal || len(r.Certificate.Terms) < 2 {
		return nil, nil, errors.New("uniqueness is a question about an optimum, and the result has none")
	}
	if err = m.Validate(); err != nil {
		return nil, nil, err
	}
	pm := newProvedModel(m, r.Certificate)
	err = pm.checkOptimum(ctx, pm.proof.Constant())
	if err == nil {
		x, err = pm.primalUniqueness(ctx)
	}
	if err == nil {
		duals, err = pm.dualUniqueness(ctx)
	}
	return x, duals, causeOf(ctx, err)
}

// primalUniqueness searches the optimal set: the feasible points that have the
// same Qx as the optimum and lie on every side that has a multiplier.
func (pm *provedModel) primalUniqueness(ctx context.Context) (*Uniqueness, error) {
	p, at := pm.problem, pm.read(0)
	bounds := slices.Clone(p.Bounds)
	for k, b := range bounds {
		switch at.multiplier.Num[k].Sign() {
		case 1:
			bounds[k].Upper = b.Lower
		case -1:
			bounds[k].Lower = b.Upper
		}
	}
	// The change in Qx counts as further entries, fixed at zero.
	n := p.Q.Columns()
	bounds = append(bounds, slices.Repeat([]model.Bounds{model.Exactly(rational.Number{})}, n)...)
	value := vectors.Concat(at.value, rational.NewVector(n))

	x, found, err := newFace(p.Rows.Beside(p.Q), value, bounds).otherPoint(ctx)
	if err == nil && found {
		err = pm.checkOptimum(ctx, certify.Term{X: x, Y: pm.proof.Constant().Y})
	}
	if err != nil {
		return nil, err
	}
	return &Uniqueness{Unique: !found, Other: x}, nil
}

// dualUniqueness searches the y whose multipliers act only on the sides that
// are tight at the optimum, with the right signs.
func (pm *provedModel) dualUniqueness(ctx context.Context) (*Uniqueness, error) {
	at := pm.read(0)
	signs := make([]model.Bounds, len(pm.problem.Bounds))
	for k, b := range pm.problem.Bounds {
		signs[k].Upper.Finite = !isTight(at.value, k, b.Lower)
		signs[k].Lower.Finite = !isTight(at.value, k, b.Upper)
	}
	n := len(pm.model.Columns)
	value := vectors.Concat(vectors.Slice(at.multiplier, n, len(signs)), vectors.Slice(at.multiplier, 0, n))

	y, found, err := newFace(negated(pm.problem.A), value, slices.Concat(signs[n:], signs[:n])).otherPoint(ctx)
	if err == nil && found {
		err = pm.checkOptimum(ctx, certify.Term{X: pm.proof.Constant().X, Y: y})
	}
	if err != nil {
		return nil, err
	}
	if pm.model.Maximize {
		y = vectors.Negated(y) // shadow prices are in the model's own sense
	}
	return &Uniqueness{Unique: !found, Other: y}, nil
}

func negated(a *padic.Sparse) *padic.Sparse {
	return sparse.Map(a, func(_, _ int, v rational.Number) rational.Number { return v.Neg() })
}

// checkOptimum has certify accept a witness of the optimal value.
func (pm *provedModel) checkOptimum(ctx context.Context, optimum certify.Term) error {
	return certify.Check(ctx, pm.model, &certify.Certificate{
		Status: pm.proof.Status, Proves: certify.Answer, Objective: pm.proof.Objective,
		Terms: []certify.Term{pm.proof.Pole(), optimum}, Convexity: pm.proof.Convexity,
	})
}
