package analysis

import (
	"context"
	"errors"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/face"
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

func (pm *provedModel) primalUniqueness(ctx context.Context) (*Uniqueness, error) {
	known := pm.proof.Constant()
	x, err := otherPoint(ctx, face.Primal(face.At(pm.problem, known)), known.X.Len())
	if err == nil && x.Len() > 0 {
		err = pm.checkOptimum(ctx, certify.Term{X: x, Y: known.Y})
	}
	if err != nil {
		return nil, err
	}
	return &Uniqueness{Unique: x.Len() == 0, Other: x}, nil
}

func (pm *provedModel) dualUniqueness(ctx context.Context) (*Uniqueness, error) {
	known := pm.proof.Constant()
	y, err := otherPoint(ctx, face.Dual(face.At(pm.problem, known)), known.Y.Len())
	if err == nil && y.Len() > 0 {
		err = pm.checkOptimum(ctx, certify.Term{X: known.X, Y: y})
	}
	if err != nil {
		return nil, err
	}
	if pm.model.Maximize {
		y = vectors.Negated(y) // shadow prices are in the model's own sense
	}
	return &Uniqueness{Unique: y.Len() == 0, Other: y}, nil
}

// otherPoint returns a second point of a face in n variables, or an empty vector if there is none.
func otherPoint(ctx context.Context, f *face.Face, n int) (point rational.Vector, err error) {
	d, err := f.Line(ctx)
	if err != nil {
		return point, err
	}
	if d.Len() == 0 {
		lp, variables := f.EdgeLP()
		if lp == nil {
			return point, nil
		}
		r, err := answerOf(ctx, lp)
		if err != nil || r.Status != certify.Unbounded {
			return point, err
		}
		d = vectors.Scatter(r.Ray, variables, n)
	}
	point, _ = f.Walk(ctx, d)
	return point, ctx.Err()
}

// checkOptimum has certify accept a witness of the optimal value.
func (pm *provedModel) checkOptimum(ctx context.Context, optimum certify.Term) error {
	return certify.Check(ctx, pm.model, &certify.Certificate{
		Status: pm.proof.Status, Proves: certify.Answer, Objective: pm.proof.Objective,
		Terms: []certify.Term{pm.proof.Pole(), optimum}, Convexity: pm.proof.Convexity,
	})
}
