// This file reads the formats that are lists of names and values under headings:
// those of HiGHS, SoPlex, QSopt_ex, SCIP, lp_solve and uso-exact itself.

package solution

import (
	"strconv"
	"strings"
)

const highsStatus = "Model status"

func highsStyle(format string, digits int) style {
	return style{
		format: format, digits: digits, splitsColumns: true,
		columnNames: []numbering{{prefix: "c"}, {prefix: "C"}},
		rowNames:    []numbering{{prefix: "HiGHS_R"}, {prefix: "r"}, {prefix: "R"}},
	}
}

// readHiGHS reads HiGHS's default solution file, in which each list follows a line
// "# Columns N" or "# Rows N". A negative N marks the sparse variant, whose primal
// lines are "name value index" and leave out the zeros.
func readHiGHS(r *reader) {
	const primal, dual = "# Primal solution values", "# Dual solution values"
	r.style = highsStyle("HiGHS", doubleDigits)
	r.floor = tenTo(-12)
	lists := map[[2]string]*list{
		{primal, "# Columns"}: r.x, {primal, "# Rows"}: r.activities,
		{dual, "# Columns"}: r.reducedCosts, {dual, "# Rows"}: r.duals,
	}
	var current *list
	part, owed, isSparse := "", 0, false
	r.eachLine(func(line string) {
		rest, last := cutLast(line)
		switch {
		case owed > 0:
			owed--
			if isSparse && part == primal && rest != "" {
				line = rest
			}
			current.readPair(line)
		case part == "# Basis", part == "# Ranging":
		case isOneOf(line, highsStatus, primal, dual, "# Basis", "# Ranging"):
			part = line
		case part == highsStatus:
			r.status, part = statusOf(line), ""
		case isOneOf(line, "None", "Feasible", "Infeasible"), hasPrefix(line, "Objective_bound ", "MIP_rel_gap "):
		case rest == "Objective":
			r.setObjective(last)
		default:
			count, err := strconv.Atoi(last)
			current, owed = lists[[2]string{part, rest}], max(count, -count)
			if current == nil || err != nil {
				r.unexpected(line)
			}
			if current == r.x {
				r.x.open()
				isSparse = count <= 0
			}
		}
	})
	if owed > 0 {
		r.Fail("a list is shorter than its heading says; is the file cut short?")
	}
	if !isSparse {
		r.x.requireAll()
	}
}

// readHiGHSTable reads the style that HiGHS calls pretty.
func readHiGHSTable(r *reader) {
	r.style = highsStyle("HiGHS table", printfDigits)
	r.text, _, _ = strings.Cut(r.text, "\n# Ranging")
	values, multipliers, hasType := r.x, r.reducedCosts, false
	r.eachLine(func(line string) {
		key, value, _ := strings.Cut(line, ":")
		switch {
		case line == "Columns":
			values, multipliers = r.x, r.reducedCosts
		case line == "Rows":
			values, multipliers = r.activities, r.duals
		case strings.HasPrefix(line, "Index "):
			hasType = strings.Contains(line, "Type")
		case key == highsStatus:
			r.status = statusOf(value)
		case key == "Objective value":
			r.setObjective(value)
		default:
			r.readHiGHSTableLine(line, values, multipliers, hasType)
		}
	})
	r.x.requireAll()
}

// readHiGHSTableLine reads "index [status] lower upper [primal [dual]] [type] name".
func (r *reader) readHiGHSTableLine(line string, values, multipliers *list, hasType bool) {
	fields := strings.Fields(line)
	if len(fields) < 4 {
		r.unexpected(line)
	}
	name, numbers := fields[len(fields)-1], fields[1:len(fields)-1]
	if hasType {
		numbers = numbers[:len(numbers)-1]
	}
	if !isNumber(numbers[0]) {
		numbers = numbers[1:]
	}
	switch len(numbers) {
	case 0, 1, 2:
		values.find(name)
	case 3:
		values.set(name, numbers[2])
	case 4:
		values.set(name, numbers[2])
		multipliers.set(name, numbers[3])
	default:
		r.unexpected(line)
	}
}

const soplexStatus = "SoPlex status"

// soplexMarks are the beginnings of lines that only SoPlex writes.
var soplexMarks = []string{
	soplexStatus, "Primal solution (name", "Primal ray (name",
	"Dual solution (name", "Dual multipliers (name", "Dual ray (name",
	"No primal information available", "No primal (rational) solution available",
	"No dual information available", "No dual (rational) solution available",
}

