package uso

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// VerifyOptions adjust [Verify]. The zero value uses [certify.Check].
type VerifyOptions struct {
	// Plain uses [plain.Check], the short and slow checker that is written to be read.
	Plain bool

	// Progress is as in [Options].
	Progress func(stage string)
}

// Verify returns c in its full form if it proves its claim about m. If it does
// not, the error is a [*certify.Rejection]. Verify does not change c.
//
// It first supplies what a certificate may leave out: the terms of a compact
// one, by [Expand], and a witness of convexity. Nobody need trust that work,
// since the checker is given the result and believes none of it.
func Verify(
	ctx context.Context, m *model.Model, c *certify.Certificate, options VerifyOptions,
) (*certify.Certificate, error) {
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	options.Progress("recomputing the terms")
	expanded, err := Expand(ctx, m, c)
	if err != nil {
		return nil, err
	}

	options.Progress("checking the certificate")
	full := *expanded
	if full.Convexity == nil && full.Crossed == nil && !m.IsLinear() && m.Validate() == nil {
		// Without a witness the checker eliminates exactly, which can take minutes.
		// If there is none to be found, the checker names the fault.
		full.Convexity, _ = convexity.Prove(ctx, m)
	}
	check := certify.Check
	if options.Plain {
		check = plain.Check
	}
	if err := check(ctx, m, &full); err != nil {
		return nil, cmp.Or(wrongSign(ctx, m, full, err), err)
	}
	return &full, nil
}

// wrongSign returns a rejection that names the sign of y if that is the only fault
// behind err, and otherwise nil. The checker sees only the first condition that fails.
func wrongSign(ctx context.Context, m *model.Model, c certify.Certificate, err error) error {
	hasY := func(t certify.Term) bool { return !t.Y.IsZero() }
	rejected, isRejection := errors.AsType[*certify.Rejection](err)
	if !isRejection || rejected.Direction.Len() > 0 || !slices.ContainsFunc(c.Terms, hasY) {
		return nil
	}
	c.Terms = slices.Clone(c.Terms)
	for k := range c.Terms {
		c.Terms[k].Y = vectors.Negated(c.Terms[k].Y)
	}
	if certify.Check(ctx, m, &c) != nil {
		return nil
	}
	reason := "y has the wrong sign: negate every entry, and the certificate is true"
	if m.Maximize && c.Status == certify.Optimal {
		reason += " (the terms belong to the minimisation, so their y is minus the duals that solve prints)"
	}
	return &certify.Rejection{Reason: reason}
}

// VerifyOptimum returns the result, proved to the level Answer, whose objective,
// point and duals are the given ones. They are a certificate but for its form, so
// nothing is solved. If they are not exactly optimal, the error is a [*certify.Rejection].
func VerifyOptimum(
	ctx context.Context, m *model.Model, objective rational.Number, x, duals rational.Vector,
) (*Result, error) {
	pole := certify.Term{X: rational.NewVector(len(m.Columns)), Y: rational.NewVector(len(m.Rows))}
	constant := certify.Term{X: x, Y: modelmath.SignedVector(m, duals)}
	c, err := Verify(ctx, m, &certify.Certificate{
		Status: certify.Optimal, Proves: certify.Answer, Objective: objective, Terms: []certify.Term{pole, constant},
	}, VerifyOptions{})
	if err != nil {
		return nil, err
	}
	return &Result{Status: c.Status, Proved: c.Proves, Objective: objective, X: x, Duals: duals, Certificate: c}, nil
}
