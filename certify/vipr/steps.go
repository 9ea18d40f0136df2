package vipr

// The rules by which a constraint follows from earlier ones.

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

func (c *checker) checkStep(ctx context.Context, s *step, total *sum) error {
	if s.linear(); s.err != nil {
		return s.err
	}
	var err error
	switch s.reason {
	case assumed:
	case cutoff:
		err = c.checkCutoff(s)
	case unsplit:
		err = c.checkUnsplit(s)
	default:
		err = c.checkSum(ctx, s, total)
	}
	if err == nil && len(s.assumptions) == 0 {
		c.noteConclusion(s.constraint)
	}
	return err
}

// shortfall says why "left (sense) right" does not give "left (wanted) bound", or returns nil.
func shortfall(s sense, right rational.Number, wanted sense, bound rational.Number) error {
	if s != equal && s != wanted {
		return faultf("its reason gives the relation %s, and not %s", s, wanted)
	}
	if order := right.Cmp(bound); order != 0 && order != int(wanted) {
		return faultf("its reason gives the right-hand side %s, which misses %s by %s",
			brief(right), brief(bound), brief(right.Sub(bound).Abs()))
	}
	return nil
}

// isAbsurd reports whether the constraint has no variable, and is false.
func (c *constraint) isAbsurd() bool {
	l := c.linear()
	return len(l.variables) == 0 && isAbsurd(c.sense, l.rhs.Sign())
}

func isAbsurd(s sense, right int) bool { return right != 0 && right != -int(s) }

// checkCutoff allows a bound on the objective that every point meets which is better than the best solution.
func (c *checker) checkCutoff(s *step) error {
	switch {
	case !c.best.Finite:
		return fault("it rests on a solution, but the proof lists none")
	case !s.linear().hasLeftOf(c.objective):
		return fault("it rests on a solution, but does not bound the objective")
	}
	bound := c.best.Value
	if c.isIntegral(c.objective) {
		bound = bound.Add(rational.Int(int64(c.improving)))
	}
	return shortfall(c.improving, bound, s.sense, s.linear().right())
}

// isIntegral reports whether the left-hand side is a whole number at every feasible point.
func (c *checker) isIntegral(l *linear) bool {
	for k, j := range l.variables {
		if !c.isInteger[j] || !l.at(k).IsInt() {
			return false
		}
	}
	return true
}

// checkUnsplit allows what holds on both branches, of which every integer point is on one.
func (c *checker) checkUnsplit(s *step) error {
	for _, known := range [...]term{s.terms[0], s.terms[2]} {
		if known.isAbsurd() {
			continue
		}
		if !known.linear().hasLeftOf(s.linear()) {
			return faultf("its left-hand side is not that of %.60s", known.name)
		}
		if err := shortfall(known.sense, known.linear().right(), s.sense, s.linear().right()); err != nil {
			return err
		}
	}
	down, up := s.terms[1], s.terms[3]
	if down.sense == atLeast {
		down, up = up, down
	}
	below, above := down.linear(), up.linear()
	if down.sense != atMost || up.sense != atLeast || !below.hasLeftOf(above) || !c.isIntegral(below) ||
		!below.right().IsInt() || !above.right().Equal(below.right().Add(rational.Int(1))) {
		return faultf("%.60s and %.60s are not the two branches on an integer", down.name, up.name)
	}
	return nil
}

