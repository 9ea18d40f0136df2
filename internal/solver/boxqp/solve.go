package boxqp

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// ErrOutsideClass is wrapped by the errors that say why the method does not apply.
var ErrOutsideClass = errors.New("not a box QP that parametric pivoting solves")

// errBreakdown is what the theory rules out for a convex objective in exact arithmetic.
var errBreakdown = errors.New("parametric pivoting broke down")

// Options adjust [Solve].
type Options struct {
	// Exact makes every pivot in rational arithmetic. Otherwise that is only
	// done for a block on which float64 fails.
	Exact bool

	// Depth is the largest k to try: a block is accepted if leaving out any k
	// of its variables makes its comparison matrix positive semidefinite.
	// Each unit multiplies the work on a block that needs it by up to 2n.
	Depth int

	// Tentative declines a large block on which float64 fails, as if it were
	// outside the class. A general method is then quicker than exact pivots.
	Tentative bool
}

// A Solution is an answer, and a record of the work.
type Solution struct {
	// Certificate is at the level Answer. It has not been checked, and has no
	// witness of convexity.
	Certificate *certify.Certificate

	// Pivots counts the pivots in all blocks and subproblems, whether in
	// float64 or exact. With Exact, and no need of Depth, it is at most 2n.
	Pivots int

	events tally
}

// An event is a kind of step.
type event int

const (
	pivotEnter     event = iota // (5.7) a variable leaves its lower bound
	pivotLeave                  // (5.6) a free variable reaches its upper bound
	pivotCross                  // (5.9) a variable jumps from one bound to the other
	pivotSwapLower              // (5.10) it is freed, and another falls to its lower bound
	pivotSwapUpper              // (5.11) it is freed, and another rises to its upper bound
	foundRay                    // nothing stops it
	eliminated                  // Lemma 6.2 (a)
	mirrored                    // Lemma 6.2 (b)
	fixedLower                  // Algorithm III ends by (7.3)
	fixedUpper                  // by (7.4)
	foundInterior               // by (7.5), with or without a solution
	repaired                    // a face from float64 had to be corrected
	fellBack                    // and that did not help
	eventKinds
)

type tally [eventKinds]int

func (t *tally) pivots() int {
	return t[pivotEnter] + t[pivotLeave] + t[pivotCross] + t[pivotSwapLower] + t[pivotSwapUpper]
}

// A solver carries what all blocks and subproblems share.
type solver struct {
	Options
	ctx    context.Context
	events tally
}

// An outcome is an optimum of a problem, or else a ray along which its objective falls.
type outcome struct {
	rational.Vector
	isRay bool
}

// Solve answers a valid model whose objective is convex, or concave for a
// maximisation. On any other objective it ends, but its result means nothing.
func Solve(ctx context.Context, m *model.Model, opts Options) (*Solution, error) {
	if err := checkBox(m); err != nil {
		return nil, err
	}
	crossed := optimum.CrossedBounds(m)
	if crossed != nil {
		return &Solution{Certificate: crossed}, nil
	}
	s := &solver{Options: opts, ctx: ctx}
	shifted := shift(m)
	result, err := s.solve(shifted.parts(shifted.movable()), len(m.Columns), opts.Depth)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if outside, ok := errors.AsType[*outsideError](err); ok {
		return nil, outside.explain(m, opts.Depth)
	}
	if err != nil {
		return nil, err
	}
	return &Solution{Certificate: shifted.certificate(result), Pivots: s.events.pivots(), events: s.events}, nil
}

// An outsideError names a block that is outside the class.
type outsideError struct{ columns []int }

func (e *outsideError) Error() string { return ErrOutsideClass.Error() }

func (e *outsideError) explain(m *model.Model, depth int) error {
	reason := fmt.Sprintf("the comparison matrix of the %d columns that Q connects to %q is not positive semidefinite",
		len(e.columns), m.Columns[e.columns[0]].Name)
	if depth > 0 {
		reason += fmt.Sprintf(", and leaving out %d of them does not always make it so", depth)
	}
	return fmt.Errorf("%w: %s", ErrOutsideClass, reason)
}

// solve returns the outcome of independent blocks in a space of n variables.
// It looks at all blocks before it solves one, so that whether a model is
// accepted does not depend on its costs.
func (s *solver) solve(blocks []part, n, depth int) (outcome, error) {
	witnesses := make([]rational.Vector, len(blocks))
	for b, block := range blocks {
		var err error
		if witnesses[b], err = s.admit(block, depth); err != nil {
			return outcome{}, err
		}
	}
	pieces := make([]rational.Vector, len(blocks))
	for b, block := range blocks {
		var result outcome
		var err error
		if witnesses[b].Len() > 0 {
			result, err = s.solveBlock(block.problem, witnesses[b])
		} else {
			result, err = s.branch(block.problem, depth)
		}
		if err != nil {
			return outcome{}, err
		}
		if result.isRay {
			return outcome{vectors.Scatter(result.Vector, block.columns, n), true}, nil
		}
		pieces[b] = result.Vector
	}
	x, err := join(s.ctx, blocks, pieces, n)
	return outcome{Vector: x}, err
}

// solveBlock solves an irreducible problem with M̄d ≥ 0.
func (s *solver) solveBlock(p *problem, d rational.Vector) (outcome, error) {
	const (
		repairRounds = 8  // near ties take one or two; a face that needs more is simply wrong
		largeBlock   = 30 // exact pivots on fewer variables take milliseconds
	)
	if !s.Exact {
		guess, err := s.guessFace(p, d)
		if err == nil {
			var result outcome
			if result, err = s.finish(p, guess, repairRounds); err == nil {
				return result, nil
			}
		}
		if !errors.Is(err, errBreakdown) {
			return outcome{}, err
		}
		fallback.Note(s.ctx, fallback.FloatPivoting)
		if s.Tentative && p.size() > largeBlock {
			return outcome{}, fmt.Errorf("%w in float64", ErrOutsideClass)
		}
		s.events[fellBack]++
	}
	found, err := s.exactFace(p, d)
	if err != nil {
		return outcome{}, err
	}
	return s.finish(p, found, 0)
}

// join puts the pieces, one for each part, over a common denominator.
func join(ctx context.Context, parts []part, pieces []rational.Vector, n int) (rational.Vector, error) {
	x := rational.NewVector(n)
	if len(parts) == 1 {
		return vectors.Scatter(pieces[0], parts[0].columns, n), nil
	}
	var factor big.Int
	for _, piece := range pieces {
		if err := ctx.Err(); err != nil {
			return x, err
		}
		vectors.ExtendMultiple(x.Den, piece.Den)
	}
	for k, piece := range pieces {
		if piece.IsZero() {
			continue
		}
		factor.Quo(x.Den, piece.Den)
		for t, j := range parts[k].columns {
			if err := ctx.Err(); err != nil {
				return x, err
			}
			x.Num[j].Mul(&piece.Num[t], &factor)
		}
	}
	return x, nil
}
