package levels

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/optimum"
)

// termBytes is the memory, for each column and row, of the faces and vectors of one power.
const termBytes = 250

// Series goes on from an answer to the goal, Shortest or Sink, and returns its
// certificate. On the way to the sink it may pass one for Shortest to interim.
func (s *Search) Series(
	ctx context.Context, answer *certify.Certificate, goal certify.Level, interim func(*certify.Certificate),
) (*certify.Certificate, error) {
	d := undecided(s.problem.Bounds)
	pole, level, err := s.pole(ctx, d)
	if err != nil {
		return nil, err
	}
	terms, live := []certify.Term{pole}, wholeOf(s.problem.Matrices, s.basis)
	var breakable decisions // the last that were found to have a tie that breaks
	// Every tie that ever breaks has broken by the power 2|J| - 1.
	for power := 0; power <= 2*len(d)+1; power++ {
		s.progress(fmt.Sprintf("finding the term of power %d, with %d columns and rows undecided", power, d.ties()))
		if err := machine.Reserve(ctx, termBytes*float64(len(d))); err != nil {
			return nil, err
		}
		point, err := s.anyOptimum(ctx, live, level, power, d.ties())
		if err != nil {
			return nil, err
		}
		if power == 1 {
			shortest := seriesCertificate(answer, certify.Shortest, terms, live.widen(point.X, point.Y))
			if goal == certify.Shortest {
				return shortest, nil
			}
			interim(shortest)
		}
		term, err := shortestOptimum(ctx, level, point, s.guide)
		if err != nil {
			return nil, err
		}
		live.decide(d, level, term)
		terms = append(terms, live.widen(term.X, term.Y))
		live.narrow(d)
		level = live.after(terms[len(terms)-1], d)
		// The verdict on the ties changes only with them.
		if goal == certify.Shortest || power > 0 && slices.Equal(d, breakable) {
			continue
		}
		breakable = slices.Clone(d)
		permanent, err := tiesArePermanent(ctx, s.problem, d)
		if err != nil {
			return nil, err
		}
		if permanent {
			return s.close(ctx, answer, terms, live, d)
		}
	}
	return nil, optimum.ErrStuck
}

// After a repair, and after the first projections, the last basis is far from the next
// optimum. With this many columns and rows, a start from nothing is then the quicker.
const worthStartingAfresh = 5000

// anyOptimum solves the problem of one power, as a rule from the basis of the last.
func (s *Search) anyOptimum(
	ctx context.Context, live *part, level *optimum.Problem, power, ties int,
) (*optimum.Point, error) {
	if power == 0 && s.optimum != nil {
		known := s.optimum
		s.optimum = nil // its readings are large, and needed only once
		return known, nil
	}
	start := live.basis
	// A repair's basis ignores the objective, which matters unless the repair has decided most sides.
	const fewTies = 0.25
	isFar := power == 0 && float64(ties) > fewTies*float64(len(start)) || power == 1 && level.IsLinear()
	if isFar && len(start) >= worthStartingAfresh {
		start = nil
	}
	point, err := level.Optimize(ctx, s.guide, start)
	if err == nil {
		live.basis = point.Basis
	}
	return point, err
}

// close returns the sink's certificate. Its last term need only solve its equations.
func (s *Search) close(
	ctx context.Context, answer *certify.Certificate, terms []certify.Term, live *part, d decisions,
) (*certify.Certificate, error) {
	s.progress("closing the series")
	last, err := s.overNextDenominator(ctx, terms, d)
	if err != nil {
		return nil, err
	}
	witness, err := live.after(last, d).Solve(ctx, live.decided(d).activeSet())
	if err != nil {
		return nil, err
	}
	terms = slices.Concat(terms[:len(terms)-1], []certify.Term{last})
	sink := seriesCertificate(answer, certify.Sink, terms, live.widen(witness.X, witness.Y))
	sink.Sink = d.vertex(s.problem.Bounds, len(s.model.Columns))
	return sink, nil
}

// overNextDenominator returns the last term, perhaps over a longer denominator.
//
// To find the next term, and again to check it, each number of this one is
// multiplied by what its denominator lacks of the next. With a hundred thousand
// digits that takes nearly all the time. But if term 0 alone solves the sink's
// equations, the next denominator is its own squared, and the equations give the
// products in linear time.
func (s *Search) overNextDenominator(ctx context.Context, terms []certify.Term, d decisions) (certify.Term, error) {
	const longBits = 100_000 // from here the products take longer than solving the equations again
	last := terms[len(terms)-1]
	if s.status != certify.Optimal || len(terms) != 2 || last.X.Den.BitLen() < longBits {
		return last, nil
	}
	point, err := s.problem.SolveOver(ctx, d.activeSet(), new(big.Int).Mul(last.X.Den, last.X.Den))
	if err != nil || point == nil {
		return last, err
	}
	return certify.Term{X: point.X, Y: point.Y}, nil
}

func seriesCertificate(
	answer *certify.Certificate, proves certify.Level, terms []certify.Term, witness certify.Term,
) *certify.Certificate {
	return &certify.Certificate{
		Status: answer.Status, Proves: proves, Objective: answer.Objective,
		Terms: append(slices.Clip(terms), witness),
	}
}

// pole finds the term of power -1, records what it decides, and returns it with
// the problem for the term of power 0.
func (s *Search) pole(ctx context.Context, d decisions) (certify.Term, *optimum.Problem, error) {
	p, pole := s.problem, s.zero
	if s.status == certify.Optimal {
		return pole, p, nil
	}
	s.progress("finding the smallest repair")
	hasRay := s.status == certify.Unbounded
	if s.status == certify.Infeasible {
		var err error
		pole.Y, s.basis, err = s.shortestShift(ctx)
		if err != nil {
			return pole, nil, err
		}
		ray, err := improvingRay(ctx, p, s.guide)
		if err != nil {
			return pole, nil, err
		}
		hasRay = !ray.IsZero()
	}
	if hasRay {
		costChange, err := shortestCostChange(ctx, p, s.guide)
		if err != nil {
			return pole, nil, err
		}
		pole.X = costChange
	}
	zero := s.zero
	homogeneous := &optimum.Problem{Matrices: p.Matrices, Cost: zero.X, Shift: zero.Y, Bounds: d.conditions(nil)}
	d.decide(readTies(homogeneous, pole, d))
	repaired := &optimum.Problem{
		Matrices: p.Matrices, Cost: vectors.Sum(p.Cost, pole.X), Shift: pole.Y, Bounds: d.conditions(p.Bounds),
	}
	return pole, repaired, nil
}

// readTies takes a term's readings at the entries that are still tied.
func readTies(level *optimum.Problem, term certify.Term, d decisions) optimum.Readings {
	n, m := level.Size()
	r := optimum.NewReadings(n + m)
	var columns, rows []int
	for _, k := range sparse.Where(n+m, func(k int) bool { return d[k].tied != 0 }) {
		if k < n {
			r.ReadValue(k, level.Bounds[k], term.X, k)
			if r.TightSides(k) != 0 {
				columns = append(columns, k)
			}
			continue
		}
		r.Multiplier[k] = optimum.Reading(term.Y, k-n)
		if r.Multiplier[k] == 0 {
			rows = append(rows, k-n)
		}
	}
	level.ReadLines(r, term.X, term.Y, columns, rows)
	return r
}
