package analysis

import (
	"context"
	"errors"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// RangeKinds is a set of the ranges that [Sensitivity] can find.
type RangeKinds uint8

// The kinds of ranges. All but the last stand for the field of the same name.
const (
	MinMax RangeKinds = 1 << iota
	Costs             // includes AtShortest
	Prices
	Shifts     // includes Prices
	AtShortest // the numbers at the shortest optimum
)

const everything = MinMax | Costs | Prices | Shifts | AtShortest

// has reports whether any of the kinds is in the set.
func (set RangeKinds) has(kinds RangeKinds) bool { return set&kinds != 0 }

// SensitivityOptions say what [Sensitivity] finds. The zero value asks for everything.
type SensitivityOptions struct {
	// Columns and Rows, unless both are nil, are the only ones to analyse. In
	// a name that the model lacks, * stands for any text.
	Columns, Rows []string

	// Only, if not 0, holds the only kinds of ranges to find. Columns or rows
	// that have none of these are listed only if they are named.
	Only RangeKinds

	// Fraction, if set, widens MinMax from the optima of an LP to the feasible
	// points whose objective is no worse than this fraction of the optimal value,
	// as in flux variability analysis. No other kind is then found.
	Fraction *rational.Number

	// Answered, if set, is given the model's answer as soon as that is proved.
	Answered func(*uso.Result)

	// Progress is as in [uso.Options].
	Progress func(stage string)
}

// Ranges are what [Sensitivity] has proved. Signs follow the model's own sense.
// A pointer is nil if it was not asked for, or not reached before a stop.
type Ranges struct {
	// Result is the model's answer. There are columns and rows only if it is
	// optimal.
	Result  *uso.Result
	Columns []ColumnRanges
	Rows    []RowRanges
}

// ColumnRanges is the sensitivity of one column.
type ColumnRanges struct {
	Name               string
	Value, ReducedCost *rational.Number // at the shortest optimum

	// MinMax holds the column's least and greatest value over all optima.
	MinMax *model.Bounds

	// Costs holds the costs for which the shortest optimum stays optimal.
	Costs *model.Bounds
}

// RowRanges is the sensitivity of one row, as both its bounds move together.
type RowRanges struct {
	Name           string
	Activity, Dual *rational.Number // at the shortest optimum

	// MinMax holds the row's least and greatest activity over all optima. Only
	// a row that [SensitivityOptions.Rows] names has it.
	MinMax *model.Bounds

	Prices *ShadowPrices

	// Shifts holds how far down (≤ 0) and up (≥ 0) those prices hold, with 0
	// where the move is infeasible. It is nil for a QP.
	Shifts *model.Bounds
}

// ShadowPrices are the left and right derivatives of the optimal value. One is
// not Finite if any move that way makes the model infeasible.
type ShadowPrices struct {
	Down, Up model.Bound
}

// Sensitivity solves an LP or convex QP, and proves ranges that depend on the
// model alone: not on a basis, nor on the order of its columns and rows.
//
// If ctx ends first, it returns the cause together with what is proved so far,
// or nil if that is nothing. A name that m lacks is an error, and the other
// errors are those of [uso.Solve].
//
// # How the ranges are proved
//
// The optimal x form one polyhedron and the optimal duals another, and
// complementary slackness describes both, given one certified optimum. A
// column's min and max are its extremes over the first, and a row's prices the
// extremes of its dual over the second. A cost range comes from the extremes of
// the reduced cost over the duals that fit the shortest x in all other columns.
// A shift comes from the extremes of the activity over the x that fit a dual
// with that price in all other rows.
//
// Each extreme is an LP, and counts only once package certify has accepted its
// optimum or its ray. Beyond certify, one must trust the code that states those
// LPs: the files that the package comment of internal/solver/face names. They
// use exact products of a matrix and a vector, but no factorisation, rank or
// floating point. They take these shortcuts:
//
//   - An LP is checked only in the rows and columns that its solution touches.
//     The rest are zero, and meet their conditions as they stand.
//   - A certified point or ray settles every bound that it reaches.
//   - A variable is constant if it is the last open one of an equation, or if a
//     sum of one-way moves that includes it has the maximum 0.
//   - Two columns that are alone in an equation are multiples of each other.
//   - If a sum of equations holds only fixed variables, none of them can move
//     when it alone is released.
//   - Columns on which Q is certified positive definite are constant.
func Sensitivity(ctx context.Context, m *model.Model, options SensitivityOptions) (*Ranges, error) {
	s, err := newSurvey(m, options)
	if err != nil {
		return nil, err
	}
	if err = s.run(ctx); s.Result == nil {
		return nil, err
	}
	return &s.Ranges, causeOf(ctx, err)
}

func (o SensitivityOptions) chosen(m *model.Model) (columns, rows []int, err error) {
	if err := m.Validate(); err != nil {
		return nil, nil, err
	}
	if o.Columns == nil && o.Rows == nil {
		if o.Only == 0 || o.Only.has(MinMax|Costs|AtShortest) {
			columns = sparse.All(len(m.Columns))
		}
		if o.Only == 0 || o.Only.has(Prices|Shifts|AtShortest) {
			rows = sparse.All(len(m.Rows))
		}
		return columns, rows, nil
	}
	names := newNameIndex(m)
	columns, columnErr := names.columns.matchAll(o.Columns)
	rows, rowErr := names.rows.matchAll(o.Rows)
	return columns, rows, errors.Join(columnErr, rowErr)
}
