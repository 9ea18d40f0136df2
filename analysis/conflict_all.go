package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
)

// FindConflicts returns conflicts that share no row, such that m is feasible without all their
// rows. So each must be mended, though mending one may leave another conflict among the
// same rows. The bounds of a column may be in several. A column whose own bounds
// cross is a conflict without rows, and counts as free from then on.
//
// If ctx ends first, it returns the cause together with the conflicts so far.
func FindConflicts(ctx context.Context, m *model.Model) ([]*Conflict, error) {
	first, err := FindConflict(ctx, m)
	if first == nil {
		return nil, err
	}
	all, err := conflictsBeside(ctx, m, first)
	return all, causeOf(ctx, err)
}

// A conflictSearch takes one conflict after another out of a model.
type conflictSearch struct {
	rest  *model.Model  // without an objective, and without the bounds that have been taken out
	byRow *padic.Sparse // its matrix, with a column for each row
	found []*Conflict
}

// conflictsBeside returns the first conflict and those of the rest of m.
//
// A solve of the whole model for each conflict would take quadratic time. But the duals of the
// least total shift use the rows of many conflicts at once, and most conflicts lie within a small part of those.
func conflictsBeside(ctx context.Context, m *model.Model, first *Conflict) ([]*Conflict, error) {
	s := &conflictSearch{rest: withoutObjective(m), byRow: optimum.FromModel(m).Rows()}
	s.rest.Rows = slices.Clone(m.Rows)
	s.take(first)
	var crossed []part
	for j, column := range s.rest.Columns {
		if column.IsCrossed() {
			crossed = append(crossed, part{columns: []int{j}})
		}
	}
	err := s.exhaust(ctx, append(crossed, s.parts(func(i int) bool { return s.rest.Rows[i].IsCrossed() }, 1)...))
	for err == nil {
		r, err := answerOf(ctx, elastic(s.rest, slices.Repeat([]model.Bound{unitWeight()}, len(m.Rows)), Sum))
		if err != nil || r.Objective.IsZero() {
			return s.found, err
		}
		isSuspect := func(i int) bool {
			return r.Duals.Num[i].Sign() != 0 && (s.rest.Rows[i].Lower.Finite || s.rest.Rows[i].Upper.Finite)
		}
		for _, most := range [...]int{32, 512, math.MaxInt} {
			if err := s.exhaust(ctx, s.parts(isSuspect, most)); err != nil {
				return s.found, err
			}
		}
	}
	return s.found, err
}

func (s *conflictSearch) take(c *Conflict) {
	s.found = append(s.found, c)
	for _, side := range c.Sides {
		if side.IsRow || side.Bounds(s.rest).IsCrossed() {
			*modelmath.BoundsOf(s.rest, modelmath.EntryOf(s.rest, side.Place)) = model.Bounds{}
		}
	}
}

// A part is some rows of a model with all their columns, both in the model's order.
type part struct{ columns, rows []int }

// parts splits the chosen rows into groups of at most so many. Each grows from one
// row through the columns, but for those that alone would fill it.
func (s *conflictSearch) parts(isChosen func(row int) bool, most int) (parts []part) {
	isTaken := make([]bool, len(s.rest.Rows))
	for _, first := range sparse.Where(len(isTaken), isChosen) {
		var p part
		add := func(i int) {
			if !isTaken[i] && isChosen(i) && len(p.rows) < most {
				isTaken[i], p.rows = true, append(p.rows, i)
			}
		}
		add(first)
		for next, isSeen := 0, map[int32]bool{}; next < len(p.rows); next++ {
			columns, _ := s.byRow.Column(p.rows[next])
			for _, j := range columns {
				if isSeen[j] {
					continue
				}
				isSeen[j], p.columns = true, append(p.columns, int(j))
				if entries := s.rest.Columns[j].Entries; len(entries) < most {
					for _, e := range entries {
						add(e.Row)
					}
				}
			}
		}
		if p.rows != nil {
			slices.Sort(p.rows)
			slices.Sort(p.columns)
			parts = append(parts, p)
		}
	}
	return parts
}

// modelOf returns a part of the rest as a model of its own.
func (s *conflictSearch) modelOf(p part) *model.Model {
	m := &model.Model{Name: s.rest.Name, Columns: sparse.Gather(s.rest.Columns, p.columns), Rows: sparse.Gather(s.rest.Rows, p.rows)}
	for j := range m.Columns {
		m.Columns[j].Entries = nil
	}
	for row, i := range p.rows {
		columns, values := s.byRow.Column(i)
		for t, j := range columns {
			place, _ := slices.BinarySearch(p.columns, int(j))
			m.Columns[place].Entries = append(m.Columns[place].Entries, model.Entry{Row: row, Value: values[t]})
		}
	}
	return m
}

// exhaust takes conflicts out of each part until it is feasible.
func (s *conflictSearch) exhaust(ctx context.Context, parts []part) error {
	for len(parts) > 0 {
		p := parts[0]
		c, err := FindConflict(ctx, s.modelOf(p))
		if err != nil {
			return err
		}
		if c == nil {
			parts = parts[1:]
			continue
		}
		for t, side := range c.Sides {
			if side.IsRow {
				c.Sides[t].Index = p.rows[side.Index]
			} else {
				c.Sides[t].Index = p.columns[side.Index]
			}
		}
		s.take(c)
	}
	return nil
}
