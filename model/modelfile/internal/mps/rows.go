package mps

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// The values of rowIndex for N rows.
const (
	objectiveRow = -1
	droppedRow   = -2
)

type rowState struct {
	sides model.Sides // those that the right-hand side sets
	rhs   stated
}

// A stated value has the line that gave it, or line 0.
type stated struct {
	syntax.Limit
	line int
}

func (r *reader) readRow(words []string) {
	if len(words) == 6 && strings.EqualFold(words[0], "N") { // with a priority, a weight and two tolerances
		r.Unsupported("several objectives")
	}
	if len(words) != 2 {
		r.Fail("expected a row type and a name, found %s", files.Quote(strings.Join(words, " ")))
	}
	name := words[1]
	var sides model.Sides
	switch words[0] {
	case "N", "n":
		r.readFreeRow(name)
		return
	case "G", "g":
		sides = model.LowerSide
	case "L", "l":
		sides = model.UpperSide
	case "E", "e":
		sides = syntax.BothSides
	default:
		r.Fail("unknown row type %s; expected N, L, G or E", files.Quote(words[0]))
	}
	r.rows = append(r.rows, rowState{sides: sides})
	r.lastEntry = append(r.lastEntry, 0)
	r.model.Rows = append(r.model.Rows, model.Row{Name: name})
	r.nameRow(name, len(r.rows)-1)
}

func (r *reader) readFreeRow(name string) {
	if r.model.ObjectiveName == "" && (r.wantedName == "" || r.wantedName == name) {
		r.model.ObjectiveName = name
		r.nameRow(name, objectiveRow)
		return
	}
	r.Warn("the N row %s is not the objective and is dropped", name)
	r.nameRow(name, droppedRow)
}

func (r *reader) nameRow(name string, i int) {
	if _, added := r.rowIndex.Add(name, i); !added {
		r.Fail("two rows are named %s", files.Quote(name))
	}
}

func (r *reader) findRow(name string) int {
	i, known := r.rowIndex.Find(name)
	if !known {
		r.Fail("the row %s is not in ROWS", files.Quote(name))
	}
	return i
}
