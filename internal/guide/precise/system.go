package precise

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A system is a problem in floats: the equations Qx - Aᵀy - d = 0 and Ax - r = 0,
// and the limits of their variables. The value of entry k is variable k, and its
// multiplier is variable size+k.
type system[M mantissa] struct {
	size   int32
	bounds []model.Bounds
	fixed  []bool

	// By variable. Where there is no bound, as for a multiplier, the limit is where it is 0.
	columns      [][]element[M]
	lower, upper []float[M]
}

// workingBytes is the memory that a run takes before its factors fill in.
func workingBytes[M mantissa](p *Problem) float64 {
	// A non-zero stands in the equations, and in the old and the new factors.
	const floatsPerNonZero, floatsPerEntry = 3, 24
	var words M
	floats := floatsPerNonZero*(2*len(p.A.Index)+len(p.Q.Index)) + floatsPerEntry*len(p.Bounds)
	return float64(floats) * float64(8*len(words)+16)
}

func round[M mantissa](ctx context.Context, p *Problem) (*system[M], error) {
	if err := machine.Reserve(ctx, workingBytes[M](p)); err != nil {
		return nil, err
	}
	size := len(p.Bounds)
	s := &system[M]{size: int32(size), bounds: p.Bounds, fixed: make([]bool, size), columns: equations[M](ctx, p)}
	for k, b := range p.Bounds {
		s.fixed[k] = b.IsFixed()
	}
	for _, origin := range slices.Concat(p.Values[:], p.Multipliers[:]) {
		unit := fromInt[M](origin.Den).reciprocal()
		for i := 0; i < origin.Len() && ctx.Err() == nil; i++ {
			var b model.Bounds
			if v := len(s.lower); v < size {
				b = p.Bounds[v]
			}
			s.lower = append(s.lower, distance[M](origin, i, b.Lower).times(unit))
			s.upper = append(s.upper, distance[M](origin, i, b.Upper).times(unit))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// distance returns the bound less entry i of v, times v.Den. It subtracts before it
// rounds, so a slack at the origin has all its digits however small it is, and a tie there is exact.
func distance[M mantissa](v rational.Vector, i int, to model.Bound) float[M] {
	if !to.Finite || to.Value.IsZero() {
		return fromInt[M](&v.Num[i]).negated()
	}
	gap, den := to.Value.Num(new(big.Int)), to.Value.Den(new(big.Int))
	gap.Mul(gap, v.Den).Sub(gap, new(big.Int).Mul(den, &v.Num[i]))
	return fromFraction[M](gap, den)
}

// equations returns the column of each variable, in the order x, r, d, y, unless ctx ends.
func equations[M mantissa](ctx context.Context, p *Problem) [][]element[M] {
	n, size := p.A.Columns(), len(p.Bounds)
	columns := make([][]element[M], 2*size)
	var num, den big.Int
	add := func(v int, a *sparse.Matrix[rational.Number], j, firstRow int, sign int32) {
		if ctx.Err() != nil {
			return
		}
		index, values := a.Column(j)
		columns[v] = slices.Grow(columns[v], len(index))
		for t, i := range index {
			value := fromFraction[M](values[t].Num(&num), values[t].Den(&den))
			value.sign *= sign
			columns[v] = append(columns[v], element[M]{int32(firstRow) + i, value})
		}
	}
	for j := range n {
		add(j, p.Q, j, 0, 1)
		add(j, p.A, j, n, 1)
	}
	for v := n; v < size+n; v++ {
		columns[v] = []element[M]{{int32(v % size), fromFloat64[M](-1)}}
	}
	for i := range size - n {
		add(size+n+i, p.Rows, i, 0, -1)
	}
	return columns
}

func (s *system[M]) isValue(v int32) bool { return v < s.size }

func (s *system[M]) entry(v int32) int32 { return v % s.size }

func (s *system[M]) partner(v int32) int32 { return (v + s.size) % (2 * s.size) }
