package solution

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// glpkReader holds what the two formats of glpsol share. HiGHS imitates both.
type glpkReader struct {
	*reader
	kind        string // "bas", "ipt" or "mip": a basic, an interior or an integer solution
	isUndefined bool   // the numbers are mere zeros, not a point
	hasEnded    bool

	// HiGHS counts the objective among the rows, and so does glpsol for a model in
	// MathProg. The rows then wait here until the point shows which it is.
	hasObjectiveRow bool
	waiting         []glpkEntry
}

// A glpkEntry is the line of a row or column, whose multiplier is empty in an integer solution.
type glpkEntry struct {
	line              int
	value, multiplier string
}

// imitatesGLPK reports whether text, in a format of glpsol, counts the objective beside
// a model's rows. glpsol does not if it has read that model's file, but HiGHS does.
func imitatesGLPK(text string, rows int) bool {
	_, count, _ := strings.Cut(lastLine(text, "c Rows:", "Rows:"), ":")
	return strings.TrimSpace(count) == strconv.Itoa(rows+1)
}

// readGLPK reads what glpsol -w writes. The file has no names: rows and columns
// are numbered in the model's order.
func readGLPK(r *reader) {
	r.style = style{format: glpkFormat, digits: doubleDigits}
	g := glpkReader{reader: r}
	r.eachLine(g.readLine)
	// HiGHS's letters describe only its last point.
	stated := statusOf(strings.TrimPrefix(lastLine(r.text, "c Status:"), "c Status:"))
	if r.status == Stopped && isOneOf(stated, Infeasible, Unbounded) {
		r.status, g.isUndefined = stated, false
	}
	g.conclude("e o f")
}

func (g *glpkReader) readLine(line string) {
	fields := strings.Fields(line)
	last := len(fields) - 1
	// An entry is "i" or "j", the number, [the state in the basis,] the value [and the multiplier].
	isEntry := isOneOf(fields[0], "i", "j")
	hasNoBasis := g.kind == "ipt" || g.kind == "bas" && g.hasObjectiveRow // HiGHS may leave the state out
	switch {
	case fields[0] == "c":
	case g.hasEnded:
		g.unexpected(line)
	case fields[0] == "e":
		g.hasEnded = true
	case fields[0] == "s" && g.kind == "" && len(fields) >= 6:
		letters := strings.Join(fields[4:last], "")
		g.kind, g.isUndefined = fields[1], strings.Trim(letters, "u") == ""
		g.status = glpkStatus(g.kind, letters)
		g.fit(fields[2], fields[3])
		g.setObjective(fields[last])
	case isEntry && (g.kind == "bas" && len(fields) == 5 || hasNoBasis && len(fields) == 4):
		g.setNumbered(fields[0] == "i", fields[1], fields[last-1], fields[last])
	case isEntry && g.kind == "mip" && len(fields) == 3:
		g.setNumbered(fields[0] == "i", fields[1], fields[last], "")
	default:
		g.unexpected(line)
	}
}

// glpkStatus takes the status letters: for a basic solution, the primal and the dual one.
func glpkStatus(kind, letters string) Status {
	switch {
	case letters == "ff", letters == "o":
		return Optimal
	case letters == "fn":
		return Unbounded
	case letters == "in", letters == "un":
		return DualInfeasible
	case kind == "ipt" && letters == "n":
		return NoOptimum
	case strings.HasPrefix(letters, "n"):
		return Infeasible
	}
	return Stopped
}

// glpkReportReader reads the report that glpsol -o writes for people.
type glpkReportReader struct {
	glpkReader
	rowCount       string
	table          string   // "Row" or "Column", or "" outside these two tables
	pending        []string // the number and the long name on the line before
	lacksMarginals bool     // although the heading names them
}

