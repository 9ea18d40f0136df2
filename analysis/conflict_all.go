package analysis

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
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
	rest  *model.Model // without an objective, and without the bounds that have been taken out
	found []*Conflict
}

// conflictsBeside returns the first conflict and those of the rest of m.
//
// A solve of the whole model for each conflict would take quadratic time. But the duals of the
// least total shift use the rows of many conflicts at once, and those fall into small parts.
func conflictsBeside(ctx context.Context, m *model.Model, first *Conflict) ([]*Conflict, error) {
	s := &conflictSearch{rest: withoutObjective(m)}
	s.rest.Rows = slices.Clone(m.Rows)
	s.take(first)
	for k := range len(m.Columns) + len(m.Rows) {
		if boundsOf(s.rest, k).IsCrossed() {
			c, err := crossedConflict(ctx, m, placeOf(m, k))
			if err != nil {
				return s.found, err
			}
			s.take(c)
		}
	}
	for {
		r, err := answerOf(ctx, elastic(s.rest, slices.Repeat([]model.Bound{unitWeight()}, len(m.Rows)), Sum))
		if err != nil || r.Objective.IsZero() {
			return s.found, err
		}
		for _, p := range s.parts(func(i int) bool { return r.Duals.Num[i].Sign() != 0 }) {
			if err := s.exhaust(ctx, p); err != nil {
				return s.found, err
			}
		}
	}
}

func (s *conflictSearch) take(c *Conflict) {
	s.found = append(s.found, c)
	for _, side := range c.Sides {
		if side.IsRow || side.Bounds(s.rest).IsCrossed() {
			*boundsOf(s.rest, entryOf(s.rest, side.Place)) = model.Bounds{}
		}
	}
}

// A part is some rows of a model with their columns, as a model of its own.
type part struct {
	*model.Model
	columns, rows []int // in the whole
}

// parts splits the chosen rows of the rest into groups that share no column.
func (s *conflictSearch) parts(isChosen func(row int) bool) (parts []*part) {
	m, n := s.rest, len(s.rest.Columns)
	groups := sparse.NewPartition(n + len(m.Rows))
	for j, column := range m.Columns {
		for _, e := range column.Entries {
			if isChosen(e.Row) {
				groups.Join(j, n+e.Row)
			}
		}
	}
	byGroup, place := map[int]*part{}, make([]int, len(m.Rows))
	for _, i := range sparse.Where(len(m.Rows), isChosen) {
		p := byGroup[groups.Find(n+i)]
		if p == nil {
			p = &part{Model: &model.Model{Name: m.Name}}
			parts, byGroup[groups.Find(n+i)] = append(parts, p), p
		}
		place[i], p.Rows, p.rows = len(p.rows), append(p.Rows, m.Rows[i]), append(p.rows, i)
	}
	for j, column := range m.Columns {
		if p := byGroup[groups.Find(j)]; p != nil {
			column.Entries = slices.DeleteFunc(slices.Clone(column.Entries), func(e model.Entry) bool { return !isChosen(e.Row) })
			for t, e := range column.Entries {
				column.Entries[t].Row = place[e.Row]
			}
			p.Columns, p.columns = append(p.Columns, column), append(p.columns, j)
		}
	}
	return parts
}

// exhaust takes conflicts out of a part until it is feasible.
func (s *conflictSearch) exhaust(ctx context.Context, p *part) error {
	for {
		c, err := FindConflict(ctx, p.Model)
		if c == nil {
			return err
		}
		for t, side := range c.Sides {
			if side.IsRow {
				c.Sides[t].Index, p.Rows[side.Index].Bounds = p.rows[side.Index], model.Bounds{}
			} else {
				c.Sides[t].Index = p.columns[side.Index]
			}
		}
		s.take(c)
	}
}
