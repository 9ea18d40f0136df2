// This file knows the words that solvers and scripts use for a status, and the
// labels that they give to the parts of an answer in comments, headings and JSON keys.

package solution

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/internal/files"
)

// wordsOf returns the words of a label in lower case, between single blanks.
// "DualInfeasible", "DUAL_INFEASIBLE" and "dual-infeasible" come out the same.
func wordsOf(text string) string {
	var spaced strings.Builder
	previous := ' '
	for _, c := range text {
		if unicode.IsUpper(c) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		previous = c
	}
	isMark := func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }
	return strings.Join(strings.FieldsFunc(spaced.String(), isMark), " ")
}

func isOneOf[T comparable](x T, choices ...T) bool { return slices.Contains(choices, x) }

// knownStatus returns "" for words that it does not know. A stop or a doubt
// outranks whatever else they say, as in "aborted in phase II, infeasible".
func knownStatus(text string) Status {
	words := regexp.MustCompile(`\binfeas(ibility)?\b`).ReplaceAllString(wordsOf(text), "infeasible")
	has := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(words) }
	switch {
	case has(`stop|limit|abort|interrupt|intermediate|error|fail|unknown|undecided|undefined|time ?out|cancel`),
		has(`max(imum)? (iter|time)|insufficient|numerical|possibly|probably|almost|inaccurate`):
		return Stopped
	case has(`\b(no|not) feasible\b`) && !has(`dual|found`):
		return Infeasible
	case has(`\bno (finite )?optim(al|um)\b`), has(`^inf or unbd$`):
		return NoOptimum
	case has(`\b(not|non|sub) ?(optimal|solved|converged)\b|^feasible$`):
		return Stopped
	case has(`\b(no|not|non|never|t)\b`): // any other denial; the t is that of "isn't"
		return ""
	case has(`\boptimal\b|^((locally )?solved|converged|success|ok)$`):
		return Optimal
	case has(`infeasible`) && has(`\bor\b`):
		return NoOptimum
	case has(`\bdual (problem )?(is )?unbounded|unbounded dual$|primal (and dual )?infeasible`):
		return Infeasible
	case has(`\bdual (problem )?(is )?infeasible|infeasible dual$`):
		return DualInfeasible
	case has(`infeasible`) && has(`unbounded`):
		return NoOptimum
	case has(`infeasible`):
		return Infeasible
	case has(`\bunbounded`):
		return Unbounded
	}
	return ""
}

// statusOf interprets a solver's own words for its status. Each solver has many for giving up.
func statusOf(text string) Status { return cmp.Or(knownStatus(text), Stopped) }

// rayStatusOf is statusOf for a solver whose "unbounded" promises a ray but no feasible point.
func rayStatusOf(text string) Status {
	if status := statusOf(text); status != Unbounded {
		return status
	}
	return DualInfeasible
}

// stateStatus takes words that a person or a script chose, where a slip must not
// pass for giving up. The status may stand under several labels, which must agree.
func (r *reader) stateStatus(text string) {
	status := knownStatus(text)
	if status == "" {
		r.Fail("the status %s is not known; write optimal, infeasible, unbounded, "+
			"infeasible or unbounded, dual infeasible or stopped", files.Quote(strings.TrimSpace(text)))
	}
	if r.status != Unstated && r.status != status {
		r.Fail("the status is given twice, as %s and as %s", r.status, status)
	}
	r.status = status
}

// stateObjective is for a file that may state the objective under several labels, which must agree.
func (r *reader) stateObjective(text string) {
	earlier := r.objective
	r.setObjective(text)
	if earlier != nil && (!earlier.Equal(r.objective.Number) || r.objectiveFlaw != "") {
		r.Fail("the objective is given twice")
	}
}

func isStatusLabel(label string) bool {
	return isOneOf(wordsOf(label), "status", "model status", "solution status", "problem status",
		"termination", "termination condition", "termination status")
}

// isDenialOfOptimum recognises a status under a looser label, where only a denial is
// sure to be a claim: a "solver status" of "ok" may stand beside any other status.
func isDenialOfOptimum(label, value string) bool {
	words := strings.Fields(wordsOf(label))
	isOutcome := func(word string) bool { return isOneOf(word, "status", "termination", "result", "outcome") }
	return slices.ContainsFunc(words, isOutcome) && !slices.Contains(words, "dual") && statusOf(value).deniesOptimum()
}

func (r *reader) isObjectiveLabel(label string) bool {
	const pattern = `^((the|best|final|optimal|primal|total|(max|min)(imum|imal)?) )*` +
		`((p?obj|objective|cost|profit)( function)?( ?(val|value))?|optimum|maximum|minimum|value|fun|fval|f|z)` +
		`( (is|of|opt|primal|(max|min)[a-z]*))*$`
	if r.objectiveLabel == nil {
		r.objectiveLabel = regexp.MustCompile(pattern)
	}
	return r.objectiveLabel.MatchString(wordsOf(label)) || label != "" && label == r.model.ObjectiveName
}

// listCalled returns the list that a label names, or nil.
func (r *reader) listCalled(label string) *list {
	return map[string]*list{
		"x": r.x, "primal": r.x,
		"duals": r.duals, "dual": r.duals, "y": r.duals, "dual values": r.duals,
		"shadow prices": r.duals, "shadow price": r.duals,
		"ray": r.ray, "farkas": r.farkas,
		"reduced costs": r.reducedCosts, "reduced cost": r.reducedCosts, "rc": r.reducedCosts,
		"lower marginals": r.lowerMarginals, "upper marginals": r.upperMarginals,
		"activities": r.activities, "slacks": r.slacks, "slack": r.slacks,
	}[wordsOf(label)]
}
