package series

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/bareiss"
	"github.com/uso-exact/uso/model"
)

// maxUnknowns keeps the dense matrices of one vertex within a few hundred megabytes.
const maxUnknowns = 1500

// A vertexSystem is the system (M_J + εI)z = r at one vertex. Vectors have a
// place for every entry of the model, and are zero outside J.
type vertexSystem struct {
	*System
	active   []model.Sides
	pins     []*big.Int // the value that an active side imposes, or nil; over dataScale
	unknowns []int      // J, in order
	position []int      // within unknowns, or -1

	// Both are over matrixScale·dataScale.
	offset []big.Int // c + M·(the pinned columns)
	rhs    []big.Int
}

func (s *System) at(v certify.Vertex) (*vertexSystem, error) {
	size := len(s.entries)
	if len(v.Columns) != s.columns || len(v.Rows) != size-s.columns {
		return nil, fmt.Errorf("the vertex has %d columns and %d rows, the model %d and %d",
			len(v.Columns), len(v.Rows), s.columns, size-s.columns)
	}
	vs := &vertexSystem{
		System: s, active: slices.Concat(v.Columns, v.Rows),
		pins: make([]*big.Int, size), unknowns: make([]int, 0, size), position: make([]int, size),
	}
	for k := range s.entries {
		e, released := &s.entries[k], vs.active[k]
		if released&^e.sides != 0 {
			return nil, fmt.Errorf("the vertex releases a side that is no direction of the cube "+
				"(entry %d of the columns and rows)", k)
		}
		vs.active[k] = e.sides &^ released
		if e.fixed || vs.active[k] != 0 {
			vs.pins[k] = e.bound(vs.active[k])
		}
		vs.position[k] = -1
		isRow := k >= s.columns
		if isRow == (vs.pins[k] != nil) {
			vs.position[k], vs.unknowns = len(vs.unknowns), append(vs.unknowns, k)
		}
	}
	if len(vs.unknowns) > maxUnknowns {
		return nil, fmt.Errorf("%w: a vertex has %d unknowns, and dense elimination takes at most %d",
			ErrTooLarge, len(vs.unknowns), maxUnknowns)
	}
	vs.setRightSide()
	return vs, nil
}

func (vs *vertexSystem) setRightSide() {
	var sum bareiss.Sum
	vs.offset, vs.rhs = bareiss.Zeros(len(vs.entries)), bareiss.Zeros(len(vs.entries))
	for k := range vs.entries {
		sum.Add(vs.entries[k].cost, vs.matrixScale)
		for _, a := range vs.entries[k].row {
			if a.index < vs.columns && vs.pins[a.index] != nil {
				sum.Add(a.value, vs.pins[a.index])
			}
		}
		sum.Take(&vs.offset[k])
	}
	for _, k := range vs.unknowns {
		if vs.pins[k] != nil {
			sum.Add(vs.pins[k], vs.matrixScale)
		}
		sum.Take(&vs.rhs[k]).Sub(&vs.rhs[k], &vs.offset[k])
	}
}

// addForm adds the value of a linear form at z to sum.
func addForm(sum *bareiss.Sum, form []element, z []big.Int) {
	for _, a := range form {
		sum.Add(a.value, &z[a.index])
	}
}

// block returns the part of matrixScale·M in two runs of consecutive unknowns.
func (vs *vertexSystem) block(rows, columns []int) bareiss.Matrix {
	block := bareiss.NewMatrix(len(rows), len(columns))
	if len(columns) == 0 {
		return block
	}
	for i, k := range rows {
		for _, a := range vs.entries[k].row {
			j := vs.position[a.index] - vs.position[columns[0]]
			if 0 <= j && j < len(columns) {
				block.At(i, j).Set(a.value)
			}
		}
	}
	return block
}

// An edgeFunction is the function of ε whose sign orients one edge: the slack of
// a released side, or the multiplier of an active one, signed so that positive
// is right. It is
//
//	sign·(constant + slope·ε + form·z)
//
// where form·z is the entry's own place in z if it is an unknown, and in Mz otherwise.
type edgeFunction struct {
	released        bool
	sign            int
	constant, slope *big.Int  // over matrixScale·dataScale
	form            []element // over matrixScale
}

func (vs *vertexSystem) edgeFunctions() []edgeFunction {
	functions, numbers := make([]edgeFunction, len(vs.directions)), bareiss.Zeros(2*len(vs.directions))
	for i, d := range vs.directions {
		k := vs.entryOf(d.Place)
		e, f := &vs.entries[k], &functions[i]
		*f = edgeFunction{vs.active[k]&d.Side == 0, 1, &numbers[2*i], &numbers[2*i+1], e.row}
		if d.Side == model.UpperSide {
			f.sign = -1
		}
		if vs.position[k] >= 0 {
			f.form = e.unit[:]
		}
		switch {
		case vs.active[k]&^d.Side != 0:
			// With the other side active, the gap between the bounds decides.
			f.form, f.sign = nil, -1
			if f.released {
				f.sign = 1
			}
			f.constant.Sub(e.upper, e.lower).Mul(f.constant, vs.matrixScale)
		case f.released:
			f.constant.Mul(e.bound(d.Side), vs.matrixScale).Neg(f.constant)
			if d.IsRow {
				f.constant.Add(f.constant, &vs.offset[k])
			}
		case !d.IsRow:
			f.constant.Set(&vs.offset[k])
			f.slope.Mul(vs.pins[k], vs.matrixScale)
		}
	}
	return functions
}
