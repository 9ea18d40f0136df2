package convexity

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A block is a principal part of Q, negated for a maximisation.
type block struct {
	columns  []int                  // what its columns are called in the model
	entries  []model.QuadraticEntry // the non-zeros of one triangle, in its own numbering
	diagonal []rational.Number
	matrix   *padic.Sparse // both triangles, made when first needed
}

func (b *block) size() int { return len(b.columns) }

func (b *block) add(i, j int, value rational.Number) {
	b.entries = append(b.entries, model.QuadraticEntry{I: i, J: j, Value: value})
	if i == j {
		b.diagonal[i] = value
	}
}

// undominatedBlocks returns the connected blocks that have a row that is not diagonally dominant.
func undominatedBlocks(m *model.Model) []*block {
	dominant := dominantRows(m)
	if !slices.Contains(dominant, false) {
		return nil
	}
	parts := sparse.NewPartition(len(m.Columns))
	for _, q := range m.Quadratic {
		if !q.Value.IsZero() {
			parts.Join(q.I, q.J)
		}
	}
	var blocks []*block
	blockAt := make([]*block, len(m.Columns)) // by the least column
	for j := range m.Columns {
		root := parts.Find(j)
		if !dominant[j] && blockAt[root] == nil {
			blockAt[root] = &block{}
			blocks = append(blocks, blockAt[root])
		}
	}
	position := make([]int, len(m.Columns))
	for j := range m.Columns {
		b := blockAt[parts.Find(j)]
		if b != nil {
			position[j] = b.size()
			b.columns, b.diagonal = append(b.columns, j), append(b.diagonal, rational.Number{})
		}
	}
	for _, q := range m.Quadratic {
		b := blockAt[parts.Find(q.I)]
		if b != nil && !q.Value.IsZero() {
			b.add(position[q.I], position[q.J], modelmath.Signed(m, q.Value))
		}
	}
	return blocks
}

// dominantRows is exact. It sums in floating point first, and again in
// rationals wherever the margin is not far above any rounding error.
func dominantRows(m *model.Model) []bool {
	const roundingBound, underflowBound = 1e-6, 1e-200 // for rows of up to 10⁹ entries
	n := len(m.Columns)
	diagonal, beside, touched := make([]float64, n), make([]float64, n), make([]bool, n)
	for _, q := range m.Quadratic {
		touched[q.I], touched[q.J] = true, true
		value := modelmath.Signed(m, q.Value).Float64()
		if q.I == q.J {
			diagonal[q.I] = value
		} else {
			beside[q.I] += math.Abs(value)
			beside[q.J] += math.Abs(value)
		}
	}
	dominant := make([]bool, n)
	for j := range n {
		dominant[j] = !touched[j] || diagonal[j] > (1+roundingBound)*beside[j]+underflowBound
	}
	if !slices.Contains(dominant, false) {
		return dominant
	}
	margin := make([]rational.Number, n)
	inDoubt := func(j int) bool { return !dominant[j] && diagonal[j] >= (1-roundingBound)*beside[j] }
	for _, q := range m.Quadratic {
		if q.I == q.J && inDoubt(q.I) {
			margin[q.I] = margin[q.I].Add(modelmath.Signed(m, q.Value))
			continue
		}
		for _, j := range [...]int{q.I, q.J} {
			if inDoubt(j) {
				margin[j] = margin[j].Sub(q.Value.Abs())
			}
		}
	}
	for j := range n {
		dominant[j] = dominant[j] || inDoubt(j) && margin[j].Sign() >= 0
	}
	return dominant
}

// restrict returns the block on the kept columns, which it numbers in that order.
func (b *block) restrict(kept []int) *block {
	part := &block{columns: kept, diagonal: make([]rational.Number, len(kept))}
	position := sparse.Places(kept, b.size())
	for _, q := range b.entries {
		i, j := position[q.I], position[q.J]
		if i >= 0 && j >= 0 {
			part.add(i, j, q.Value)
		}
	}
	return part
}

func (b *block) asModel() *model.Model {
	m := &model.Model{Columns: make([]model.Column, b.size()), Quadratic: b.entries}
	for j := range m.Columns {
		m.Columns[j].Name = strconv.Itoa(j)
	}
	return m
}

// bothTriangles returns the whole symmetric matrix, with the values that convert gives.
func bothTriangles[T any](b *block, convert func(model.QuadraticEntry) T) *sparse.Matrix[T] {
	values := sparse.Mapped(b.entries, convert)
	return sparse.Symmetric(b.size(), func(add func(i, j int, value T)) {
		for k := range b.entries {
			add(b.entries[k].I, b.entries[k].J, values[k])
		}
	})
}

func (b *block) exact() *padic.Sparse {
	return bothTriangles(b, func(q model.QuadraticEntry) rational.Number { return q.Value })
}

// times returns Qd.
func (b *block) times(d rational.Vector) rational.Vector {
	if b.matrix == nil {
		b.matrix = b.exact()
	}
	return padic.Apply(b.matrix, d)
}

// curvesDown reports whether dᵀQd < 0.
func (b *block) curvesDown(d rational.Vector) bool {
	num, _ := vectors.Dot(d, b.times(d))
	return num.Sign() < 0
}

// balanced returns the block in floating point, with column and row j divided
// by 2^exponent[j] to bring the diagonal near 1.
func (b *block) balanced() (a *sparse.Matrix[float64], exponent []int) {
	exponent = make([]int, b.size())
	var part big.Int
	for j, value := range b.diagonal {
		exponent[j] = (value.Num(&part).BitLen() - value.Den(&part).BitLen() + 1) >> 1
	}
	return bothTriangles(b, func(q model.QuadraticEntry) float64 {
		return math.Ldexp(q.Value.Float64(), -exponent[q.I]-exponent[q.J])
	}), exponent
}
