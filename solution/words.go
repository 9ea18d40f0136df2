package solution

import (
	"fmt"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The formats whose habits the judge must know.
const (
	soplexFormat = "SoPlex"
	glpkFormat   = "GLPK" // and its "GLPK report"
	clpFormat    = "CLP/CBC"
	sciPyFormat  = "SciPy JSON"
)

// isScripted reports whether a person or a script chose what the answer holds.
func isScripted(format string) bool { return format == "" || format == "plain" || format == "JSON" }

func short(x rational.Number) string { return x.Decimal(3) }
func long(x rational.Number) string  { return x.Decimal(12) }

func describePlace(m *model.Model, place certify.Place) string {
	if place.IsRow {
		return "row " + place.Name(m)
	}
	return "column " + place.Name(m)
}

// Describe puts the violation into words, with the names of m.
func (v Violation) Describe(m *model.Model) string {
	place, article, bound, beyond := describePlace(m, v.Place), "a ", "lower bound", "below"
	if v.Side == model.UpperSide {
		article, bound, beyond = "an ", "upper bound", "above"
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
	}
	what, sense, sign := "reduced cost", "minimising", "negative"
	if v.IsRow {
		what = "dual"
	}
	slip := fmt.Sprintf("%s has the %s %s, of the wrong sign", place, what, short(v.Value))
	if !v.exceeds() {
		return slip
	}
	if m.Maximize {
		sense = "maximising"
	}
	if v.Value.Sign() > 0 {
		sign = "positive"
	}
	return fmt.Sprintf("%s: when %s, it can be %s only with %s", slip, sense, sign, article+bound)
}

func (j *judge) describeTruth() string {
	subject := "the model"
	if j.IntegersFixed {
		subject = "with these integers, the model"
	}
	if j.Certificate.Status == certify.Optimal {
		return subject + " has an optimum"
	}
	return subject + " is " + string(j.Certificate.Status)
}

func (j *judge) ruleWrongStatus() {
	j.rule(WrongStatus, fmt.Sprintf("the solver says %s, but %s", j.Solution.Status, j.describeTruth()))
}

func (j *judge) whyUndecided() string {
	s := j.Solution
	switch {
	case s.Status == Stopped && strings.HasPrefix(s.Format, glpkFormat):
		return "the file states no result: glpsol was stopped, or its presolver found no optimum; " +
			"its log (--log) or a run with --nopresol tells which"
	case s.Status == Stopped:
		return "the solver stopped without a result"
	case s.Status == Optimal:
		return "the solver says optimal, but gives no point"
	case s.Format == soplexFormat:
		return "this file holds no status; give SoPlex's log with --log"
	}
	return "the solver gives no status and no point"
}

// explainMove words the reason for the verdict RightForMovedData.
func (j *judge) explainMove() {
	if j.Verdict != RightForMovedData {
		j.Move = nil
		return
	}
	what := "a bound"
	if j.Move.IsCost {
		what = "the cost"
	}
	j.Reason = fmt.Sprintf("the data must move by %s of their size: most of all %s of %s, by %s",
		short(j.Move.Relative), what, describePlace(j.model, j.Move.Place), short(j.Move.Amount))
	if j.Move.Amount.IsZero() {
		j.Reason = "the data need move no further than the rounding of the answer's digits"
	}
	if j.Certificate.Status != certify.Optimal {
		j.Reason = j.describeTruth() + "; " + j.Reason
	}
}