// readSoPlex reads the lists of soplex -x -y or -X -Y, in its log or in files of
// their own. They leave out zeros and end in a line that says so. Only the log has the status.
func readSoPlex(r *reader) {
	r.style = style{format: soplexFormat, digits: 9, floor: tenTo(-9), rowNames: []numbering{{prefix: "C", first: 1}}}
	lists := map[string]*list{
		"Primal solution": r.x, "Dual solution": r.duals, "Dual multipliers": r.duals,
		"Reduced costs": r.reducedCosts, "Primal ray": r.ray, "Dual ray": r.farkas,
	}
	var current *list
	r.eachLine(func(line string) {
		title, isHeading := strings.CutSuffix(line, " (name, value):")
		switch {
		case strings.HasPrefix(line, "All other "):
			current = nil
		case current != nil:
			current.readPair(line)
		case isHeading && lists[title] != nil:
			current = lists[title]
			current.drop() // -x and -X together print it twice, the exact one last
			current.openSparse()
		}
	})
	if current != nil {
		r.Fail(`a list does not end in "All other ..."; is the file cut short?`)
	}
	for _, log := range []string{r.options.Log, r.text} {
		_, status, hasStatus := strings.Cut(lastLine(log, soplexStatus), ":")
		if !hasStatus {
			continue
		}
		r.status = statusOf(status)
		if _, objective, found := strings.Cut(lastLine(log, "Objective value"), ":"); found && r.status == Optimal {
			r.setObjective(objective)
		}
	}
	if r.status == Optimal && r.lacksValues() {
		r.Fail("SoPlex says optimal, but lists no point; run it with -x or -X")
	}
}

// readQSopt reads what esolver -O writes: lines "name = fraction", with the zeros left out.
func readQSopt(r *reader) {
	r.style = style{
		format: "QSopt_ex", rowNames: []numbering{{prefix: "c", first: 1}, {prefix: "c", suffix: "_0", first: 1}},
	}
	lists := map[string]*list{"VARS:": r.x, "REDUCED COST:": r.reducedCosts, "PI:": r.duals, "SLACK:": r.slacks}
	var current *list
	r.eachLine(func(line string) {
		name, mark, number := cutLastTwo(line)
		switch {
		case lists[line] != nil:
			current = lists[line]
			current.openSparse()
		case current == nil && strings.HasPrefix(line, "status "):
			r.status = statusOf(line)
		case current == nil && name == "Value" && mark == "=":
			r.setObjective(number)
		case current != nil && name != "" && mark == "=":
			current.set(name, number)
		default:
			r.unexpected(line)
		}
	})
}

const (
	scipStatus    = "solution status:"
	scipObjective = "objective value:"
	scipLogStatus = "SCIP Status"
)

// readSCIP reads what SCIP's "write solution" writes, or its log with "display
// solution": the columns that are not zero.
func readSCIP(r *reader) {
	r.style = style{format: "SCIP", digits: doubleDigits, floor: tenTo(-9)}
	isLog := !hasPrefix(firstLine(r.text), scipStatus, scipObjective)
	inList := !isLog
	r.eachLine(func(line string) {
		_, value, _ := strings.Cut(line, ":")
		entry, _, hasCost := strings.Cut(line, "(obj:")
		name, _ := cutFirst(entry)
		switch {
		case hasPrefix(line, scipStatus, scipLogStatus):
			r.status = statusOf(value)
		case line == "no solution available", r.status == Unbounded, r.status == NoOptimum:
			// An unbounded model's values are infinities.
		case strings.HasPrefix(line, scipObjective):
			r.x.drop()
			r.x.open()
			r.setObjective(value)
			inList = true
		case isLog && !hasCost:
			inList = false
		case isOneOf(name, "qmatrixvar", "quadobjvar") && !r.columns.has(name) && !r.model.IsLinear():
			// SCIP adds this column for a quadratic objective.
		case inList:
			r.x.readPair(strings.TrimSpace(entry))
		}
	})
}

const (
	lpSolveObjective = "Value of objective function:"
	lpSolveColumns   = "Actual values of the variables"
	lpSolveNoOptimum = "This problem is "
)

func isLPSolveFailure(line string) bool {
	return line == "Timeout" || hasPrefix(line, "The model is sub-optimal", "Suboptimal solution", "lp_solve failed",
		"The B&B routine failed", "Accuracy error", "ACCURACY ERROR", "User aborted")
}

// isLPSolveMessage recognises what may follow a table and is not needed.
func isLPSolveMessage(line string) bool {
	return hasPrefix(line, "Objective function limits", "Primal objective", "Parse called", "CPU Time for",
		"Tableau at iter", "Presolved solution", "Feasible solution ", "Improved solution ", "Relaxed solution ",
		"Optimal solution ", "Model name:", "Scale factors:", "Model size:")
}