// checkSum allows what a weighted sum of constraints gives, perhaps rounded, or with bounds that make up for errors.
func (c *checker) checkSum(ctx context.Context, s *step, total *sum) (err error) {
	terms := s.terms[s.localBounds:]
	if s.reason == incomplete {
		if terms, err = c.guessWeights(ctx, s); err != nil {
			return err
		}
	}
	claim := s.linear()
	if err := total.set(ctx, terms, claim.den); err != nil {
		return err
	}
	if total.isAbsurd() {
		return nil
	}
	if total.sense != equal && total.sense != s.sense {
		return faultf("its reason gives the relation %s, and not %s", total.sense, s.sense)
	}
	// What is left is the sum less the claim. The sum's own right-hand side is kept.
	total.subtractLeft(claim)
	right := new(big.Rat).SetInt(&total.rhs)
	for _, j := range total.touched {
		surplus := &total.left[j]
		if surplus.Sign() == 0 {
			continue
		}
		if s.reason != weak || s.sense == equal {
			return faultf("in its reason, the coefficient of %.60s is off by %s", c.variables[j], brief(total.number(surplus)))
		}
		// To take the surplus out of a sum that is at least something takes an upper bound, if it is positive.
		bound := c.boundFor(s, j, -s.sense*sense(surplus.Sign()))
		if bound == nil {
			return faultf("the coefficient of %.60s is off by %s, and no bound makes up for that", c.variables[j], brief(total.number(surplus)))
		}
		total.scratch.SetInt(surplus)
		right.Sub(right, total.scratch.Mul(&total.scratch, bound))
	}
	given := rational.FromFraction(right.Num(), new(big.Int).Mul(right.Denom(), &total.den))
	if s.reason == rounded && s.sense != equal {
		if !c.isIntegral(claim) {
			return fault("it is rounded, but its left-hand side need not be a whole number")
		}
		given = roundedToward(s.sense, given)
	}
	if len(claim.variables) == 0 && isAbsurd(s.sense, given.Sign()) {
		return nil
	}
	return shortfall(total.sense, given, s.sense, claim.right())
}

func roundedToward(s sense, x rational.Number) rational.Number {
	floor := new(big.Int).Div(x.Num(new(big.Int)), x.Den(new(big.Int)))
	if s == atLeast && !x.IsInt() {
		floor.Add(floor, one)
	}
	return rational.FromFraction(floor, one)
}

// A knownBound is the tightest on one side of a variable, from the constraint with its index on.
type knownBound struct {
	value   *big.Rat
	index   int
	earlier *knownBound
}

// boundOn returns the lower (atLeast) or the upper bound that a constraint puts on variable j, or nil.
// SCIP rounds the bounds of an integer without deriving that.
func (c *checker) boundOn(known *constraint, j int32, side sense) *big.Rat {
	l := known.linear()
	if len(l.variables) != 1 || l.variables[0] != j || known.sense.of(l.left[0].Sign()) == -int(side) {
		return nil
	}
	bound := rational.FromFraction(&l.rhs, &l.left[0])
	if c.isInteger[j] {
		bound = roundedToward(side, bound)
	}
	return bound.Rat()
}

var bothSides = [2]sense{atLeast, atMost}

// noteBound records a constraint without assumptions, if it is the tightest bound so far.
func (c *checker) noteBound(known *constraint) {
	variables := known.linear().variables
	if len(variables) != 1 {
		return
	}
	for k, side := range bothSides {
		place := &c.bounds[variables[0]][k]
		value, earlier := c.boundOn(known, variables[0], side), place.Load()
		if value != nil && (earlier == nil || value.Cmp(earlier.value) == int(side)) {
			place.Store(&knownBound{value, known.index, earlier})
		}
	}
}

// boundFor returns the tightest bound that a weak step may use, or nil.
func (c *checker) boundFor(s *step, j int32, side sense) (tightest *big.Rat) {
	known := c.bounds[j][slices.Index(bothSides[:], side)].Load()
	for known != nil && known.index >= s.index { // the reader is ahead
		known = known.earlier
	}
	if known != nil {
		tightest = known.value
	}
	for _, local := range s.terms[:s.localBounds] {
		if value := c.boundOn(local.constraint, j, side); value != nil && (tightest == nil || value.Cmp(tightest) == int(side)) {
			tightest = value
		}
	}
	return tightest
}

var errCannotComplete = errors.New("the step is incomplete, and there is no solver to complete it")
