package solutionfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// glpkReader reads what glpsol -w writes. The file has no names: rows and
// columns are numbered in the model's order.
type glpkReader struct {
	*reader
	kind      string // "bas", "ipt" or "mip"
	undefined bool   // the numbers are mere zeros, not a point
	ended     bool

	// HiGHS counts the objective among the rows, and so does glpsol for a model in
	// MathProg. The rows then wait here until the point shows which it is.
	hasObjectiveRow bool
	waiting         []glpkRow
}

// A glpkRow is a row's line, whose dual is empty in an integer solution.
type glpkRow struct {
	line           int
	activity, dual string
}

func readGLPK(r *reader) error {
	r.begin(style{format: "GLPK", precision: precision{digits: doubleDigits}})
	g := glpkReader{reader: r}
	if err := r.eachLine(g.readLine); err != nil {
		return err
	}
	// HiGHS's letters describe only its last point.
	stated := statusOf(strings.TrimPrefix(lastLine(r.text, "c Status:"), "c Status:"))
	if g.status == Undecided && (stated == Infeasible || stated == Unbounded) {
		g.status, g.undefined = stated, false
	}
	return g.finish("e o f")
}

// ImitatesGLPK reports whether text, in a format of glpsol, counts the objective beside
// a model's rows. glpsol does not if it has read that model's file, but HiGHS does.
func ImitatesGLPK(text string, rows int) bool {
	_, count, _ := strings.Cut(lastLine(text, "c Rows:", "Rows:"), ":")
	return strings.TrimSpace(count) == strconv.Itoa(rows+1)
}

// finish asks the log for the status if the file has none. glpsol writes
// "undefined" both after its presolver's verdict and after any stop.
func (g *glpkReader) finish(closingLine string) error {
	if !g.ended && g.hasObjectiveRow && g.waiting == nil && g.status != Optimal {
		g.objective = nil // HiGHS stops after the heading if it has no point
		return nil
	}
	if !g.ended {
		return fmt.Errorf("the last line, %q, is missing; is the file cut short?", closingLine)
	}
	if err := g.x.complete(); err != nil {
		return err
	}
	if !g.undefined {
		return g.placeWaitingRows()
	}
	for _, v := range []*vector{g.x, g.duals, g.activities, g.reducedCosts} {
		v.drop()
	}
	g.objective = nil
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
	return nil
}

func (g *glpkReader) readLine(line string) error {
	fields := strings.Fields(line)
	isEntry := fields[0] == "i" || fields[0] == "j"
	switch {
	case fields[0] == "c":
		return nil
	case g.ended:
	case fields[0] == "e":
		g.ended = true
		return nil
	case fields[0] == "s" && g.kind == "" && len(fields) >= 6:
		return g.readHeader(fields)
	case isEntry && len(fields) == glpkFieldCount(g.kind):
		return g.readEntry(fields)
	case isEntry && g.hasObjectiveRow && g.kind == "bas" && len(fields) == glpkFieldCount("ipt"):
		return g.readEntry(slices.Insert(fields, 2, "")) // HiGHS has no basis
	}
	return unexpected(line)
}

func glpkFieldCount(kind string) int {
	switch kind {
	case "bas":
		return 5 // i, number, basis status, value, dual
	case "ipt":
		return 4
	case "mip":
		return 3
	}
	return 0
}

func (g *glpkReader) readHeader(fields []string) error {
	letters := strings.Join(fields[4:len(fields)-1], "")
	g.kind, g.undefined = fields[1], strings.Trim(letters, "u") == ""
	g.status = glpkStatus(g.kind, letters)
	if err := g.fit(fields[2], fields[3]); err != nil {
		return err
	}
	return g.setObjective(fields[len(fields)-1])
}

// fit matches the counts of rows and columns with the model's. GLPK may have dropped the free rows.
func (g *glpkReader) fit(rows, columns string) error {
	var bounded []int
	for i, row := range g.model.Rows {
		if row.Lower.Finite || row.Upper.Finite {
			bounded = append(bounded, i)
		}
	}
	count, err := strconv.Atoi(columns)
	if err == nil && g.fitColumns(count) {
		switch rows {
		case strconv.Itoa(len(g.model.Rows)):
			return nil
		case strconv.Itoa(len(bounded)):
			g.rows.inFile = bounded
			return nil
		case strconv.Itoa(len(g.model.Rows) + 1):
			g.hasObjectiveRow = true
			return nil
		}
	}
	return fmt.Errorf("the solution has %.20s rows and %.20s columns, the model %d and %d",
		rows, columns, len(g.model.Rows), len(g.model.Columns))
}

// setRow takes a row by its number in the file.
func (g *glpkReader) setRow(number, activity, dual string) error {
	row := glpkRow{g.line, activity, dual}
	if g.hasObjectiveRow {
		g.waiting = append(g.waiting, row)
		return nil
	}
	i, err := g.rows.numbered(number)
	if err != nil {
		return err
	}
	return g.setRowAt(i, row)
}

func (g *glpkReader) setRowAt(i int, row glpkRow) error {
	if err := g.activities.setAt(i, row.activity); err != nil || row.dual == "" {
		return err
	}
	return g.duals.setAt(i, row.dual)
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
	return Undecided
}

func (g *glpkReader) readEntry(fields []string) error {
	values := fields[2:]
	if g.kind == "bas" {
		values = values[1:]
	}
	values = append(values, "") // the dual of an integer solution
	if fields[0] == "i" {
		return g.setRow(fields[1], values[0], values[1])
	}
	j, err := g.columns.numbered(fields[1])
	if err != nil {
		return err
	}
	if err := g.x.setAt(j, values[0]); err != nil || values[1] == "" {
		return err
	}
	return g.reducedCosts.setAt(j, values[1])
}

// numbered returns the index of what the solver saw at a position, counted from 1.
func (n *names) numbered(position string) (int, error) {
	number, err := strconv.Atoi(position)
	if err != nil || number < 1 || number > len(n.inFile) {
		return 0, fmt.Errorf("the model has no row or column number %.20s", position)
	}
	return n.inFile[number-1], nil
}
