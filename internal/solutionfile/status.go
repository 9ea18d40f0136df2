package solutionfile

import (
	"fmt"
	"regexp"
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

// statusOf interprets a solver's own words for its status. Each solver has many for giving up.
func statusOf(text string) Status {
	if status := knownStatus(text); status != Unstated {
		return status
	}
	return Undecided
}

// setStatus is for words that a person or a script chose, where a slip must not pass for giving up.
func (r *reader) setStatus(text string) error {
	status := knownStatus(text)
	if status == Unstated {
		return fmt.Errorf("the status %s is not known; write optimal, infeasible, unbounded, "+
			"infeasible or unbounded, dual infeasible or stopped", files.Quote(strings.TrimSpace(text)))
	}
	return r.stateStatus(status)
}

// stateStatus is for a file that may state the status under several labels, which must agree.
func (r *reader) stateStatus(status Status) error {
	if r.status != Unstated && r.status != status {
		return fmt.Errorf("the status is given twice, as %s and as %s", r.status, status)
	}
	r.status = status
	return nil
}

// knownStatus returns Unstated for words that it does not know. A stop or a
// doubt outranks whatever else they say, as in "aborted in phase II, infeasible".
func knownStatus(text string) Status {
	words := regexp.MustCompile(`\binfeas(ibility)?\b`).ReplaceAllString(wordsOf(text), "infeasible")
	has := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(words) }
	switch {
	case has(`stop|limit|abort|interrupt|intermediate|error|fail|unknown|undecided|undefined|time ?out|cancel`),
		has(`max(imum)? (iter|time)|insufficient|numerical|possibly|probably|almost|inaccurate`):
		return Undecided
	case has(`\b(no|not) feasible\b`) && !has(`dual|found`):
		return Infeasible
	case has(`\bno (finite )?optim(al|um)\b`), has(`^inf or unbd$`):
		return NoOptimum
	case has(`\b(not|non|sub) ?(optimal|solved|converged)\b|^feasible$`):
		return Undecided
	case has(`\b(no|not|non|never|t)\b`): // any other denial; the t is that of "isn't"
		return Unstated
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
	return Unstated
}