// readLPSolve reads the standard output of lp_solve. With -i that has several
// solutions, of which the last counts.
func readLPSolve(r *reader) {
	r.style = style{
		format: "lp_solve", digits: printfDigits, floor: tenTo(-11),
		columnNames: []numbering{{prefix: "C", first: 1}}, rowNames: []numbering{{prefix: "R", first: 1}},
	}
	var current *list // nil among messages and tables that are not needed
	rowsLeft := 0     // in the table of duals, which lists the rows and then the columns
	r.eachLine(func(line string) {
		switch {
		case strings.HasPrefix(line, lpSolveObjective):
			r.beginLPSolveSolution(line[len(lpSolveObjective):])
			current = nil
		case strings.HasPrefix(line, lpSolveNoOptimum):
			r.status, current = statusOf(line), nil
		case isLPSolveFailure(line):
			r.status, current = Stopped, nil
		case strings.HasPrefix(line, lpSolveColumns):
			current = r.x
		case strings.HasPrefix(line, "Actual values of the constraints"):
			current = r.activities
		case strings.HasPrefix(line, "Dual values with"):
			current, rowsLeft = r.duals, len(r.model.Rows)
		case isLPSolveMessage(line):
			current = nil
		case strings.HasPrefix(line, "Dual value "), current == nil:
		case current == r.x, current == r.activities:
			current.readPair(line)
		default:
			pair, _, _ := cutLastTwo(line) // without the range in which the dual holds
			name, _ := cutLast(pair)
			if name == "" {
				r.unexpected(line)
			}
			rowsLeft--
			if rowsLeft < 0 || !r.rows.has(name) && r.columns.has(name) {
				current = r.reducedCosts
			}
			current.readPair(pair)
		}
	})
	r.finishLPSolve()
}

// beginLPSolveSolution reads an objective, which is printed with eight decimals.
func (r *reader) beginLPSolveSolution(objective string) {
	if r.status == Unstated {
		r.status = Optimal
	}
	r.dropSolution()
	r.setObjective(objective)
	r.objective.Rounding = r.objective.Rounding.Add(tenTo(-8))
}

// finishLPSolve takes back what lp_solve prints but does not mean.
func (r *reader) finishLPSolve() {
	if r.duals.isPartial() { // presolve has turned rows into bounds, which bear their duals
		r.duals.isDetail = true
		r.reducedCosts.drop()
	}
	// It states no true reduced cost for an empty column, nor for one that it has turned round.
	for j, column := range r.model.Columns {
		if !column.Lower.Finite || len(column.Entries) == 0 {
			r.reducedCosts.unlist(j)
		}
	}
	// For a column that no row holds back, it prints its infinity as if that were a solution.
	if infinity := tenTo(30); r.status == Optimal && norm(r.x.values).Cmp(infinity) >= 0 {
		r.status = Unbounded
	}
	r.x.requireAll()
}

// readOwnText reads the text that uso-exact solve writes for people: a heading of
// fields, and lists of indented lines under titles.
func readOwnText(r *reader) {
	r.style = style{format: "uso-exact", digits: reportDigits}
	var current *list // nil outside the lists that hold the answer
	for line := range strings.Lines(r.text) {
		r.Line++
		label, rest := cutFirst(line)
		isIndented := hasPrefix(line, " ", "\t")
		switch {
		case label == "", isIndented && current == nil:
		case isIndented:
			current.readOwnEntry(strings.TrimSpace(line))
		case label == "Status":
			r.status = statusOf(rest)
		case label == "Objective":
			number, exact, _ := strings.Cut(strings.TrimSuffix(rest, ")"), " (exactly ")
			if isNumber(exact) {
				number = exact
			}
			r.setObjective(number)
		default:
			if current = r.listTitled(line); current != nil {
				current.openSparse()
			}
		}
	}
	if lastLine(r.text, ownShiftTitle) != "" { // the shortest repair is a Farkas vector, negated
		r.farkas.negate()
	}
}

const ownShiftTitle = "To make the model feasible"

func (r *reader) listTitled(title string) *list {
	switch {
	case hasPrefix(title, "Optimal x", "A feasible point", "A point that is then feasible"):
		return r.x
	case hasPrefix(title, "Duals"):
		return r.duals
	case hasPrefix(title, "Reduced costs"):
		return r.reducedCosts
	case hasPrefix(title, "Row activities"):
		return r.activities
	case hasPrefix(title, "The objective ") && strings.Contains(title, "along this ray"):
		return r.ray
	case hasPrefix(title, ownShiftTitle, "These rows, with these weights"):
		return r.farkas
	}
	return nil
}

// readOwnEntry reads "name decimal [fraction]", in which the name may have Go's escapes.
func (v *list) readOwnEntry(line string) {
	unescaped := func(name string) string {
		if plain, err := strconv.Unquote(`"` + strings.ReplaceAll(name, `"`, `\"`) + `"`); err == nil && !v.has(name) {
			return plain
		}
		return name
	}
	rest, last := cutLast(line)
	name, decimal := cutLast(rest)
	switch {
	case strings.HasPrefix(line, "... and "):
		v.r.Fail("this is the summary for the screen, which leaves values out; write them with solve --output FILE")
	case strings.HasPrefix(line, "(The run was stopped"):
	case name != "" && isNumber(decimal) && v.has(unescaped(name)):
		v.set(unescaped(name), last)
	case v.has(unescaped(rest)):
		v.set(unescaped(rest), last)
	case name != "" && strings.Contains(last, "/"): // the model lacks the name, which the message is to quote alone
		v.set(name, last)
	default:
		v.readPair(line)
	}
}
