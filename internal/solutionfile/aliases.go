package solutionfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// A numbering is how a solver names what has no name: a prefix and the position.
type numbering struct {
	prefix string
	first  int
	suffix string
}

func (s numbering) name(position int) string {
	return s.prefix + strconv.Itoa(s.first+position) + s.suffix
}

func (s numbering) couldGive(name string) bool {
	digits, found := strings.CutPrefix(name, s.prefix)
	return found && digits != "" && strings.Trim(digits, "0123456789") == ""
}

// aliasByPosition adds invented names. A solver that was told to drop all names
// invents them all; that is followed only if no true name looks like one.
func (n *names) aliasByPosition(schemes []numbering, unnamed []int) {
	for _, scheme := range schemes {
		for _, k := range unnamed {
			n.alias(scheme.name(k), k)
		}
		if slices.ContainsFunc(n.own, scheme.couldGive) {
			continue
		}
		for position, k := range n.inFile {
			n.alias(scheme.name(position), k)
		}
	}
}

// aliasRespelt adds the names as files had to spell them. Solvers drop or
// replace the blanks that fixed MPS allows, and our own writers map more.
func (n *names) aliasRespelt(m *model.Model, namesOf func(*model.Model) []string) {
	for k, name := range n.own {
		if strings.Contains(name, " ") {
			n.alias(strings.ReplaceAll(name, " ", ""), k)
			n.alias(strings.ReplaceAll(name, " ", "_"), k)
		}
	}
	for _, format := range []modelfile.Format{modelfile.LP, modelfile.MPS} {
		for k, name := range namesOf(modelfile.AsWritten(m, format)) {
			if k >= len(n.own) {
				n.alias(name, surplus)
			} else if name != n.own[k] {
				n.alias(name, k)
			}
		}
	}
}

// placeStandIns notes where the solver saw columns that the model has absorbed.
func (r *reader) placeStandIns(stated *model.Model) {
	r.columns.inFile = make([]int, len(stated.Columns))
	for position, column := range stated.Columns {
		k, known := r.columns.index[column.Name]
		if !known {
			k = surplus
		}
		r.columns.inFile[position] = k
	}
}

// fitColumns reports whether a list without names, of this length, can be the
// model's columns: with its file's stand-ins, with none, or with those that
// writing it would append.
func (r *reader) fitColumns(count int) bool {
	if count == len(r.columns.inFile) {
		return true
	}
	fits := count == len(r.columns.own)
	for _, format := range []modelfile.Format{modelfile.LP, modelfile.MPS} {
		fits = fits || count == len(modelfile.AsWritten(r.model, format).Columns)
	}
	if !fits {
		return false
	}
	r.columns.inFile = slices.Repeat([]int{surplus}, count)
	for j := range r.columns.own {
		r.columns.inFile[j] = j
	}
	return true
}

func (r *reader) addColumnAliases() {
	r.columns.aliasRespelt(r.model, columnNames)
	r.columns.aliasByPosition(r.style.columns, nil)
	if stated := r.options.Stated; stated != nil {
		for _, column := range stated.Columns {
			if _, isKept := r.columns.index[column.Name]; !isKept {
				r.columns.alias(column.Name, surplus)
			}
		}
	}
	for _, prefix := range r.style.rangeColumns {
		for _, row := range r.model.Rows {
			r.columns.alias(prefix+row.Name, surplus)
		}
	}
}

func (r *reader) addRowAliases() {
	r.rows.aliasRespelt(r.model, rowNames)
	r.rows.aliasByPosition(r.style.rows, r.unnamedRows())
	if r.model.ObjectiveName != "" {
		r.rows.alias(r.model.ObjectiveName, surplus)
	}
}

// unnamedRows returns the rows that had no name in the model's file or, if
// that is not known, those whose names are what our readers invent.
func (r *reader) unnamedRows() []int {
	if r.options.Stated != nil {
		return r.options.UnnamedRows
	}
	var unnamed []int
	for i, name := range r.rows.own {
		if number := strconv.Itoa(i + 1); name == "c"+number || name == "R"+number {
			unnamed = append(unnamed, i)
		}
	}
	return unnamed
}
