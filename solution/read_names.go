package solution

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// What a name can stand for besides a column or row.
const (
	ambiguous = -1
	surplus   = -2 // something that the solver saw and the model does not keep, such as a stand-in column
)

// names finds the columns or the rows of a model by what a solver calls them.
type names struct {
	kind     string // "column" or "row"
	own      []string
	index    map[string]int
	inFile   []int            // what the solver saw at each position: an index, or surplus
	repeated map[string][]int // as in [modelfile.Document.RepeatedRows]

	// aliases holds the other names that a solver may use. Few files need
	// them, so addAliases runs when the first name is missed.
	aliases    map[string]int
	addAliases func()
}

func newNames(kind string, own []string, addAliases func()) *names {
	n := &names{kind: kind, own: own, index: make(map[string]int, len(own)), addAliases: addAliases}
	for k, name := range own {
		n.index[name], n.inFile = k, append(n.inFile, k)
	}
	return n
}

// indexNames sets up the model's names, and notes where the solver saw columns that the model has absorbed.
func (r *reader) indexNames() {
	r.columns = newNames("column", modelmath.ColumnNames(r.model), r.addColumnAliases)
	r.rows = newNames("row", modelmath.RowNames(r.model), r.addRowAliases)
	r.rows.repeated = r.document.RepeatedRows
	if r.document.Stated == nil {
		return
	}
	r.columns.inFile = sparse.Mapped(r.document.Stated.Columns, func(column model.Column) int {
		if j, isKept := r.columns.index[column.Name]; isKept {
			return j
		}
		return surplus
	})
}

// fitColumns reports whether a list without names, of this length, can be the
// model's columns: with its file's stand-ins, with none, or with those that
// writing it would append.
func (r *reader) fitColumns(count int) bool {
	if count == len(r.columns.inFile) {
		return true
	}
	fitsAs := func(format modelfile.Format) bool { return count == len(modelfile.AsWritten(r.model, format).Columns) }
	if count != len(r.columns.own) && !fitsAs(modelfile.LP) && !fitsAs(modelfile.MPS) {
		return false
	}
	r.columns.inFile = append(sparse.All(len(r.columns.own)), slices.Repeat([]int{surplus}, count-len(r.columns.own))...)
	return true
}

func (n *names) lookUp(name string) (int, bool) {
	if k, known := n.index[name]; known {
		return k, true
	}
	if n.aliases == nil {
		n.aliases = map[string]int{}
		n.addAliases()
	}
	k, known := n.aliases[name]
	return k, known && k != ambiguous
}

func (n *names) has(name string) bool {
	_, known := n.lookUp(name)
	return known
}

// hasOwn is has without the aliases.
func (n *names) hasOwn(name string) bool {
	_, known := n.index[name]
	return known
}

// alias adds a name for k. One that two claim stands for neither.
func (n *names) alias(name string, k int) {
	if other, taken := n.aliases[name]; taken && other != k {
		k = ambiguous
	}
	n.aliases[name] = k
}

func (r *reader) addColumnAliases() {
	r.columns.aliasRespelt(r.model, modelmath.ColumnNames)
	r.columns.aliasInvented(r.columnNames, nil)
	for _, column := range r.statedColumns() {
		if !r.columns.hasOwn(column.Name) {
			r.columns.alias(column.Name, surplus)
		}
	}
	for _, prefix := range r.rangePrefixes {
		for _, name := range r.rows.own {
			r.columns.alias(prefix+name, surplus)
		}
	}
}

// statedColumns returns the columns as the solver saw them, with the stand-ins.
func (r *reader) statedColumns() []model.Column { return cmp.Or(r.document.Stated, r.model).Columns }

func (r *reader) addRowAliases() {
	r.rows.aliasRespelt(r.model, modelmath.RowNames)
	r.rows.aliasInvented(r.rowNames, r.unnamedRows())
	if r.model.ObjectiveName != "" {
		r.rows.alias(r.model.ObjectiveName, surplus)
	}
}

// unnamedRows returns the rows that had no name in the model's file or, if
// that is not known, those whose names are what our readers invent.
func (r *reader) unnamedRows() []int {
	if r.document.Stated != nil {
		return r.document.UnnamedRows
	}
	return sparse.Where(len(r.rows.own), func(i int) bool {
		return isOneOf(r.rows.own[i], "c"+strconv.Itoa(i+1), "R"+strconv.Itoa(i+1))
	})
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

// A numbering is how a solver names what has no name: by its position, counted from first.
type numbering struct {
	prefix, suffix string
	first          int
}

func (s numbering) name(position int) string {
	return s.prefix + strconv.Itoa(s.first+position) + s.suffix
}

func (s numbering) couldGive(name string) bool {
	digits, found := strings.CutPrefix(name, s.prefix)
	return found && digits != "" && strings.Trim(digits, "0123456789") == ""
}

// aliasInvented adds the names that the solver invents for the unnamed. A solver that was
// told to drop all names invents them all; that is followed only if no true name looks like one.
func (n *names) aliasInvented(schemes []numbering, unnamed []int) {
	for _, scheme := range schemes {
		for _, k := range unnamed {
			n.alias(scheme.name(k), k)
		}
		if !slices.ContainsFunc(n.own, scheme.couldGive) {
			for position, k := range n.inFile {
				n.alias(scheme.name(position), k)
			}
		}
	}
}
