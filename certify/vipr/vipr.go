// Package vipr checks proofs in the VIPR format of Cheung, Gleixner and Steffy,
// versions 1.0 and 1.1, which SCIP writes for integer programs.
//
// A proof states its own problem. [Check] shows what holds for that, and
// [Claim.For] what follows for a model. Neither imports solver code, or takes a
// floating-point step. The files whose names begin with "guess" need no trust.
//
// Each derivation states a constraint and gives a reason. A reason refers to
// earlier constraints only as they are stated, so all can be checked at once.
// By induction, a constraint then holds at every feasible point that meets its
// assumptions and is better than all solutions that the proof lists.
package vipr

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The limits of a proof. Beyond them it is refused, and not rejected.
const (
	MaxDigits      = 1_000_000 // characters of one number
	MaxBits        = 1 << 23   // of the common denominator of one constraint or one sum
	MaxAssumptions = 10_000    // on which one constraint rests
)

// Options adjust [Check].
type Options struct {
	// LastUses, from [LastUses], lets constraints be freed although the proof does not say when.
	LastUses []int32
	// Complete finds the weights for a step that is marked incomplete. It returns the duals
	// of a minimisation, or its Farkas vector. Calls may overlap.
	Complete func(context.Context, *model.Model) (rational.Vector, error)
}

// A Claim is what a valid proof shows.
type Claim struct {
	// Infeasible says that no point is feasible. Otherwise the optimum is within Range:
	// no feasible point is better than the one side, and some point is as good as the other.
	Infeasible bool
	Range      model.Bounds

	Variables, Constraints, Derivations int

	problem *problem
}

// A Rejection says why a proof is false, or why it is not about a model.
type Rejection struct {
	Line   int    // 0 if no single line is at fault
	Name   string // of the derivation or the solution on that line
	Reason string
}

func (r *Rejection) Error() string {
	if r.Line == 0 {
		return r.Reason
	}
	return fmt.Sprintf("%.60s on line %d: %s", r.Name, r.Line, r.Reason)
}

// A SyntaxError says why a file cannot be read as a proof.
type SyntaxError struct {
	Line int
	Err  error
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *SyntaxError) Unwrap() error { return e.Err }

// Check reads a proof and checks all of it. If it is false, the error is a [*Rejection] of its first fault.
func Check(ctx context.Context, r io.Reader, options Options) (*Claim, error) {
	in := newScanner(r)
	p, err := in.problem(ctx)
	if err != nil {
		return nil, err
	}
	c := &checker{Options: options, problem: p, derived: map[int]*constraint{}, expiring: map[int][]int{}}
	if err := c.checkSolutions(ctx); err != nil {
		return nil, err
	}
	c.bounds = make([][2]atomic.Pointer[knownBound], len(p.variables))
	for _, given := range p.constraints {
		c.noteBound(given)
		c.noteConclusion(given)
	}
	c.noteConclusion(&constraint{sense: equal, linear: ready(&linear{den: one})})
	if err := c.checkDerivations(ctx, in); err != nil {
		return nil, err
	}
	if !c.isConcluded.Load() {
		return nil, &Rejection{Reason: "no derivation that is free of assumptions gives what the section RTP claims"}
	}
	return &Claim{p.claimsInfeasible, p.claimed, len(p.variables), len(p.constraints), p.derivations, p}, nil
}

type checker struct {
	Options
	*problem
	best        model.Bound // the objective of the best solution
	isConcluded atomic.Bool

	// bounds has the lower and the upper bound of each variable that are known without assumptions.
	bounds [][2]atomic.Pointer[knownBound]

	// These belong to the goroutine that reads.
	derived  map[int]*constraint // those that are still needed
	expiring map[int][]int       // by the last step that needs them
}

// A batch of steps is worth the handing over to another goroutine.
const batchSize = 64

// checkDerivations reads on one goroutine, and has others do the arithmetic.
func (c *checker) checkDerivations(ctx context.Context, in *scanner) error {
	var (
		workers sync.WaitGroup
		lock    sync.Mutex
		first   error // of the step with the least index, so that the verdict does not depend on timing
		firstAt int
		failed  atomic.Bool
	)
	fail := func(index int, err error) {
		lock.Lock()
		defer lock.Unlock()
		if failed.Store(true); first == nil || index < firstAt {
			first, firstAt = err, index
		}
	}
	batches := make(chan []*step, 2)
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			sum := newSum(len(c.variables))
			for batch := range batches {
				for _, s := range batch {
					if err := c.checkStep(ctx, s, sum); err != nil {
						fail(s.index, s.locate(err))
						break
					}
				}
			}
		})
	}
	var batch []*step
	end := len(c.constraints) + c.derivations
	for index := len(c.constraints); index < end && !failed.Load() && ctx.Err() == nil; index++ {
		s, err := in.step(index)
		if err == nil {
			err = s.locate(c.link(s))
		}
		if err != nil {
			fail(index, err)
		} else if batch = append(batch, s); len(batch) == batchSize {
			batches <- batch
			batch = nil
		}
	}
	batches <- batch
	close(batches)
	if workers.Wait(); ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if first != nil {
		return first
	}
	return in.end()
}

// A fault is a false step. Any other error of a step is one of syntax, or a limit.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, args ...any) error { return fault(fmt.Sprintf(format, args...)) }

func (c *constraint) locate(err error) error {
	if reason, isFault := errors.AsType[fault](err); isFault {
		return &Rejection{c.line, c.name, string(reason)}
	}
	if _, isLocated := errors.AsType[*SyntaxError](err); isLocated || err == nil {
		return err
	}
	return &SyntaxError{c.line, err}
}

