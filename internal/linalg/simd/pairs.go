package simd

import "math"

// A Pair is a number of 106 bits: the sum of two float64s, the second below the
// last place of the first (Dekker's double-double).
type Pair struct{ High, Low float64 }

// Pairs is a vector of them, with each half stored together.
type Pairs struct{ High, Low []float64 }

// pairNoise is the share of its terms below which a difference is taken for
// zero: two thirds of the digits have then cancelled.
const pairNoise = 0x1p-70

// At returns entry i.
func (v Pairs) At(i int) Pair { return Pair{v.High[i], v.Low[i]} }

// Set sets entry i.
func (v Pairs) Set(i int, x Pair) { v.High[i], v.Low[i] = x.High, x.Low }

// Slice returns the entries from to to-1, without copying.
func (v Pairs) Slice(from, to int) Pairs { return Pairs{v.High[from:to], v.Low[from:to]} }

// Negated returns -x.
func (x Pair) Negated() Pair { return Pair{-x.High, -x.Low} }

// Times returns x·y.
func (x Pair) Times(y Pair) Pair { return balanced(x.product(y)) }

// Reciprocal returns 1/x.
func (x Pair) Reciprocal() Pair {
	r := 1 / x.High
	return balanced(r, float64(r*math.FMA(-r, x.Low, math.FMA(-r, x.High, 1))))
}

// product returns x·y as a rounded product and its error. The conversion keeps
// the compiler from fusing the first into a later sum.
func (x Pair) product(y Pair) (rounded, rest float64) {
	rounded = float64(x.High * y.High)
	return rounded, math.FMA(x.Low, y.High, math.FMA(x.High, y.Low, math.FMA(x.High, y.High, -rounded)))
}

func balanced(large, small float64) Pair {
	sum := large + small
	return Pair{sum, small - (sum - large)}
}

func addPairsPortable(y, x Pairs, scale Pair) {
	for i, high := range y.High {
		product, rest := x.At(i).product(scale)
		sum := high + product
		taken := sum - high
		result := balanced(sum, ((high-(sum-taken))+(product-taken))+(y.Low[i]+rest))
		if math.Abs(result.High) <= pairNoise*math.Abs(product) {
			result = Pair{}
		}
		y.Set(i, result)
	}
}
