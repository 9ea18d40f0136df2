package solutionfile

import "strings"

const scipLogStatus = "SCIP Status"

// readSCIP reads what SCIP's "write solution" writes, or its log with "display
// solution": the columns that are not zero.
func readSCIP(r *reader) error {
	r.begin(style{format: "SCIP", precision: precision{digits: doubleDigits, floor: tenTo(-9)}})
	isLog := !hasPrefix(firstLine(r.text), "solution status:", "objective value:")
	inList := !isLog
	return r.eachLine(func(line string) error {
		key, value, _ := strings.Cut(line, ":")
		entry, _, hasCost := strings.Cut(line, "(obj:")
		key = strings.TrimSpace(key)
		switch {
		case key == "solution status", key == scipLogStatus:
			r.status = statusOf(value)
		case line == "no solution available", r.status == Unbounded, r.status == NoOptimum:
			// An unbounded model's values are infinities.
		case key == "objective value":
			r.x.restart()
			inList = true
			return r.setObjective(value)
		case isLog && !hasCost:
			inList = false
		case inList:
			return section(r.setSCIPColumn).read(strings.TrimSpace(entry))
		}
		return nil
	})
}

// setSCIPColumn passes over the column that SCIP adds for a quadratic objective.
func (r *reader) setSCIPColumn(name, number string) error {
	if (name == "qmatrixvar" || name == "quadobjvar") && !r.columns.has(name) && !r.model.IsLinear() {
		return nil
	}
	return r.x.set(name, number)
}
