package mps

import (
	"slices"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

const nameWidth = 8

// Restate returns m with the names and stand-ins that [Write] gives it.
func Restate(file *syntax.Output, m *model.Model) *syntax.Restated {
	return file.Restate(m, syntax.NameRules{
		Format:   "MPS",
		Allows:   func(r rune) bool { return !unicode.IsSpace(r) && !unicode.IsControl(r) },
		Reserved: isReserved,
		Lacks:    model.Bounds.IsCrossed, // RANGES ignores a width's sign
	})
}

// isReserved reports whether some reader takes name for a comment, a marker, a
// number's sign or, as HiGHS does even on an indented line, the header of a section.
func isReserved(name string) bool {
	isName := func(header string) bool { return strings.EqualFold(name, header) }
	return name[0] == '$' ||
		slices.ContainsFunc([]string{"'MARKER'", "+", "-", "NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"}, isName)
}

// setName returns base, with a number if a row or column has that name. HiGHS
// would take such a line to have no set name.
func (w *writer) setName(base string) string {
	return syntax.Fresh(base, w.model.RowNames, w.model.ColumnNames, []string{w.model.ObjectiveName})
}

// Write writes m in free form, with each field at its fixed-form position. If
// no name or number is too long for its field, the file is in both forms.
func Write(file *syntax.Output, m *model.Model) {
	w := writer{Output: file, model: Restate(file, m)}
	w.Print(strings.TrimSpace("NAME          "+w.model.Name), "\n")
	if m.Maximize {
		w.Print("OBJSENSE\n    MAX\n")
		w.Warnf("MPS states a maximisation by OBJSENSE, which Clp ignores and glpsol refuses; give those two an LP file")
	}
	w.writeRows()
	w.writeColumns()
	w.writeSides()
	w.writeBounds()
	w.writeQuadratic()
	w.Print("ENDATA\n")
}

type writer struct {
	*syntax.Output
	model  *syntax.Restated
	header string // of a section that is written only if it has a line
}

func (w *writer) line(kind, first, second, value string) {
	const padding = "          "
	w.Print(w.header, " ", kind, padding[:3-len(kind)], first, padding[min(len(first), nameWidth):], second)
	w.header = ""
	if value != "" {
		w.Print(padding[min(len(second), nameWidth):], value)
	}
	w.Print("\n")
}

func (w *writer) writeRows() {
	w.Print("ROWS\n N  ", w.model.ObjectiveName, "\n")
	for _, row := range w.model.Rows {
		kind := " L  " // also for a free row, since readers drop N rows
		if row.IsFixed() {
			kind = " E  "
		} else if row.Lower.Finite {
			kind = " G  "
		}
		w.Print(kind, row.Name, "\n")
	}
}

func (w *writer) writeColumns() {
	w.Print("COLUMNS\n")
	for column := range w.model.Columns {
		start := w.Written
		if !column.Cost.IsZero() {
			w.line("", column.Name, w.model.ObjectiveName, w.Number(column.Cost))
		}
		for _, e := range column.Entries {
			if !e.Value.IsZero() {
				w.line("", column.Name, w.model.RowNames[e.Row], w.Number(e.Value))
			}
		}
		if w.Written == start {
			w.line("", column.Name, w.model.ObjectiveName, "0")
		}
	}
}

func (w *writer) writeSides() {
	w.Print("RHS\n")
	set := w.setName("RHS")
	for _, row := range w.model.Rows {
		side := row.Lower
		if !side.Finite {
			side = row.Upper
		}
		if !side.Finite {
			w.line("", set, row.Name, "1e30")
		} else if !side.Value.IsZero() {
			w.line("", set, row.Name, w.Bound(side.Value))
		}
	}
	w.header, set = "RANGES\n", w.setName("RNG")
	for _, row := range w.model.Rows {
		if row.Directions() == syntax.BothSides {
			w.line("", set, row.Name, w.Bound(row.Upper.Value.Sub(row.Lower.Value)))
		}
	}
}

// writeBounds never leaves a side to a default on which dialects differ.
func (w *writer) writeBounds() {
	w.header = "BOUNDS\n"
	set := w.setName("BND")
	for column := range w.model.Columns {
		lower, upper := column.Lower, column.Upper
		switch {
		case column.IsFixed():
			w.line("FX", set, column.Name, w.Bound(lower.Value))
			continue
		case !lower.Finite && !upper.Finite:
			w.line("FR", set, column.Name, "")
		case !lower.Finite:
			w.line("MI", set, column.Name, "")
		case !lower.Value.IsZero():
			w.line("LO", set, column.Name, w.Bound(lower.Value))
		}
		if upper.Finite {
			w.line("UP", set, column.Name, w.Bound(upper.Value))
		}
		if column.IsCrossed() && lower.Value.IsZero() {
			w.line("LO", set, column.Name, "0") // last, since a negative UP clears a zero lower bound
		}
	}
}

func (w *writer) writeQuadratic() {
	w.header = "QUADOBJ\n"
	names := w.model.ColumnNames
	for _, q := range w.model.Quadratic {
		if !q.Value.IsZero() {
			w.line("", names[q.I], names[q.J], w.Number(q.Value))
		}
	}
}
