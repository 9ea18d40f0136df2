package certify

import (
	"context"
	"math/big"
	"math/bits"
)

// A remainder is the matrix SQS - LLᵀ on the columns that are not dropped. If
// each diagonal entry is at least the sum of the magnitudes beside it, the
// remainder is positive semidefinite by Gershgorin's theorem, and so is Q.
type remainder struct {
	*system
	dropped []bool
	scale   []*big.Int // nil means 1
	factor  []Sparse[int64]
	rowsOfL [][]factorCell
	work    int
}

type factorCell struct {
	column int
	value  int64
}

func newRemainder(s *system, witness *Convexity, dropped []bool) (*remainder, error) {
	r := &remainder{system: s, dropped: dropped, factor: witness.Factor, work: 4 * len(s.model.Quadratic)}
	if len(witness.Scale.Columns)+len(witness.Factor) == 0 {
		return r, nil
	}
	r.scale, r.rowsOfL = make([]*big.Int, s.columns), make([][]factorCell, s.columns)
	for p, j := range witness.Scale.Columns {
		r.scale[j] = &witness.Scale.Values[p]
	}
	// With every row of L shorter than 2⁶³, no partial sum of LLᵀ passes 2¹²⁶.
	squares := make([]int128, s.columns)
	for column, v := range witness.Factor {
		r.work += len(v.Columns) * len(v.Columns)
		for p, j := range v.Columns {
			if squares[j].addProduct(v.Values[p], v.Values[p]); squares[j].high >= 1<<62 {
				return nil, s.reject(j, "its row of the convexity factor has a length of 2^63 or more")
			}
			if dropped[j] {
				return nil, s.reject(j, "the convexity factor uses it after it was dropped")
			}
			r.rowsOfL[j] = append(r.rowsOfL[j], factorCell{column, v.Values[p]})
		}
	}
	return r, nil
}

// mentions reports whether the witness changes row j.
func (r *remainder) mentions(j int) bool {
	return r.scale != nil && (r.scale[j] != nil || len(r.rowsOfL[j]) > 0)
}

func (r *remainder) dominantRows(ctx context.Context) ([]bool, error) {
	dominant := make([]bool, r.columns)
	err := forEach(ctx, r.columns, r.work, func() func(int) error {
		row := &remainderRow{remainder: r}
		if len(r.factor) > 0 {
			row.gram, row.listed = make([]int128, r.columns), make([]bool, r.columns)
		}
		return func(j int) error {
			dominant[j] = r.dropped[j] || row.isDominant(j)
			return nil
		}
	})
	return dominant, err
}

// A remainderRow is the working memory for one row of the remainder.
type remainderRow struct {
	*remainder
	q       integerRow
	gram    []int128 // the row of LLᵀ, zero between calls
	listed  []bool
	support []int

	margin, entry, scratch big.Int
}

func (r *remainderRow) isDominant(j int) bool {
	cells := r.atColumns(j)
	r.q.load(cells)
	r.loadGram(j)
	r.margin.SetInt64(0)
	for p, c := range cells {
		i, entry := int(c.at), &r.q.values[p]
		if r.dropped[i] {
			continue
		}
		for _, k := range [...]int{i, j} {
			if r.scale != nil && r.scale[k] != nil {
				entry.Set(r.scratch.Mul(entry, r.scale[k]))
			}
		}
		r.count(i, j, entry)
	}
	for _, i := range r.support { // what Q's pattern did not cover
		r.count(i, j, r.entry.SetInt64(0))
		r.listed[i] = false
	}
	return r.margin.Sign() >= 0
}

func (r *remainderRow) loadGram(j int) {
	r.support = r.support[:0]
	if r.gram == nil {
		return
	}
	for _, own := range r.rowsOfL[j] {
		v := r.factor[own.column]
		for p, i := range v.Columns {
			r.gram[i].addProduct(own.value, v.Values[p])
			if !r.listed[i] {
				r.listed[i], r.support = true, append(r.support, i)
			}
		}
	}
}

// count takes what is left of LLᵀ at (j, i) from entry, and books the result in
// the margin. Both are multiplied by the denominator of the row of Q.
func (r *remainderRow) count(i, j int, entry *big.Int) {
	if r.gram != nil && r.gram[i] != (int128{}) {
		entry.Sub(entry, r.scratch.Mul(r.gram[i].toBig(&r.scratch), &r.q.scale))
		r.gram[i] = int128{}
	}
	if i == j || entry.Sign() < 0 {
		r.margin.Add(&r.margin, entry)
	} else {
		r.margin.Sub(&r.margin, entry)
	}
}

// An int128 is a signed integer in two's complement.
type int128 struct{ high, low uint64 }

func (x *int128) addProduct(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	high -= uint64(a>>63&b) + uint64(b>>63&a)
	low, carry := bits.Add64(x.low, low, 0)
	x.high, _ = bits.Add64(x.high, high, carry)
	x.low = low
}

func (x int128) toBig(z *big.Int) *big.Int {
	var low big.Int
	return z.Add(z.Lsh(z.SetInt64(int64(x.high)), 64), low.SetUint64(x.low))
}
