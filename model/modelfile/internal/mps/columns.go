package mps

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

type columnState struct {
	integer   bool        // declared between markers
	scattered bool        // its lines in COLUMNS are not adjacent
	stated    model.Sides // the sides that BOUNDS sets
	line      int         // the last line that bears on its bounds
}

// matrixState is the position within COLUMNS.
type matrixState struct {
	current  int           // the column of the previous line
	slab     []model.Entry // one allocation for the entries of many columns
	integers bool          // between INTORG and INTEND

	// positions finds the entry of a (column, row) pair in a scattered column,
	// where a row's last entry no longer reveals a repeat.
	positions map[[2]int]int
}

func (r *reader) readColumn(words []string) {
	if len(words) >= 3 && words[len(words)-2][0] == '\'' && strings.EqualFold(words[len(words)-2], "'MARKER'") {
		r.readMarker(words[len(words)-1])
		return
	}
	switch {
	case len(words) == 3 || len(words) == 5:
		r.selectColumn(words[0])
		words = words[1:]
	case !r.fields.continues || r.matrix.current < 0 || len(words) != 2 && len(words) != 4:
		r.Fail("expected a column name and one or two pairs of row and value, found %s",
			files.Quote(strings.Join(words, " ")))
	}
	for ; len(words) > 0; words = words[2:] {
		r.readEntry(words[0], words[1])
	}
}

func (r *reader) readMarker(kind string) {
	switch strings.ToUpper(kind) {
	case "'INTORG'":
		r.matrix.integers = true
	case "'INTEND'":
		r.matrix.integers = false
	case "'SOSORG'", "'SOSEND'":
		r.Unsupported("special ordered sets (SOS)")
	default:
		r.Fail("unknown marker %s", files.Quote(kind))
	}
}

func (r *reader) selectColumn(name string) {
	if j := r.matrix.current; j >= 0 && r.Model.Columns[j].Name == name {
		return
	}
	j, isNew := r.Column(name)
	r.matrix.current = j
	if !isNew {
		r.resumeColumn(j)
		return
	}
	r.columns = append(r.columns, columnState{line: r.Line, integer: r.matrix.integers})
	if r.matrix.integers {
		r.Integer(name)
	}
}

func (r *reader) resumeColumn(j int) {
	r.SplitColumns = append(r.SplitColumns, r.Model.Columns[j].Name)
	if r.columns[j].scattered {
		return
	}
	column := &r.Model.Columns[j]
	r.Warn("the lines of the column %s are not adjacent; they are read as one column", column.Name)
	r.columns[j].scattered = true
	if r.matrix.positions == nil {
		r.matrix.positions = map[[2]int]int{}
	}
	for k, e := range column.Entries {
		r.matrix.positions[[2]int{j, e.Row}] = k
	}
}

func (r *reader) readEntry(row, text string) {
	i := r.findRow(row)
	value := r.Number(text)
	if i == droppedRow || value.IsZero() {
		return
	}
	j := r.matrix.current
	column := &r.Model.Columns[j]
	earlier := r.entry(j, i)
	switch {
	case earlier != nil && i == objectiveRow:
		r.repeatEntry(syntax.RepeatedMPSCost, earlier, value, column.Name, row)
	case earlier != nil:
		r.repeatEntry(syntax.RepeatedEntry, earlier, value, column.Name, row)
	case i == objectiveRow:
		column.Cost = value
	case r.columns[j].scattered:
		r.matrix.positions[[2]int{j, i}] = len(column.Entries)
		column.Entries = append(column.Entries, model.Entry{Row: i, Value: value})
	default:
		r.lastEntry[i] = int32(len(column.Entries))
		column.Entries = r.matrix.extend(column.Entries, model.Entry{Row: i, Value: value})
	}
}

// entry returns the value that column j has in row i so far, or nil.
func (r *reader) entry(j, i int) *rational.Number {
	column := &r.Model.Columns[j]
	if i == objectiveRow {
		if column.Cost.IsZero() {
			return nil
		}
		return &column.Cost
	}
	k := int(r.lastEntry[i])
	if r.columns[j].scattered {
		k = r.matrix.positions[[2]int{j, i}]
	}
	if k >= len(column.Entries) || column.Entries[k].Row != i {
		return nil
	}
	return &column.Entries[k].Value
}

func (r *reader) repeatEntry(rule syntax.Rule, earlier *rational.Number, later rational.Number, column, row string) {
	switch r.Choose(rule, "the column %s has a second entry in the row %s", column, row) {
	case syntax.Added:
		*earlier = r.Admit(earlier.Add(later))
	case syntax.Later:
		*earlier = later
	default: // the first counts
	}
}

// extend appends e to entries, which end the slab. The result has no spare
// capacity, so that appending to one column never overwrites the next.
func (s *matrixState) extend(entries []model.Entry, e model.Entry) []model.Entry {
	const slabSize = 4096
	if len(s.slab) == cap(s.slab) {
		s.slab = append(make([]model.Entry, 0, 2*len(entries)+slabSize), entries...)
	}
	s.slab = append(s.slab, e)
	end := len(s.slab)
	return s.slab[end-len(entries)-1 : end : end]
}

// findColumn looks up a name outside COLUMNS, where some dialects declare new
// columns. It returns -1 for one that the dialect ignores.
func (r *reader) findColumn(name string) int {
	if j, known := r.ColumnIndex.Find(name); known {
		return j
	}
	if r.Choose(syntax.LateColumn, "the column %s is not in COLUMNS", name) != syntax.Added {
		return -1
	}
	j, _ := r.Column(name)
	r.columns = append(r.columns, columnState{line: r.Line})
	return j
}
