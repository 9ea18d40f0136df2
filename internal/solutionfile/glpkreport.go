package solutionfile

import (
	"slices"
	"strings"
)

// glpkReportReader reads the report that glpsol -o writes for people.
type glpkReportReader struct {
	glpkReader
	rowCount string
	table    *vector  // the duals or the point; nil outside the two tables
	pending  []string // the number and the long name on the line before

	lacksMarginals bool // although the heading names them
}

func readGLPKReport(r *reader) error {
	r.begin(style{format: "GLPK report", precision: precision{digits: 6, floor: tenTo(-9)}})
	g := glpkReportReader{glpkReader: glpkReader{reader: r}}
	if err := r.eachLine(g.readLine); err != nil {
		return err
	}
	if g.kind == "ipt" && g.status == Infeasible && !g.hasObjectiveRow {
		g.status = NoOptimum
	}
	return g.finish("End of output")
}

func (g *glpkReportReader) readLine(line string) error {
	fields := strings.Fields(line)
	switch {
	case line == "End of output":
		g.ended = true
	case strings.HasSuffix(line, "conditions:"):
		g.table = nil
	case fields[0] == "No.":
		g.beginTable(fields)
	case strings.HasPrefix(line, "------"):
	case g.table != nil:
		return g.readEntry(append(g.pending, fields...))
	case len(fields) > 1:
		return g.readHeader(fields)
	}
	return nil
}

func (g *glpkReportReader) readHeader(fields []string) error {
	switch fields[0] {
	case "Rows:":
		g.rowCount = fields[1]
	case "Columns:":
		return g.fit(g.rowCount, fields[1])
	case "Status:":
		g.status, g.undefined = statusOf(strings.Join(fields[1:], " ")), slices.Contains(fields, "UNDEFINED")
		if slices.Contains(fields, "EMPTY") {
			g.status = Infeasible
		}
	case "Objective:": // as in "cost = 12 (MAXimum)"
		return g.setObjective(fields[len(fields)-2])
	}
	return nil
}

func (g *glpkReportReader) beginTable(heading []string) {
	switch {
	case slices.Contains(heading, "St"):
		g.kind = "bas"
	case slices.Contains(heading, "Marginal"):
		g.kind = "ipt"
	default:
		g.kind = "mip"
	}
	g.table = g.x
	if slices.Contains(heading, "Row") {
		g.table = g.duals
	}
}

// readEntry reads "number name [status] activity [lower] [upper] [marginal]".
func (g *glpkReportReader) readEntry(fields []string) error {
	g.pending = nil
	if len(fields) <= 2 {
		g.pending = fields
		return nil
	}
	number, name, values := fields[0], fields[1], fields[2:]
	isBasic := values[0] == "B"
	if isBasic && g.kind != "bas" { // so HiGHS marks the objective when it has no basis
		g.lacksMarginals = true
		for k := range g.waiting {
			g.waiting[k].dual = ""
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
	if g.table != g.x {
		return g.setRow(number, values[0], marginal)
	}
	if err := g.x.set(name, values[0]); err != nil || marginal == "" {
		return err
	}
	return g.reducedCosts.set(name, marginal)
}
