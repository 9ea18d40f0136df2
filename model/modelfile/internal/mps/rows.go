package mps

import (
	"strings"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/source"
)

// The values of rowIndex for N rows.
const (
	objectiveRow = -1
	droppedRow   = -2
)

type rowState struct {
	sides      model.Sides // those that the right-hand side sets
	lastColumn int         // one more than the last column with an entry here
	rhs, width stated
}

// A stated value has the line that gave it, or line 0.
type stated struct {
	source.Limit
	line int
}

func (r *reader) readRow(words []string) error {
	if len(words) > 2 && words[2][0] == '$' {
		words = words[:2]
	}
	if len(words) != 2 {
		return r.Errorf("expected a row type and a name, found %s", quote(strings.Join(words, " ")))
	}
	name := words[1]
	if _, repeated := r.rowIndex[name]; repeated {
		return r.Errorf("two rows are named %s", quote(name))
	}
	var sides model.Sides
	switch words[0] {
	case "N", "n":
		r.readFreeRow(name)
		return nil
	case "G", "g":
		sides = model.LowerSide
	case "L", "l":
		sides = model.UpperSide
	case "E", "e":
		sides = source.BothSides
	default:
		return r.Errorf("unknown row type %s; expected N, L, G or E", quote(words[0]))
	}
	r.rowIndex[name] = len(r.rows)
	r.rows = append(r.rows, rowState{sides: sides})
	r.model.Rows = append(r.model.Rows, model.Row{Name: name})
	return nil
}

func (r *reader) readFreeRow(name string) {
	if r.model.ObjectiveName == "" && (r.wantedName == "" || r.wantedName == name) {
		r.model.ObjectiveName, r.rowIndex[name] = name, objectiveRow
		return
	}
	r.rowIndex[name] = droppedRow
	r.Warn("the N row %s is not the objective and is dropped", name)
}

func (r *reader) findRow(name string) (int, error) {
	i, known := r.rowIndex[name]
	if !known {
		return 0, r.Errorf("the row %s is not in ROWS", quote(name))
	}
	return i, nil
}

// cutComment drops a comment that starts with $ where a row's name could stand.
func (r *reader) cutComment(words []string) []string {
	for k := 2; k < len(words); k++ {
		if strings.HasPrefix(words[k], "$") {
			if _, isRow := r.rowIndex[words[k]]; !isRow {
				return words[:k]
			}
		}
	}
	return words
}

// readSides reads a line of RHS or RANGES: an optional set name, then pairs.
func (r *reader) readSides(words []string) error {
	words = r.cutComment(words)
	if len(words) < 2 || len(words) > 5 {
		return r.Errorf("expected a set name and one or two pairs of row and value, found %s", quote(strings.Join(words, " ")))
	}
	if len(words)%2 == 1 {
		if !r.isFirstSet(words[0]) {
			r.Warn("the set %s is ignored: only the first set of RHS and of RANGES counts", words[0])
			return r.checkPairs(words[1:])
		}
		words = words[1:]
	}
	for ; len(words) > 0; words = words[2:] {
		if err := r.readSide(words[0], words[1]); err != nil {
			return err
		}
	}
	return nil
}

// checkPairs keeps a malformed line from passing as an ignored set.
func (r *reader) checkPairs(words []string) (err error) {
	for ; len(words) > 0 && err == nil; words = words[2:] {
		if _, err = r.findRow(words[0]); err == nil {
			_, err = r.Limit(words[1])
		}
	}
	return err
}

func (r *reader) isFirstSet(name string) bool {
	if r.sets[r.section] == "" {
		r.sets[r.section] = name
	}
	return r.sets[r.section] == name
}

func (r *reader) readSide(name, text string) error {
	i, err := r.findRow(name)
	if err != nil {
		return err
	}
	value, target := stated{line: r.Line}, &r.objective.rhs
	if i == objectiveRow {
		value.Value, err = r.Number(text)
	} else {
		value.Limit, err = r.Limit(text)
	}
	switch {
	case err != nil || i == droppedRow:
		return err
	case i == objectiveRow && r.section == rangesSection:
		r.Warn("the range of the objective is ignored")
		return nil
	case r.section == rangesSection:
		target = &r.rows[i].width
	case i != objectiveRow:
		target = &r.rows[i].rhs
	}
	if target.line != 0 {
		return r.Errorf("the row %s already has a value in this section, on line %d", quote(name), target.line)
	}
	*target = value
	return nil
}

func (r *reader) finishRows() error {
	if rhs := r.objective.rhs; !rhs.Value.IsZero() {
		r.Line, r.model.Constant = rhs.line, rhs.Value.Neg()
		if !r.constantNoted {
			r.Warn("the objective's right-hand side is read as minus its constant; glpsol and lp_solve take the other sign")
		}
	}
	for i := range r.rows {
		row, state := &r.model.Rows[i], &r.rows[i]
		r.Line = state.rhs.line
		if err := r.SetBounds(row.Name, &row.Bounds, state.sides, state.rhs.Limit); err != nil {
			return err
		}
		if state.width.line != 0 {
			if err := r.applyRange(row, state); err != nil {
				return err
			}
		}
	}
	return nil
}

// applyRange sets the side that lies a range's width from the right-hand side.
func (r *reader) applyRange(row *model.Row, state *rowState) (err error) {
	r.Line = state.width.line
	if state.rhs.Infinite {
		return r.Errorf("the row %s has a range but an infinite right-hand side", quote(row.Name))
	}
	side, far := model.UpperSide, source.Limit{Value: state.width.Value.Abs(), Infinite: state.width.Infinite}
	negative := state.width.Value.Sign() < 0
	if state.sides == source.BothSides && negative {
		r.Warn("the negative range of the E row %s extends it downwards", row.Name)
	}
	if state.sides == model.UpperSide || state.sides == source.BothSides && negative {
		side, far = model.LowerSide, far.Neg()
	}
	if !far.Infinite {
		if far.Value, err = r.Admit(state.rhs.Value.Add(far.Value)); err != nil {
			return err
		}
	}
	return r.SetBounds(row.Name, &row.Bounds, side, far)
}
