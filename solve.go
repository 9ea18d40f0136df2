package uso

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
)

// Solve proves the answer of m to at least the level that the options ask for.
// An infeasible or unbounded model is an answer, not an error.
//
// If ctx ends first, Solve returns its cause together with the result of the
// highest level proved so far, or nil if there is none. In that case, with
// [Options.SeekBound], the error may be a [*BoundError]. It stops in the same way, with an
// error that is a [context.Canceled], if a factor would not fit in the machine's
// memory. All its work has stopped when it returns. A model that is refused
// gives a [*NonConvexError], or an error that wraps [ErrMethod] or
// [model.ErrInvalid]. Any other error means bad options or a search that failed.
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
	ctx, release := machine.WithLimit(ctx, 0)
	defer release()
	ctx, fallbacks := fallback.Record(ctx)
	s := &solver{model: m, Options: options, fallbacks: fallbacks, bounder: newBounder(m, options.SeekBound)}
	err := s.solve(ctx)
	if bounded := s.bounder.end(); err != nil && ctx.Err() != nil {
		if err = context.Cause(ctx); s.proved == nil && bounded != nil {
			bounded.error, err = err, bounded
		}
	}
	if s.proved == nil {
		return nil, err
	}
	r, rejected := s.result(context.WithoutCancel(ctx)) // what was proved before a stop is still reported
	return r, cmp.Or(rejected, err)
}

// A solver is one call of Solve.
type solver struct {
	Options
	model     *model.Model
	guide     optimum.Guide // nil stands for the one that Method names
	convexity *certify.Convexity
	isConvex  bool // convexity has been proved

	proved      *certify.Certificate // the best that certify has accepted
	basis       guide.Basis          // of the answer, if a guide found it
	evaluations int
	iterations  int
	pivots      int
	fallbacks   *fallback.List
	bounder     *bounder // may be nil
}

func (s *solver) solve(ctx context.Context) error {
	if err := s.checkMethod(); err != nil {
		return err
	}
	if s.wantsPivoting() {
		if err := s.pivotBox(ctx); err != nil || s.proved != nil && s.Prove == certify.Answer {
			return err
		}
	}
	crossed := optimum.CrossedBounds(s.model)
	if crossed != nil || s.Method == Seesaw || s.Method == LeastIndex {
		if err := s.proveConvexity(ctx); err != nil {
			return err
		}
		if crossed != nil {
			return s.accept(ctx, crossed)
		}
		return s.walk(ctx, s.Method)
	}
	err := s.climb(ctx)
	if fastPathFailed(err) && ctx.Err() == nil {
		// A rank may have been misjudged, if the prime divides a minor.
		fallback.Note(ctx, fallback.FreshPrime)
		err = s.climb(padic.WithFreshPrime(ctx))
	}
	if fastPathFailed(err) && ctx.Err() == nil {
		fallback.Note(ctx, fallback.CubeSearch)
		return s.walk(ctx, LeastIndex)
	}
	return err
}

// fastPathFailed reports whether err leaves hope for another route.
func fastPathFailed(err error) bool {
	_, rejected := errors.AsType[*certify.Rejection](err)
	return rejected || errors.Is(err, optimum.ErrStuck)
}

// climb takes the fast path: first to an answer, then along the series.
func (s *solver) climb(ctx context.Context) error {
	if err := s.reserveCopy(ctx); err != nil {
		return err
	}
	search := levels.New(s.model, s.chosenGuide(), s.Progress)
	if s.bounder != nil {
		search.Guessed = s.bounder.guessed
	}
	answer, err := s.answer(ctx, search)
	if err != nil || s.Prove == certify.Answer {
		return err
	}
	// An interim certificate is only needed if the work is cut short, so it is
	// checked on the side.
	var interim background
	final, err := search.Series(ctx, answer, s.Prove, func(c *certify.Certificate) { interim.check(ctx, s, c) })
	if err == nil {
		err = s.accept(ctx, final)
	}
	s.keep(interim.stop())
	return err
}

// answer returns an accepted certificate of the level Answer, which the search can go on from.
func (s *solver) answer(ctx context.Context, search *levels.Search) (*certify.Certificate, error) {
	if s.proved != nil && s.wantsPivoting() {
		return s.proved, search.Adopt(ctx, s.proved)
	}
	var answer *certify.Certificate
	err := s.withConvexity(ctx, func(ctx context.Context) (err error) {
		answer, err = search.Answer(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	s.basis, s.iterations = search.Basis(), search.Iterations
	return answer, s.accept(ctx, answer)
}

// accept has a certificate checked, and keeps it if it is the best so far.
func (s *solver) accept(ctx context.Context, c *certify.Certificate) error {
	s.Progress("checking the certificate")
	if err := s.check(ctx, c); err != nil {
		return err
	}
	isFirst := s.proved == nil
	if s.bounder != nil {
		s.bounder.stop()
	}
	s.keep(c)
	if s.Answered == nil || !isFirst || c.Proves >= s.Prove || c.Crossed != nil {
		return nil
	}
	r, err := s.result(ctx)
	if err == nil {
		s.Answered(r)
	}
	return err
}

func (s *solver) check(ctx context.Context, c *certify.Certificate) error {
	if c.Crossed == nil {
		c.Convexity = s.convexity
	}
	if err := s.reserveCopy(ctx); err != nil {
		return err
	}
	return certify.Check(ctx, s.model, c)
}

// reserveCopy makes sure of the memory for the model in another form, as the search and the checker each make one.
func (s *solver) reserveCopy(ctx context.Context) error {
	const bytesPerLine, bytesPerEntry = 150, 80 // for each column or row and each non-zero, with short numbers
	m := s.model
	entries := 2 * len(m.Quadratic)
	for j := range m.Columns {
		entries += len(m.Columns[j].Entries)
	}
	return machine.Reserve(ctx, float64(bytesPerLine*(len(m.Columns)+len(m.Rows))+bytesPerEntry*entries))
}

func (s *solver) keep(c *certify.Certificate) {
	if c != nil && (s.proved == nil || c.Proves > s.proved.Proves) {
		s.proved = c
	}
}

// interimDelay spares the check of an interim certificate when the final one follows soon.
const interimDelay = 250 * time.Millisecond

// A background is one certificate being checked while other work goes on.
type background struct {
	cancel   context.CancelFunc
	accepted chan *certify.Certificate
}

func (b *background) check(ctx context.Context, s *solver, c *certify.Certificate) {
	ctx, b.cancel = machine.Aside(ctx)
	b.accepted = make(chan *certify.Certificate, 1)
	go func() {
		defer close(b.accepted)
		select {
		case <-time.After(interimDelay):
		case <-ctx.Done():
			return
		}
		if s.check(ctx, c) == nil {
			b.accepted <- c
		}
	}()
}

// stop returns the certificate if it has been accepted by now.
func (b *background) stop() *certify.Certificate {
	if b.cancel == nil {
		return nil
	}
	b.cancel()
	return <-b.accepted
}
