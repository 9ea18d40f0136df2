package solutionfile

import (
	"slices"
	"strings"
)

const (
	lpSolveObjective = "Value of objective function:"
	lpSolveColumns   = "Actual values of the variables"
	lpSolveNoOptimum = "This problem is "
)

// lpSolveReader reads the standard output of lp_solve. With -i that has several
// solutions, of which the last counts.
type lpSolveReader struct {
	*reader
	section section // nil among messages and tables that are not needed
	inDuals bool
	rowsMet int // in the table of duals, which lists the rows and then the columns
}

func isLPSolveFailure(line string) bool {
	return line == "Timeout" || hasPrefix(line, "The model is sub-optimal", "Suboptimal solution", "lp_solve failed",
		"The B&B routine failed", "Accuracy error", "ACCURACY ERROR", "User aborted")
}

func hasLPSolveFailure(text string) bool {
	for line := range strings.Lines(text) {
		if isLPSolveFailure(strings.TrimSpace(line)) {
			return true
		}
	}
	return false
}

func readLPSolve(r *reader) error {
	r.begin(style{
		format: "lp_solve", precision: precision{digits: 6, floor: tenTo(-11)},
		columns: []numbering{{prefix: "C", first: 1}}, rows: []numbering{{prefix: "R", first: 1}},
	})
	l := lpSolveReader{reader: r}
	if err := r.eachLine(l.readLine); err != nil {
		return err
	}
	if r.keepPartialDuals() { // presolve has turned rows into bounds, which now bear their duals
		r.reducedCosts.drop()
	}
	// lp_solve states no true reduced cost for an empty column, nor for one that it has turned round.
	for j, column := range r.model.Columns {
		if !column.Lower.Finite || len(column.Entries) == 0 {
			r.reducedCosts.unlist(j)
		}
	}
	if !r.x.isGiven() {
		return nil
	}
	// For a column that no row holds back, lp_solve prints its infinity as if it were a solution.
	infinity := tenTo(30)
	isEndless := func(x Value) bool { return x.Abs().Cmp(infinity) >= 0 }
	if r.status == Optimal && slices.ContainsFunc(r.x.values, isEndless) {
		r.status = Unbounded
	}
	return r.x.complete()
}

func (l *lpSolveReader) readLine(line string) error {
	switch {
	case strings.HasPrefix(line, lpSolveObjective):
		return l.beginSolution(line[len(lpSolveObjective):])
	case strings.HasPrefix(line, lpSolveNoOptimum):
		l.status, l.section = statusOf(line), nil
	case isLPSolveFailure(line):
		l.status, l.section = Undecided, nil
	case strings.HasPrefix(line, lpSolveColumns):
		l.section, l.inDuals = l.x.set, false
	case strings.HasPrefix(line, "Actual values of the constraints"):
		l.section, l.inDuals = l.activities.set, false
	case strings.HasPrefix(line, "Dual values with"):
		l.section, l.inDuals = nil, true
	case strings.HasPrefix(line, "Dual value "):
	case isLPSolveMessage(line):
		l.section, l.inDuals = nil, false
	case l.inDuals:
		return l.readDual(line)
	case l.section != nil:
		return l.section.read(line)
	}
	return nil
}

// isLPSolveMessage recognises what may follow a table and is not needed.
func isLPSolveMessage(line string) bool {
	return hasPrefix(line, "Objective function limits", "Primal objective", "Parse called", "CPU Time for",
		"Tableau at iter", "Presolved solution", "Feasible solution ", "Improved solution ", "Relaxed solution ",
		"Optimal solution ", "Model name:", "Scale factors:", "Model size:")
}

// beginSolution reads an objective, which is printed with eight decimals.
func (l *lpSolveReader) beginSolution(objective string) error {
	if l.status == Unstated {
		l.status = Optimal
	}
	l.x.drop()
	l.duals.drop()
	l.activities.drop()
	l.reducedCosts.drop()
	l.section, l.inDuals, l.rowsMet = nil, false, 0
	err := l.setObjective(objective)
	l.objective.Rounding = l.objective.Rounding.Add(tenTo(-8))
	return err
}

// readDual reads "name dual from till".
func (l *lpSolveReader) readDual(line string) error {
	name, fields, ok := cutFields(line, 3)
	if !ok {
		return unexpected(line)
	}
	if l.rowsMet < len(l.model.Rows) && (l.rows.has(name) || !l.columns.has(name)) {
		l.rowsMet++
		return l.duals.set(name, fields[0])
	}
	l.rowsMet = len(l.model.Rows)
	return l.reducedCosts.set(name, fields[0])
}
