package series

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// ErrTooLarge is wrapped by the error for a vertex whose system is too large for dense elimination.
var ErrTooLarge = errors.New("too large")

// A Direction of a model's cube is one finite side of a column or row that is not fixed.
type Direction struct {
	IsRow bool
	Index int         // among the columns, or the rows
	Side  model.Sides // LowerSide or UpperSide
}

// A System is a model prepared for work at its vertices. It keeps no
// reference to the model, and is safe for concurrent use.
type System struct {
	columns    int
	entries    []entry // the columns, then the rows
	directions []Direction

	// matrixScale·M is integral, and so are dataScale times the costs and bounds.
	matrixScale, dataScale *big.Int
}

// An entry is a column or a row of the model, in scaled integers.
type entry struct {
	row                []element // of M
	cost, lower, upper *big.Int
	sides              model.Sides // those that are directions
	fixed              bool
}

type element struct {
	index int
	value *big.Int
}

// New prepares m. It fails if m is invalid, or has no cube because its
// objective is not convex or a lower bound is above its upper bound.
func New(ctx context.Context, m *model.Model) (*System, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if _, err := convexity.Prove(ctx, m); err != nil {
		return nil, err
	}
	s := &System{columns: len(m.Columns), entries: make([]entry, len(m.Columns)+len(m.Rows))}
	if err := s.setData(m); err != nil {
		return nil, err
	}
	s.setMatrix(m)
	return s, nil
}

// Directions lists the directions of the cube: columns before rows, in the
// model's order, and lower before upper sides.
func (s *System) Directions() []Direction { return slices.Clone(s.directions) }

func (s *System) setData(m *model.Model) error {
	data := make([]rational.Number, 0, 3*len(s.entries))
	add := func(place Direction, name string, cost rational.Number, b model.Bounds) error {
		if b.IsCrossed() {
			return fmt.Errorf("the model has no cube: the lower bound of %q is above its upper bound", name)
		}
		e := &s.entries[s.entryOf(place)]
		e.sides, e.fixed = b.Directions(), b.IsFixed()
		for _, place.Side = range [...]model.Sides{model.LowerSide, model.UpperSide} {
			if e.sides&place.Side != 0 {
				s.directions = append(s.directions, place)
			}
		}
		data = append(data, minimised(m, cost), finitePart(b.Lower), finitePart(b.Upper))
		return nil
	}
	for j, column := range m.Columns {
		if err := add(Direction{Index: j}, column.Name, column.Cost, column.Bounds); err != nil {
			return err
		}
	}
	for i, row := range m.Rows {
		if err := add(Direction{IsRow: true, Index: i}, row.Name, rational.Number{}, row.Bounds); err != nil {
			return err
		}
	}
	scaled := rational.VectorOf(data)
	s.dataScale = scaled.Den
	for k := range s.entries {
		e := &s.entries[k]
		e.cost, e.lower, e.upper = &scaled.Num[3*k], &scaled.Num[3*k+1], &scaled.Num[3*k+2]
	}
	return nil
}

func (s *System) setMatrix(m *model.Model) {
	var places [][2]int
	var values []rational.Number
	add := func(i, j int, value rational.Number) {
		if !value.IsZero() {
			places, values = append(places, [2]int{i, j}), append(values, value)
		}
	}
	for j, column := range m.Columns {
		for _, a := range column.Entries {
			add(s.columns+a.Row, j, a.Value)
			add(j, s.columns+a.Row, a.Value.Neg())
		}
	}
	for _, q := range m.Quadratic {
		add(q.I, q.J, minimised(m, q.Value))
		if q.I != q.J {
			add(q.J, q.I, minimised(m, q.Value))
		}
	}
	scaled := rational.VectorOf(values)
	s.matrixScale = scaled.Den
	for k, place := range places {
		e := &s.entries[place[0]]
		e.row = append(e.row, element{place[1], &scaled.Num[k]})
	}
}

func (s *System) entryOf(d Direction) int {
	if d.IsRow {
		return s.columns + d.Index
	}
	return d.Index
}

func (e *entry) bound(side model.Sides) *big.Int {
	if side == model.UpperSide {
		return e.upper
	}
	return e.lower
}

func minimised(m *model.Model, x rational.Number) rational.Number {
	if m.Maximize {
		return x.Neg()
	}
	return x
}

func finitePart(b model.Bound) rational.Number {
	if b.Finite {
		return b.Value
	}
	return rational.Number{}
}