// link finds the constraints that a step refers to, works out its assumptions, and frees what is needed no more.
func (c *checker) link(s *step) error {
	for k := range s.terms {
		t := &s.terms[k]
		if t.index < len(c.constraints) {
			t.constraint = c.constraints[t.index]
		} else if t.constraint = c.derived[t.index]; t.constraint == nil && t.index < s.index {
			return faultf("it uses constraint %d after the last use that the proof states for it", t.index)
		} else if t.constraint == nil {
			return faultf("it uses constraint %d, which does not come before it", t.index)
		}
	}
	switch s.reason {
	case assumed:
		s.assumptions = []int{s.index}
	case unsplit:
		for _, pair := range [...][]term{s.terms[:2], s.terms[2:]} {
			isBranch := func(index int) bool { return index == pair[1].index }
			s.assumptions = union(s.assumptions, slices.DeleteFunc(slices.Clone(pair[0].assumptions), isBranch))
		}
	default:
		for _, t := range s.terms {
			s.assumptions = union(s.assumptions, t.assumptions)
		}
	}
	if len(s.assumptions) > MaxAssumptions {
		return fmt.Errorf("a constraint rests on more than %d assumptions, which is the limit", MaxAssumptions)
	}
	if len(s.assumptions) == 0 && s.isBound {
		c.noteBound(s.constraint)
	}
	last := s.lastUse
	if s.index < len(c.LastUses) {
		last = int(c.LastUses[s.index])
	}
	if last < 0 || last > s.index {
		c.derived[s.index] = s.constraint
	}
	if last > s.index {
		c.expiring[last] = append(c.expiring[last], s.index)
	}
	for _, index := range c.expiring[s.index] {
		delete(c.derived, index)
	}
	delete(c.expiring, s.index)
	return nil
}

// union merges two sorted sets, and changes neither. Along a branch one mostly holds the other.
func union(a, b []int) []int {
	if len(a) < len(b) {
		a, b = b, a
	}
	var missing []int
	rest := a
	for _, index := range b {
		for len(rest) > 0 && rest[0] < index {
			rest = rest[1:]
		}
		if len(rest) == 0 || rest[0] != index {
			missing = append(missing, index)
		}
	}
	if missing == nil {
		return a
	}
	merged := slices.Concat(a, missing)
	slices.Sort(merged)
	return merged
}

// checkSolutions shows the side of the claim that a feasible point shows. It
// also keeps the other side from passing a solution, which the derivations say nothing of.
func (c *checker) checkSolutions(ctx context.Context) error {
	for _, s := range c.solutions {
		value, err := c.valueOf(ctx, s.linear())
		if err != nil {
			return s.locate(err)
		}
		if !c.best.Finite || c.improving.of(value.Cmp(c.best.Value)) > 0 {
			c.best = model.Bound{Value: value, Finite: true}
		}
	}
	proved, attained := c.sides()
	reject := func(format string, args ...any) error { return &Rejection{Reason: fmt.Sprintf(format, args...)} }
	switch {
	case c.claimsInfeasible && c.best.Finite:
		return reject("it claims that no point is feasible, but lists one")
	case attained.Finite && !c.best.Finite:
		return reject("it claims that the objective %s is reached, but lists no solution", brief(attained.Value))
	case attained.Finite && c.improving.of(attained.Value.Cmp(c.best.Value)) > 0:
		return reject("its best solution misses the claimed objective by %s", brief(attained.Value.Sub(c.best.Value).Abs()))
	case proved.Finite && c.best.Finite && c.improving.of(c.best.Value.Cmp(proved.Value)) > 0:
		return reject("its best solution passes the claimed bound by %s", brief(proved.Value.Sub(c.best.Value).Abs()))
	}
	return nil
}

// sides returns the side of the claimed range that derivations must prove, and the one that a solution must reach.
func (p *problem) sides() (proved, attained model.Bound) {
	if p.improving == atLeast {
		return p.claimed.Upper, p.claimed.Lower
	}
	return p.claimed.Lower, p.claimed.Upper
}

// valueOf returns the objective of a point, if that is feasible.
func (c *checker) valueOf(ctx context.Context, point *linear) (rational.Number, error) {
	for k, j := range point.variables {
		if c.isInteger[j] && !point.at(k).IsInt() {
			return rational.Number{}, faultf("the integer variable %.60s has the value %s", c.variables[j], brief(point.at(k)))
		}
	}
	for _, given := range c.constraints {
		if ctx.Err() != nil {
			return rational.Number{}, context.Cause(ctx)
		}
		excess, den := given.linear().excessAt(point)
		if excess.Sign() != 0 && excess.Sign() != int(given.sense) {
			return rational.Number{}, faultf("it violates %.60s by %s", given.name, brief(rational.FromFraction(excess, den).Abs()))
		}
	}
	return rational.FromFraction(c.objective.excessAt(point)), nil
}

// noteConclusion looks whether a constraint without assumptions gives the claim.
func (c *checker) noteConclusion(known *constraint) {
	proved, _ := c.sides()
	switch l := known.linear(); {
	case c.claimsInfeasible && !known.isAbsurd():
	case c.claimsInfeasible, !proved.Finite, known.isAbsurd():
		c.isConcluded.Store(true)
	case l.hasLeftOf(c.objective) && shortfall(known.sense, l.right(), -c.improving, proved.Value) == nil:
		c.isConcluded.Store(true)
	}
}

func brief(x rational.Number) string { return x.Decimal(12) }
