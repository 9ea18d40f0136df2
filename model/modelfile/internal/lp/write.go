package lp

import (
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

const lineWidth = 78

// Restate returns m with the names and stand-ins that [Write] gives it.
func Restate(file *syntax.Output, m *model.Model) *syntax.Restated {
	r := file.Restate(m, syntax.NameRules{Format: "LP", Allows: allowedInName, Reserved: isReserved, Lacks: anyRange})
	if len(r.ColumnNames) == 0 { // an expression needs a variable
		r.Add(syntax.StandInForConstant(m.Constant))
	}
	return r
}

// Write writes m in the part of the CPLEX LP format that GLPK reads too, which
// has no ranges and no constant.
func Write(file *syntax.Output, m *model.Model) {
	file.LeadingZero = true // Clp takes .5 for a name
	w := writer{Output: file, model: Restate(file, m)}
	if w.model.Name != "" {
		w.Print("\\ Problem name: ", w.model.Name, "\n")
	}
	w.writeObjective(m.IsLinear())
	w.writeRows()
	w.writeBounds()
	w.Print("End\n")
}

// allowedInName leaves out what the format allows and some reader does not:
// SoPlex refuses a point, and HiGHS a slash or a leading semicolon.
func allowedInName(r rune) bool {
	return isAlphanumeric(r) || strings.ContainsRune(cplexPunctuation, r) && !strings.ContainsRune("./;", r)
}

func isReserved(name string) bool {
	start := name[:min(len(name), len("inf"))] // HiGHS reads a number from the start of "inflow" or "nancy"
	return isDigit(name[0]) || name[0] == '(' || strings.EqualFold(start, "inf") || strings.EqualFold(start, "nan") ||
		keywordOf(name) != noKeyword || strings.EqualFold(name, "free")
}

type writer struct {
	*syntax.Output
	model     *syntax.Restated
	lineStart int
}

func (w *writer) startLine(name string) {
	w.lineStart = w.Written
	w.Print(" ", name, ":")
}

// term appends " + 2 x", on a new line if this one is full.
func (w *writer) term(value rational.Number, variable string) {
	sign, coefficient := " + ", ""
	if value.Sign() < 0 {
		sign = " - "
	}
	if !value.Abs().Equal(rational.Int(1)) {
		coefficient = w.Number(value.Abs()) + " "
	}
	if w.Written-w.lineStart+len(sign)+len(coefficient)+len(variable) > lineWidth {
		w.Print("\n  ")
		w.lineStart = w.Written - len("  ")
	}
	w.Print(sign, coefficient, variable)
}

// writeObjective lists every column, since first mention decides their order.
func (w *writer) writeObjective(isLinear bool) {
	m, names := w.model, w.model.ColumnNames
	if m.Maximize {
		w.Print("Maximize\n")
	} else {
		w.Print("Minimize\n")
	}
	w.startLine(m.ObjectiveName)
	for column := range m.Columns {
		w.term(column.Cost, column.Name)
	}
	if !isLinear {
		w.Print(" + [")
		for _, q := range m.Quadratic {
			switch {
			case q.Value.IsZero():
			case q.I == q.J:
				w.term(q.Value, names[q.I]+" ^ 2")
			default:
				w.term(q.Value.Add(q.Value), names[q.I]+" * "+names[q.J])
			}
		}
		w.Print(" ] / 2")
	}
	w.Print("\n")
}

func (w *writer) writeRows() {
	w.Print("Subject To\n")
	names := w.model.ColumnNames
	rows := syntax.NewByRow(len(w.model.RowNames), len(names), w.model.Entries)
	for i, row := range w.model.Rows {
		w.startLine(row.Name)
		start := w.Written
		for j, value := range rows.Terms(i) {
			w.term(value, names[j])
		}
		if w.Written == start {
			w.term(rational.Number{}, names[0])
		}
		switch {
		case row.IsFixed():
			w.Print(" = ", w.Bound(row.Lower.Value), "\n")
		case row.Lower.Finite:
			w.Print(" >= ", w.Bound(row.Lower.Value), "\n")
		case row.Upper.Finite:
			w.Print(" <= ", w.Bound(row.Upper.Value), "\n")
		default:
			w.Print(" >= -1e30\n")
		}
	}
}

func (w *writer) writeBounds() {
	header := "Bounds\n"
	for column := range w.model.Columns {
		if text := w.bound(column); text != "" {
			w.Print(header, " ", text, "\n")
			header = ""
		}
	}
}

// bound returns the line for a column, or nothing for the default x ≥ 0.
func (w *writer) bound(c model.Column) string {
	switch {
	case c.IsFixed():
		return c.Name + " = " + w.Bound(c.Lower.Value)
	case c.Lower.Finite && c.Upper.Finite:
		return w.Bound(c.Lower.Value) + " <= " + c.Name + " <= " + w.Bound(c.Upper.Value)
	case c.Upper.Finite:
		return "-inf <= " + c.Name + " <= " + w.Bound(c.Upper.Value)
	case !c.Lower.Finite:
		return c.Name + " free"
	case !c.Lower.Value.IsZero():
		return w.Bound(c.Lower.Value) + " <= " + c.Name // QSopt_ex refuses x >= 1
	}
	return ""
}
