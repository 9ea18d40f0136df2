package mps

import (
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// The values of RowIndex for N rows.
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
	case "G", "g":
		sides = model.LowerSide
	case "L", "l":
		sides = model.UpperSide
	case "E", "e":
		sides = syntax.BothSides
	default:
		r.Fail("unknown row type %s; expected N, L, G or E", files.Quote(words[0]))
	}
	i := len(r.rows)
	switch {
	case sides != 0:
		r.rows, r.lastEntry = append(r.rows, rowState{sides: sides}), append(r.lastEntry, 0)
		r.Model.Rows = append(r.Model.Rows, model.Row{Name: name})
	case r.Model.ObjectiveName == "" && (r.wantedName == "" || r.wantedName == name):
		i, r.Model.ObjectiveName = objectiveRow, name
	default:
		i = droppedRow
		r.Warn("the N row %s is not the objective and is dropped", name)
	}
	if _, isNew := r.RowIndex.Add(name, i); !isNew {
		r.Fail("two rows are named %s", files.Quote(name))
	}
}

func (r *reader) findRow(name string) int {
	i, known := r.RowIndex.Find(name)
	if !known {
		r.Fail("the row %s is not in ROWS", files.Quote(name))
	}
	return i
}

// readSides reads a line of RHS or RANGES: an optional set name, then pairs.
func (r *reader) readSides(words []string) {
	if len(words) < 2 || len(words) > 5 {
		r.Fail("expected a set name and one or two pairs of row and value, found %s",
			files.Quote(strings.Join(words, " ")))
	}
	set := ""
	if len(words)%2 == 1 {
		set, words = words[0], words[1:]
	}
	for ; len(words) > 0; words = words[2:] {
		r.readSide(set, words[0], words[1])
	}
}

const furtherSet = "the set %s is not the first of its section"

// isFurtherSet reports whether a line names another set than the first of its section.
func (r *reader) isFurtherSet(name string) bool {
	if r.sets[r.section] == "" {
		r.sets[r.section] = name
	}
	return name != "" && name != r.sets[r.section]
}

func (r *reader) readSide(set, name, text string) {
	further := r.isFurtherSet(set)
	i := r.findRow(name)
	value, target, repeated := stated{line: r.Line}, &r.objective, syntax.RepeatedSide
	if i == objectiveRow {
		value.Value = r.Number(text)
	} else {
		value.Limit = r.Limit(text)
	}
	switch {
	case i == droppedRow:
		return
	case i == objectiveRow && r.section == rangesSection:
		r.Warn("the range of the objective is ignored")
		return
	case r.section == rangesSection:
		r.widths = append(r.widths, make([]stated, len(r.rows)-len(r.widths))...)
		target, repeated = &r.widths[i], syntax.RepeatedRange
	case i != objectiveRow:
		target = &r.rows[i].rhs
	}
	if further {
		// A missing right-hand side is 0, but a missing range is none.
		if target.Infinite == value.Infinite && target.Value.Equal(value.Value) && (target.line != 0 || r.section == rhsSection) {
			return // every dialect reads the same model
		}
		if r.Choose(syntax.FurtherSideSet, furtherSet, set) != syntax.Obeyed {
			return
		}
	}
	if target.line != 0 && r.Choose(repeated, "the row %s already has a value in this section", name) != syntax.Later {
		return
	}
	*target = value
}

func (r *reader) finishConstant() {
	if r.objective.Value.IsZero() {
		return
	}
	r.Line = r.objective.line
	choose := r.Choose
	// lp_solve negates the constant of a maximisation, also where it leaves the costs alone.
	if r.constantNoted || r.negatedAt > 0 && r.senseStated {
		choose = r.ObeyQuietly
	}
	switch choose(syntax.ObjectiveSide, "the objective has a right-hand side") {
	case syntax.Negated:
		r.Model.Constant = r.objective.Value.Neg()
	case syntax.Obeyed:
		r.Model.Constant = r.objective.Value
	default: // it is ignored
	}
}

func (r *reader) finishRows() {
	for i := range r.rows {
		row, state := &r.Model.Rows[i], &r.rows[i]
		r.Line = state.rhs.line
		sides := state.sides
		ranged := i < len(r.widths) && r.widths[i].line != 0
		if ranged {
			sides = syntax.BothSides // a range needs a finite end
		}
		state.rhs.Limit = r.Settle(state.rhs.Limit, sides, syntax.Row)
		r.SetBounds(row.Name, &row.Bounds, state.sides, state.rhs.Limit)
		if ranged {
			r.applyRange(row, state, r.widths[i])
		}
	}
}

// applyRange sets the side that lies a range's width from the right-hand side.
func (r *reader) applyRange(row *model.Row, state *rowState, width stated) {
	r.Line = width.line
	if state.rhs.Infinite {
		r.Fail("the row %s has a range but an infinite right-hand side", files.Quote(row.Name))
	}
	negative := width.Value.Sign() < 0
	if state.sides == syntax.BothSides && negative {
		r.Warn("the negative range of the E row %s extends it downwards", row.Name)
	}
	side, far := model.UpperSide, width.Limit
	far.Value = far.Value.Abs()
	if state.sides == model.UpperSide || state.sides == syntax.BothSides && negative {
		side, far = model.LowerSide, far.Neg()
	}
	far = r.Settle(far, side, syntax.Range)
	if !far.Infinite {
		far.Value = r.Admit(state.rhs.Value.Add(far.Value))
	}
	r.SetBounds(row.Name, &row.Bounds, side, far)
}