func readGLPKReport(r *reader) {
	r.style = style{format: glpkFormat + " report", digits: printfDigits, floor: tenTo(-9)}
	g := glpkReportReader{glpkReader: glpkReader{reader: r}}
	r.eachLine(g.readLine)
	if g.kind == "ipt" && r.status == Infeasible && !g.hasObjectiveRow {
		r.status = NoOptimum
	}
	g.conclude("End of output")
}

func (g *glpkReportReader) readLine(line string) {
	fields := strings.Fields(line)
	switch {
	case line == "End of output":
		g.hasEnded = true
	case strings.HasSuffix(line, "conditions:"):
		g.table = ""
	case fields[0] == "No." && len(fields) > 1:
		g.table, g.kind = fields[1], "mip"
		if slices.Contains(fields, "St") {
			g.kind = "bas"
		} else if slices.Contains(fields, "Marginal") {
			g.kind = "ipt"
		}
	case strings.HasPrefix(line, "------"):
	case g.table != "":
		g.readEntry(append(g.pending, fields...))
	case len(fields) == 1:
	case fields[0] == "Rows:":
		g.rowCount = fields[1]
	case fields[0] == "Columns:":
		g.fit(g.rowCount, fields[1])
	case fields[0] == "Status:":
		g.status, g.isUndefined = statusOf(strings.Join(fields[1:], " ")), slices.Contains(fields, "UNDEFINED")
		if slices.Contains(fields, "EMPTY") {
			g.status = Infeasible
		}
	case fields[0] == "Objective:": // as in "cost = 12 (MAXimum)"
		g.setObjective(fields[len(fields)-2])
	}
}

// readEntry reads "number name [state] activity [lower] [upper] [marginal]".
func (g *glpkReportReader) readEntry(fields []string) {
	g.pending = nil
	if len(fields) <= 2 {
		g.pending = fields
		return
	}
	number, name, values := fields[0], fields[1], fields[2:]
	isBasic := values[0] == "B"
	if isBasic && g.kind != "bas" { // so HiGHS marks the objective when it has no basis
		g.lacksMarginals = true
		for k := range g.waiting {
			g.waiting[k].multiplier = ""
		}
	}
	if len(values) > 1 && (g.kind == "bas" || isBasic || values[0] == "*") {
		values = values[1:]
	}
	marginal := values[len(values)-1]
	switch {
	case g.kind == "mip", g.lacksMarginals:
		marginal = ""
	case isBasic, marginal == "eps":
		marginal = "0"
	}
	if g.table == "Row" {
		g.setNumbered(true, number, values[0], marginal)
	} else {
		glpkEntry{g.Line, values[0], marginal}.setAt(g.x.find(name), g.x, g.reducedCosts)
	}
}

// fit matches the counts of rows and columns with the model's. GLPK may have dropped the free rows.
func (g *glpkReader) fit(rows, columns string) {
	isBounded := func(i int) bool { return g.model.Rows[i].Lower.Finite || g.model.Rows[i].Upper.Finite }
	bounded := sparse.Where(len(g.model.Rows), isBounded)
	count, err := strconv.Atoi(columns)
	fits := err == nil && g.fitColumns(count)
	switch {
	case fits && rows == strconv.Itoa(len(g.model.Rows)):
	case fits && rows == strconv.Itoa(len(bounded)):
		g.rows.inFile = bounded
	case fits && rows == strconv.Itoa(len(g.model.Rows)+1):
		g.hasObjectiveRow = true
	default:
		g.Fail("the solution has %.20s rows and %.20s columns, the model %d and %d",
			rows, columns, len(g.model.Rows), len(g.model.Columns))
	}
}

// setNumbered takes a row or a column by its number in the file, which counts from 1.
func (g *glpkReader) setNumbered(isRow bool, number, value, multiplier string) {
	entry, values, multipliers := glpkEntry{g.Line, value, multiplier}, g.x, g.reducedCosts
	if isRow {
		values, multipliers = g.activities, g.duals
	}
	n, err := strconv.Atoi(number)
	switch {
	case isRow && g.hasObjectiveRow:
		g.waiting = append(g.waiting, entry)
	case err != nil || n < 1 || n > len(values.inFile):
		g.Fail("the model has no row or column number %.20s", number)
	default:
		entry.setAt(values.inFile[n-1], values, multipliers)
	}
}

