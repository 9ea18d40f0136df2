package solutionfile

import (
	"regexp"
	"slices"
	"strings"
)

// What scripts call the parts of an answer, in comments, in headings and as JSON keys.

func isStatusLabel(label string) bool {
	return slices.Contains([]string{
		"status", "model status", "solution status", "problem status", "termination", "termination condition",
		"termination status",
	}, wordsOf(label))
}

// deniesOptimum recognises a status under a looser label, where only this is sure to be
// a claim: a "solver status" of "ok" may stand beside any other.
func deniesOptimum(label, value string) bool {
	words := strings.Fields(wordsOf(label))
	isOutcome := func(word string) bool {
		return slices.Contains([]string{"status", "termination", "result", "outcome"}, word)
	}
	return slices.ContainsFunc(words, isOutcome) && !slices.Contains(words, "dual") &&
		!slices.Contains([]Status{Optimal, Undecided, Unstated}, knownStatus(value))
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

// vectorCalled returns the vector that a label names, or nil.
func (r *reader) vectorCalled(label string) *vector {
	switch wordsOf(label) {
	case "x", "primal":
		return r.x
	case "duals", "dual", "y", "dual values", "shadow prices", "shadow price":
		return r.duals
	case "ray":
		return r.ray
	case "farkas":
		return r.farkas
	case "reduced costs", "reduced cost", "rc":
		return r.reducedCosts
	case "lower marginals":
		return r.lowerMarginals
	case "upper marginals":
		return r.upperMarginals
	case "activities":
		return r.activities
	case "slacks", "slack":
		return r.slacks
	}
	return nil
}
