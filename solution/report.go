package solution

import (
	"fmt"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Verdict says what holds of a solution.
type Verdict string

// The verdicts that accept.
const (
	ExactlyOptimal  Verdict = "exactly optimal"
	WithinTolerance Verdict = "optimal within tolerance"
	// CorrectStatus says that the model has no optimum, and the solver says so.
	CorrectStatus Verdict = "correct status"
	// RightForMovedData says that the answer is right only after [Report.Move].
	RightForMovedData Verdict = "right for moved data"
	// FeasibleIntegers says that the point is feasible and integral, and optimal
	// once its integers are fixed. Other integers may be better.
	FeasibleIntegers Verdict = "feasible integer point"
)

// The verdicts that do not.
const (
	InfeasiblePoint Verdict = "infeasible point"
	Suboptimal      Verdict = "suboptimal"
	WrongStatus     Verdict = "wrong status"
	WrongObjective  Verdict = "wrong objective" // the point passes, but the stated objective is not its value
	WrongDuals      Verdict = "wrong duals"     // the point passes, but the duals do not
	WrongActivity   Verdict = "wrong activity"  // the point passes, but a stated activity or slack is not its own
	WrongRay        Verdict = "wrong ray"       // the status passes, but the ray or Farkas vector does not
	WrongModel      Verdict = "wrong model"     // the solver read more columns out of the file than the model has
	Undecided       Verdict = "undecided"       // the solver claims nothing that can be judged
)

// Accepts reports whether the verdict is in the solution's favour.
func (v Verdict) Accepts() bool {
	return isOneOf(v, ExactlyOptimal, WithinTolerance, CorrectStatus, RightForMovedData, FeasibleIntegers)
}

// A Report is a verdict with its grounds.
type Report struct {
	Verdict Verdict
	Reason  string // one sentence; empty where the verdict says it all
	Notes   []string

	Solution *Solution

	// Certificate proves the model's true answer. If IntegersFixed, that is the
	// model with its integer columns fixed at the whole numbers nearest the point.
	// It is nil only if the check was stopped before there was a proof.
	Certificate   *certify.Certificate
	IntegersFixed bool
	// Relaxation, if not nil, proves the answer without integrality, which bounds that with it.
	Relaxation *certify.Certificate

	// The measures of the solution's vectors; nil for those that were not judged.
	Primal, Dual, Ray, Farkas *Measure

	// Move is set if the answer passes only for moved data.
	Move *Move
}

// A Measure describes one vector of a solution.
type Measure struct {
	// Verdict judges the vector alone, for the data as they are. A ray or a
	// Farkas vector has [CorrectStatus] or [WrongRay].
	Verdict    Verdict
	Violations []Violation // the worst first: by their ratio to what is allowed

	// Objective is the primal or the dual objective. For a ray it is what a unit
	// step gains, and for a Farkas vector the size of the contradiction; both
	// must be positive. That of duals which are an [InfeasiblePoint] bounds nothing.
	Objective rational.Number

	// Gap is how much worse than the optimum the objective is, if there is an
	// optimum. It can be negative only for a point that violates something.
	Gap, AllowedGap rational.Number
}

// A Violation is a value beyond a bound, or a multiplier with a sign that
// only a missing bound would justify.
type Violation struct {
	certify.Place
	// Side is the bound that is passed, or missing. It is zero for an integer
	// column that is not whole, and for a column in which a ray bends: Qd ≠ 0.
	Side            model.Sides
	Value           rational.Number
	Amount, Allowed rational.Number

	kind Vector
}

// A Move is the largest of the changes to the data that make an answer right.
type Move struct {
	certify.Place
	IsCost   bool            // a column's cost moves, and not a bound
	Amount   rational.Number // how far
	Relative rational.Number // Amount over the size that the tolerance applies to
}

func (v Violation) exceeds() bool { return v.Amount.Cmp(v.Allowed) > 0 }

// isFeasible reports whether every violation is within the tolerance.
func (p *Measure) isFeasible() bool { return len(p.Violations) == 0 || !p.Violations[0].exceeds() }

func (p *Measure) sortViolations() {
	slices.SortStableFunc(p.Violations, func(a, b Violation) int {
		if order := b.Amount.Mul(a.Allowed).Cmp(a.Amount.Mul(b.Allowed)); order != 0 {
			return order
		}
		return b.Amount.Cmp(a.Amount)
	})
}

// conclude draws the verdict on a primal or a dual point.
func (p *Measure) conclude(truth certify.Status) {
	p.sortViolations()
	beatsOptimum := p.Gap.Neg().Cmp(p.AllowedGap) > 0
	switch {
	case !p.isFeasible(), truth == certify.Infeasible, beatsOptimum:
		p.Verdict = InfeasiblePoint
	case truth == certify.Unbounded, p.Gap.Cmp(p.AllowedGap) > 0:
		p.Verdict = Suboptimal
	case len(p.Violations) == 0 && p.Gap.IsZero():
		p.Verdict = ExactlyOptimal
	default:
		p.Verdict = WithinTolerance
	}
}

// The significant digits with which reports print numbers.
const (
	briefDigits  = 3  // enough for the size of an error
	reportDigits = 12 // enough to tell an objective from a wrong one
)

func short(x rational.Number) string { return x.Decimal(briefDigits) }
func long(x rational.Number) string  { return x.Decimal(reportDigits) }

func describePlace(m *model.Model, place certify.Place) string {
	return pick(place, "column ", "row ") + place.Name(m)
}

// Describe puts the violation into words, with the names of m.
func (v Violation) Describe(m *model.Model) string {
	place, bound, beyond := describePlace(m, v.Place), "lower bound", "below"
	if v.Side == model.UpperSide {
		bound, beyond = "upper bound", "above"
	}
	switch {
	case v.kind == Point && v.Side == 0:
		return fmt.Sprintf("%s is %s away from a whole number", place, short(v.Amount))
	case v.kind == Point:
		return fmt.Sprintf("%s is %s %s its %s", place, short(v.Amount), beyond, bound)
	case v.kind == Ray && v.Side == 0:
		return fmt.Sprintf("the objective curves along the ray: Qd is %s in %s", short(v.Value), place)
	case v.kind == Ray:
		return fmt.Sprintf("%s moves by %s towards its %s", place, short(v.Value), bound)
	case v.kind == Farkas && v.IsRow:
		return fmt.Sprintf("%s has the weight %s but no %s", place, short(v.Value), bound)
	case v.kind == Farkas:
		return fmt.Sprintf("%s keeps the coefficient %s but has no %s", place, short(v.Value.Neg()), bound)
	case !v.IsRow:
		return fmt.Sprintf("%s has the reduced cost %s but no %s", place, short(v.Value), bound)
	case v.exceeds():
		return fmt.Sprintf("%s has the dual %s, of the wrong sign: %s", place, short(v.Value), v.signRule(m))
	}
	return fmt.Sprintf("%s has the dual %s, of the wrong sign", place, short(v.Value))
}

// signRule says why a multiplier may not have the sign that it has.
func (v Violation) signRule(m *model.Model) string {
	sense, sign, bound := "minimising", "negative", "a lower bound"
	if m.Maximize {
		sense = "maximising"
	}
	if v.Value.Sign() > 0 {
		sign = "positive"
	}
	if v.Side == model.UpperSide {
		bound = "an upper bound"
	}
	return fmt.Sprintf("when %s, it can be %s only with %s", sense, sign, bound)
}
