package uso

import (
	"cmp"
	"context"
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// Solve proves the answer of m to at least the level that the options ask for.
// An infeasible or unbounded model is an answer, not an error.
//
// If ctx ends first, Solve returns its cause together with the result of the
// highest level proved so far, or nil if there is none. Other errors are a
// [*NonConvexError], or wrap [ErrMethod] or [model.ErrInvalid].
//
// Solve does not change m, and may be called from many goroutines at once. It
// uses up to GOMAXPROCS processors.
func Solve(ctx context.Context, m *model.Model, options Options) (*Result, error) {
	options.Prove, options.Method = cmp.Or(options.Prove, certify.Sink), cmp.Or(options.Method, Auto)
	if options.Prove < certify.Answer || options.Prove > certify.Sink {
		return nil, fmt.Errorf("there is no proof level %d", options.Prove)
	}
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	if err := m.Validate(); err != nil {
		return nil, err
	}
	s := &solver{model: m, Options: options}
	return s.result(ctx, s.solve(ctx))
}

// A solver is one call of Solve.
type solver struct {
	Options
	model     *model.Model
	convexity *certify.Convexity

	proved      *certify.Certificate // the best that certify has accepted
	evaluations int
	pivots      int
}

func (s *solver) solve(ctx context.Context) error {
	if err := s.checkMethod(); err != nil {
		return err
	}
	if err := s.proveConvexity(ctx); err != nil {
		return err
	}
	if err := s.pivotBox(ctx); err != nil || s.proved != nil && s.Prove == certify.Answer {
		return err
	}
	if crossed := certify.CrossedBounds(s.model); crossed != nil {
		return s.accept(ctx, crossed)
	}
	if s.Method != Seesaw {
		s.Method = LeastIndex
	}
	return s.walk(ctx, s.Method)
}

// accept has a certificate checked, and keeps it if it is the best so far.
func (s *solver) accept(ctx context.Context, c *certify.Certificate) error {
	s.Progress("checking the certificate")
	err := s.check(ctx, c)
	if err == nil {
		s.keep(c)
	}
	return err
}

func (s *solver) check(ctx context.Context, c *certify.Certificate) error {
	if c.Crossed == nil {
		c.Convexity = s.convexity
	}
	return certify.Check(ctx, s.model, c)
}

func (s *solver) keep(c *certify.Certificate) {
	if c != nil && (s.proved == nil || c.Proves > s.proved.Proves) {
		s.proved = c
	}
}
