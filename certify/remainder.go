package certify

import (
	"context"
	"math/big"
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
		for p, j := range v.Columns {
			if dropped[j] {
				return nil, s.reject(j, "the convexity factor uses it after it was dropped")
			}
			r.rowsOfL[j] = append(r.rowsOfL[j], factorCell{column, p})
		}
		if column < mostProducts {
			r.words[column] = shortWords(v.Values)
		}
	}
	return r, nil
}

// shortWords returns the values as machine words, or nil if one is too long for an int128's products.
func shortWords(values []big.Int) []int64 {
	words := make([]int64, len(values))
	for p := range values {
		if values[p].BitLen() > shortBits {
			return nil
		}
		words[p] = values[p].Int64()
	}
	return words
}

// mentions reports whether the witness changes row j.
func (r *remainder) mentions(j int) bool {
	return r.scale != nil && (r.scale[j] != nil || len(r.rowsOfL[j]) > 0)
}

func (r *remainder) dominantRows(ctx context.Context) ([]bool, error) {
	dominant := make([]bool, r.columns)
	err := runTasks(ctx, r.columns, r.work, func() func(int) error {
		row := &remainderRow{remainder: r}
		if len(r.factor) > 0 {
			row.short = make([]int128, r.columns)
			row.long = make([]big.Int, r.columns)
			row.listed = make([]bool, r.columns)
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

// isDominant works out the margin of row j: its diagonal less the magnitudes beside it.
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
		r.addToMargin(i, j, entry)
	}
	for _, i := range r.support { // what Q's pattern did not cover
		r.addToMargin(i, j, r.entry.SetInt64(0))
	}
	return r.margin.Sign() >= 0
}

// multiplyFactor computes row j of LLᵀ.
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
				r.listed[i] = true
				r.support = append(r.support, i)
			}
		}
	}
}

// addToMargin takes entry (j, i) of SQS, subtracts that of LLᵀ and clears it, and
// enters the result in the margin. All are multiplied by the denominator of the row of Q.
func (r *remainderRow) addToMargin(i, j int, entry *big.Int) {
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
