package solutionfile

import (
	"regexp"
	"strings"
)

// A format is a way to read a file.
type format struct {
	writer string // the solver's dialect, if the file gives it away
	read   func(*reader) error
}

// Writer returns the dialect of the solver that wrote text, or "".
func Writer(text string) string { return recognise(withoutColours(text)).writer }

// withoutColours takes out the codes that come with text captured from a terminal.
func withoutColours(text string) string {
	if !strings.Contains(text, "\x1b[") {
		return text
	}
	return regexp.MustCompile(`\x1b\[[0-9;]*m`).ReplaceAllString(text, "")
}

func recognise(text string) format {
	first := firstLine(text)
	starts := func(prefixes ...string) bool { return lastLine(text, prefixes...) != "" }
	switch {
	case isOwnText(text):
		return format{"", readOwnText}
	case hasPrefix(first, "<?xml", "<CPLEXSolution"):
		return format{"cplex", readCPLEX}
	case strings.HasPrefix(first, "{") && strings.Contains(text, `"SolutionInfo"`):
		return format{"gurobi", readGurobiJSON}
	case isJSON(text):
		return format{"", readJSON}
	case first == "Model status":
		return format{"highs", readHiGHS}
	case first == "Columns" && starts("Index "):
		return format{"highs", readHiGHSTable}
	case hasPrefix(first+" ", "c ", "s ") && starts("s bas ", "s ipt ", "s mip "):
		return format{"glpk", readGLPK}
	case strings.HasPrefix(first, "Problem:") && starts("Non-zeros:"):
		return format{"glpk", readGLPKReport}
	case strings.Contains(first, clpHeader):
		return format{"clp", readCLP}
	case hasPrefix(first, "status = ", "status OPTIMAL") && !isPair(first):
		return format{"qsopt", readQSopt}
	case hasPrefix(first, "solution status:", "objective value:"), starts(scipLogStatus):
		return format{"scip", readSCIP}
	case starts(lpSolveObjective, lpSolveColumns, lpSolveNoOptimum), hasLPSolveFailure(text):
		return format{"lp_solve", readLPSolve}
	case starts(soplexMarks()...):
		return format{"soplex", readSoPlex}
	case hasPrefix(first, "# Solution for model", "# Objective value ="):
		return format{"gurobi", readPlain}
	}
	return format{"", readPlain}
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.TrimSpace(line)
}

// lastLine returns the last line that has one of the prefixes, trimmed, or "".
func lastLine(text string, prefixes ...string) string {
	last := ""
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); hasPrefix(line, prefixes...) {
			last = line
		}
	}
	return last
}

func hasPrefix(text string, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if strings.HasPrefix(text, prefix) {
			return true
		}
	}
	return false
}
