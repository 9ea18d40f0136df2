package mps

import (
	"strings"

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

func (r *reader) readRow(words []string) error {
	if len(words) == 6 && strings.EqualFold(words[0], "N") { // with a priority, a weight and two tolerances
		return r.Unsupported("several objectives")
	}
	if len(words) != 2 {
		return r.Errorf("expected a row type and a name, found %s", quote(strings.Join(words, " ")))
	}
	name := words[1]
	var sides model.Sides
	switch words[0] {
	case "N", "n":
		return r.readFreeRow(name)
	case "G", "g":
		sides = model.LowerSide
	case "L", "l":
		sides = model.UpperSide
	case "E", "e":
		sides = syntax.BothSides
	default:
		return r.Errorf("unknown row type %s; expected N, L, G or E", quote(words[0]))
	}
	r.rows = append(r.rows, rowState{sides: sides})
	r.lastEntry = append(r.lastEntry, 0)
	r.model.Rows = append(r.model.Rows, model.Row{Name: name})
	return r.nameRow(name, len(r.rows)-1)
}

func (r *reader) readFreeRow(name string) error {
	if r.model.ObjectiveName == "" && (r.wantedName == "" || r.wantedName == name) {
		r.model.ObjectiveName = name
		return r.nameRow(name, objectiveRow)
	}
	r.Warn("the N row %s is not the objective and is dropped", name)
	return r.nameRow(name, droppedRow)
}

func (r *reader) nameRow(name string, i int) error {
	if _, added := r.rowIndex.Add(name, i); !added {
		return r.Errorf("two rows are named %s", quote(name))
	}
	return nil
}

func (r *reader) findRow(name string) (int, error) {
	i, known := r.rowIndex.Find(name)
	if !known {
		return 0, r.Errorf("the row %s is not in ROWS", quote(name))
	}
	return i, nil
}