func (e glpkEntry) setAt(k int, values, multipliers *list) {
	values.r.Line = e.line
	values.setAt(k, e.value)
	if e.multiplier != "" {
		multipliers.setAt(k, e.multiplier)
	}
}

// conclude checks that the file is whole, and settles what had to wait for its end.
func (g *glpkReader) conclude(closingLine string) {
	if !g.hasEnded && g.hasObjectiveRow && g.waiting == nil && g.status != Optimal {
		g.objective = nil // HiGHS stops after the heading if it has no point
		return
	}
	if !g.hasEnded {
		g.Fail("the last line, %q, is missing; is the file cut short?", closingLine)
	}
	g.x.open()
	g.x.requireAll()
	if g.isUndefined {
		g.dropSolution()
		g.takeStatusFromLog()
	} else if g.hasObjectiveRow {
		g.placeWaitingRows()
	}
}

// takeStatusFromLog is for a file that says "undefined", as glpsol does both after
// its presolver's verdict and after any stop.
func (g *glpkReader) takeStatusFromLog() {
	verdict := lastLine(g.options.Log, "PROBLEM HAS ", "LP HAS ", "LP RELAXATION HAS ")
	switch {
	case strings.Contains(verdict, "PRIMAL/DUAL"):
		g.status = NoOptimum
	case strings.Contains(verdict, "NO DUAL FEASIBLE"), strings.Contains(verdict, "UNBOUNDED") && g.kind == "mip":
		g.status = DualInfeasible
	case strings.Contains(verdict, "UNBOUNDED"):
		g.status = Unbounded
	case strings.Contains(verdict, "FEASIBLE"):
		g.status = Infeasible
	}
}

// placeWaitingRows takes that row for the objective which lets most of the others
// agree with the point. If line k is the objective, the lines before it are the
// rows of the same index, and each line after it is the row of the index before.
func (g *glpkReader) placeWaitingRows() {
	if len(g.waiting) != len(g.model.Rows)+1 || g.objective == nil {
		g.Fail("the objective or some of the rows are missing; is the file cut short?")
	}
	misses := func(row glpkEntry, sum Value) int {
		const share = 1e-4                   // well above the rounding of a report's six digits
		stated, _ := parseExactly(row.value) // a bad number is reported once the row is placed
		if stated.Sub(sum.Number).Abs().Float64() <= share*max(1, sum.Abs().Float64())+sum.Rounding.Float64() {
			return 0
		}
		return 1
	}
	x := newOperand(g.x.values)
	// glpsol lists the objective without its constant, and HiGHS as the heading has it.
	sums, objective := constraints(g.model).times(x), costs(g.model).times(x)[0]
	best, fewest, others := 0, math.MaxInt, 0
	for i, sum := range sums {
		others += misses(g.waiting[i+1], sum)
	}
	for k, row := range g.waiting {
		dual, _ := parseExactly(row.multiplier)
		if count := others + min(misses(row, objective), misses(row, *g.objective)) + dual.Abs().Sign(); count < fewest {
			best, fewest = k, count
		}
		if k < len(sums) {
			others += misses(row, sums[k]) - misses(g.waiting[k+1], sums[k])
		}
	}
	if fewest > 1 && g.status == Optimal && g.format == glpkFormat {
		g.warnOf("the rows do not agree with the point: this file has no names, and MathProg may order " +
			"the columns otherwise than the model's file; glpsol -o writes names")
	}
	for i, row := range slices.Delete(g.waiting, best, best+1) {
		row.setAt(i, g.activities, g.duals)
	}
}
