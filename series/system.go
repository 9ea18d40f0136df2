package series

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// ErrNoCube is wrapped by the error for a model whose objective is not convex,
// or that has a lower bound above its upper bound.
var ErrNoCube = errors.New("the model has no cube")

// ErrTooLarge is wrapped by the error for a vertex whose system is too large for dense elimination.
var ErrTooLarge = errors.New("too large")

// A Direction of a model's cube is one finite side of a column or row that is not fixed.
type Direction struct {
	certify.Place
	Side model.Sides // LowerSide or UpperSide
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
	row                []element  // of M
	unit               [1]element // the same row of I
	cost, lower, upper *big.Int
	sides              model.Sides // those that are directions
	fixed              bool
}

type element struct {
	index int
	value *big.Int
}

// New prepares m. Its error wraps [model.ErrInvalid] or [ErrNoCube], or is the
// cause of ctx's end.
func New(ctx context.Context, m *model.Model) (*System, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if _, err := convexity.Prove(ctx, m); err != nil {
		if _, refused := errors.AsType[*convexity.Error](err); refused {
			err = fmt.Errorf("%w: %w", ErrNoCube, err)
		}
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
	for k := range s.entries {
		place, b := modelmath.PlaceOf(m, k), modelmath.BoundsOf(m, k)
		var cost rational.Number
		if !place.IsRow {
			cost = m.Columns[k].Cost
		}
		if b.IsCrossed() {
			return fmt.Errorf("%w: the lower bound of %q is above its upper bound", ErrNoCube, place.Name(m))
		}
		s.entries[k].sides, s.entries[k].fixed = b.Directions(), b.IsFixed()
		for _, side := range [...]model.Sides{model.LowerSide, model.UpperSide} {
			if b.Directions()&side != 0 {
				s.directions = append(s.directions, Direction{place, side})
			}
		}
		data = append(data, modelmath.Signed(m, cost), finitePart(b.Lower), finitePart(b.Upper))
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
		add(q.I, q.J, modelmath.Signed(m, q.Value))
		if q.I != q.J {
			add(q.J, q.I, modelmath.Signed(m, q.Value))
		}
	}
	scaled := rational.VectorOf(values)
	s.matrixScale = scaled.Den
	for k := range s.entries {
		s.entries[k].unit[0] = element{k, s.matrixScale}
	}
	for k, place := range places {
		e := &s.entries[place[0]]
		e.row = append(e.row, element{place[1], &scaled.Num[k]})
	}
}

func (s *System) entryOf(place certify.Place) int {
	if place.IsRow {
		return s.columns + place.Index
	}
	return place.Index
}

func (e *entry) bound(side model.Sides) *big.Int {
	if side == model.UpperSide {
		return e.upper
	}
	return e.lower
}

func finitePart(b model.Bound) rational.Number {
	if b.Finite {
		return b.Value
	}
	return rational.Number{}
}
