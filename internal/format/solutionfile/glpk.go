package solutionfile

import (
	"errors"
	"fmt"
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
}

func readGLPK(r *reader) error {
	r.begin(style{format: "GLPK", precision: precision{digits: doubleDigits}})
	g := glpkReader{reader: r}
	if err := r.eachLine(g.readLine); err != nil {
		return err
	}
	if !g.ended {
		return errors.New(`the last line, "e o f", is missing; is the file cut short?`)
	}
	return g.finish()
}

// finish asks the log for the status if the file has none. glpsol writes
// "undefined" both after its presolver's verdict and after any stop.
func (g *glpkReader) finish() error {
	if err := g.x.complete(); err != nil || !g.undefined {
		return err
	}
	g.x.drop()
	g.duals.drop()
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
	switch {
	case fields[0] == "c":
		return nil
	case g.ended:
	case fields[0] == "e":
		g.ended = true
		return nil
	case fields[0] == "s" && g.kind == "" && len(fields) >= 6:
		return g.readHeader(fields)
	case (fields[0] == "i" || fields[0] == "j") && len(fields) == glpkFieldCount(g.kind):
		return g.readEntry(fields)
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
	if rows != strconv.Itoa(len(g.model.Rows)) {
		g.rows.inFile = nil
		for i, row := range g.model.Rows {
			if row.Lower.Finite || row.Upper.Finite {
				g.rows.inFile = append(g.rows.inFile, i)
			}
		}
	}
	count, err := strconv.Atoi(columns)
	columnsFit := err == nil && g.fitColumns(count)
	if columnsFit && rows == strconv.Itoa(len(g.rows.inFile)) {
		return nil
	}
	hint := ""
	if columnsFit && rows == strconv.Itoa(len(g.model.Rows)+1) { // HiGHS counts the objective
		hint = "; if HiGHS wrote it, set write_solution_style to 0"
	}
	return fmt.Errorf("the solution has %.20s rows and %.20s columns, the model %d and %d%s",
		rows, columns, len(g.model.Rows), len(g.model.Columns), hint)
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
	switch {
	case fields[0] == "j":
		return setNumbered(g.x, fields[1], values[0])
	case g.kind == "mip":
		return nil
	}
	return setNumbered(g.duals, fields[1], values[1])
}

// setNumbered sets a value by its position, counted from 1.
func setNumbered(v *vector, position, value string) error {
	number, err := strconv.Atoi(position)
	if err != nil || number < 1 || number > len(v.names.inFile) {
		return fmt.Errorf("the model has no row or column number %.20s", position)
	}
	return v.setAt(v.names.inFile[number-1], value)
}
