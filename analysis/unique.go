package analysis

import (
	"context"
	"errors"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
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
		x, err = pm.uniqueness(ctx, false)
	}
	if err == nil {
		duals, err = pm.uniqueness(ctx, true)
	}
	return x, duals, causeOf(ctx, err)
}

// uniqueness looks for other optimal duals, or else for another optimal x.
func (pm *provedModel) uniqueness(ctx context.Context, ofDuals bool) (*Uniqueness, error) {
	optimum := pm.proof.Constant()
	describe, varied := face.Primal, &optimum.X
	if ofDuals {
		describe, varied = face.Dual, &optimum.Y
	}
	other, err := otherPoint(ctx, describe(face.At(pm.problem, optimum)), varied.Len())
	if err == nil && other.Len() > 0 {
		*varied = other
		err = pm.checkOptimum(ctx, optimum)
	}
	if err != nil {
		return nil, err
	}
	if ofDuals {
		other = modelmath.SignedVector(pm.model, other)
	}
	return &Uniqueness{Unique: other.Len() == 0, Other: other}, nil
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
