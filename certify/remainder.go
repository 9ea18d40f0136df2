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
	factor  []Sparse
	words   [][]int64 // the columns of L again, where all their values are short
	rowsOfL [][]factorCell
	work    int
}

// A factorCell is the place of one entry in factor.
type factorCell struct{ column, position int }

// With entries of shortBits, a sum of fewer than 2³¹ products fits in an int128.
const shortBits = 48

func newRemainder(s *system, witness *Convexity, dropped []bool) (*remainder, error) {
	r := &remainder{system: s, dropped: dropped, factor: witness.Factor, work: 4 * len(s.model.Quadratic)}
	if len(witness.Scale.Columns)+len(witness.Factor) == 0 {
		return r, nil
	}
	r.scale, r.rowsOfL = make([]*big.Int, s.columns), make([][]factorCell, s.columns)
	for p, j := range witness.Scale.Columns {
		r.scale[j] = &witness.Scale.Values[p]
	}
	r.words = make([][]int64, len(r.factor))
	for column, v := range r.factor {
		r.work += len(v.Columns) * len(v.Columns)
		words, short := make([]int64, len(v.Columns)), column < 1<<31-1
		for p, j := range v.Columns {
			if dropped[j] {
				return nil, s.reject(j, "the convexity factor uses it after it was dropped")
			}
			words[p], short = v.Values[p].Int64(), short && v.Values[p].BitLen() <= shortBits
			r.rowsOfL[j] = append(r.rowsOfL[j], factorCell{column, p})
		}
		if short {
			r.words[column] = words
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
			row.short, row.long, row.listed = make([]int128, r.columns), make([]big.Int, r.columns), make([]bool, r.columns)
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
	q integerRow

	// The row of LLᵀ is short + long. It is zero except where listed, and in support.
	short   []int128
	long    []big.Int
	listed  []bool
	support []int

	margin, entry, scratch big.Int
}

func (r *remainderRow) isDominant(j int) bool {
	cells := r.atColumns(j)
	r.q.load(cells)
	r.multiplyFactor(j)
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
	}
	return r.margin.Sign() >= 0
}

func (r *remainderRow) multiplyFactor(j int) {
	r.support = r.support[:0]
	if len(r.factor) == 0 {
		return
	}
	for _, own := range r.rowsOfL[j] {
		v, words := &r.factor[own.column], r.words[own.column]
		for p, i := range v.Columns {
			if words != nil {
				r.short[i].addProduct(words[own.position], words[p])
			} else {
				addProduct(&r.long[i], &v.Values[own.position], &v.Values[p], &r.scratch)
			}
			if !r.listed[i] {
				r.listed[i], r.support = true, append(r.support, i)
			}
		}
	}
}

// count moves what is left of LLᵀ at (j, i) into entry, and books the result in
// the margin. Both are multiplied by the denominator of the row of Q.
func (r *remainderRow) count(i, j int, entry *big.Int) {
	if r.listed != nil && r.listed[i] {
		product := r.long[i].Add(&r.long[i], r.short[i].toBig(&r.scratch))
		entry.Sub(entry, r.scratch.Mul(product, &r.q.scale))
		product.SetInt64(0)
		r.short[i], r.listed[i] = int128{}, false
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
