package solutionfile

import (
	"regexp"
	"slices"
)

// What scripts call the parts of an answer, in comments, in headings and as JSON keys.

func isStatusLabel(label string) bool {
	return slices.Contains([]string{
		"status", "model status", "solution status", "problem status", "termination", "termination condition",
		"termination status",
	}, wordsOf(label))
}

func (r *reader) isObjectiveLabel(label string) bool {
	const pattern = `^((best|final|optimal|primal|total) )*` +
		`((obj|objective|cost|profit)( function)?( ?(val|value))?|optimum|fun|fval)$|^optimal value$`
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
	case "reduced costs", "reduced cost":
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
