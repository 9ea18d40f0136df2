package solutionfile

import (
	"errors"
	"regexp"
	"strings"
)

// refusal returns the error for a file of a kind that is known but not read, or nil.
func refusal(text string) error {
	const asPlain = `, which is not read; write its columns as lines "name value", or as CSV with those two headings`
	matches := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(text) }
	has := func(prefixes ...string) bool { return lastLine(text, prefixes...) != "" }
	first := firstLine(text)
	switch {
	case has("PROBLEM STATUS") && has("SOLUTION STATUS"), strings.Contains(text, `"Task/solutions"`):
		return errors.New("this is a solution in MOSEK's format" + asPlain)
	case has("ROWS") && has("COLUMNS"), matches(`(?i)\A(\s*\\.*\n)*\s*(min|max)(imi[sz]e)?\s*[\n:]`) && !isPair(first):
		return errors.New("this is a model, not a solution; the model comes first, and then the solution")
	case has("Problem Statistics") && has("Solution Statistics"), // .prt
		has("ENDATA") && matches(`\A\s*NAME\b.*\n\s*C\s+\S+\s+\S+`), // .slx
		matches(`\A\s*\d+,\s*"[^"\n]*",\s*"[NLGEC]",`):              // .asc
		return errors.New("this is a solution in one of Xpress's formats" + asPlain)
	case strings.HasPrefix(first, "HiGHS") && has("# Columns") && has("Valid"), strings.HasPrefix(first, "NAME") && has("ENDATA"):
		return errors.New("this is a basis, which holds no values; give the solver's solution file, " +
			"or start from the basis with solve --start")
	case has("VER ") && has("RTP "):
		return errors.New("this is a proof in the VIPR format, not a solution; check it with viprchk, " +
			"or give the solver's own solution file")
	case hasPrefix(first, "SCIP version", "SoPlex version", "Running HiGHS", "GLPSOL", "Coin LP version", "Welcome to the CBC") &&
		Writer(text) == "":
		return errors.New("this is a solver's log with no solution in it; " +
			"see whether the solver could read the model, and have it write a solution file")
	case matches(`\n\s*Options\s*\n\s*\d+\s*\n`):
		return errors.New("this is a solution in AMPL's .sol format" + asPlain)
	}
	return nil
}
