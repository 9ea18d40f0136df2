package certify

import (
	"math/big"
	"math/bits"

	"github.com/uso-exact/uso/rational"
)

// An integerRow is a list of cells times a common multiple of their
// denominators. Loading another list reuses its memory.
type integerRow struct {
	values []big.Int
	scale  big.Int
}

func (r *integerRow) load(cells []cell) {
	if cap(r.values) < len(cells) {
		r.values = make([]big.Int, max(len(cells), 2*cap(r.values), 8))
		words := make([]big.Word, len(r.values)) // one allocation serves all that stay short
		for p := range r.values {
			r.values[p].SetBits(words[p : p : p+1])
		}
	}
	r.values = r.values[:len(cells)]
	if r.loadWords(cells) {
		return
	}
	scale := big.NewInt(1)
	for _, c := range cells {
		scale = commonMultiple(scale, c.number.Den(new(big.Int)))
	}
	r.scale.Set(scale)
	var part big.Int
	for p, c := range cells {
		part.Quo(scale, c.number.Den(&part))
		r.values[p].Mul(c.value().Num(&r.values[p]), &part)
	}
}

// loadWords is load for the usual case that every number fits in 64 bits.
func (r *integerRow) loadWords(cells []cell) bool {
	scale := int64(1)
	for _, c := range cells {
		_, den, ok := c.number.Int64s()
		if ok && den != 1 && scale%den != 0 {
			_, missing, _ := rational.New(scale, den).Int64s()
			scale, ok = wordProduct(scale, missing)
		}
		if !ok {
			return false
		}
	}
	r.scale.SetInt64(scale)
	for p, c := range cells {
		num, den, _ := c.value().Int64s()
		num, ok := wordProduct(num, scale/den)
		if !ok {
			return false
		}
		r.values[p].SetInt64(num)
	}
	return true
}

// wordProduct returns a·b, for a positive b, and whether it fits.
func wordProduct(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(b))
	return a * b, high == 0 && low < 1<<63
}

// addProduct adds a·b to sum, using scratch. It is quickest with the shorter factor in a.
func addProduct(sum, a, b, scratch *big.Int) {
	words := a.Bits()
	switch {
	case len(words) == 0 || b.Sign() == 0:
	case len(words) > 1 || words[0] != 1:
		sum.Add(sum, scratch.Mul(a, b))
	case a.Sign() > 0: // a = 1
		sum.Add(sum, b)
	default: // a = -1
		sum.Sub(sum, b)
	}
}

// A fraction is a running sum that is never reduced. The zero value is 0.
type fraction struct {
	num, den      big.Int
	a, b, scratch big.Int
}

// add adds weight·num/den, for a positive den.
func (f *fraction) add(weight rational.Number, num, den *big.Int) {
	if weight.IsZero() || num.Sign() == 0 {
		return
	}
	den = f.b.Mul(weight.Den(&f.a), den)
	if f.den.Sign() == 0 {
		f.den.Set(den)
	}
	common := commonMultiple(&f.den, den)
	if common != &f.den {
		f.num.Mul(&f.num, f.a.Quo(common, &f.den))
		f.den.Set(common)
	}
	times := f.a.Quo(&f.den, den)
	times.Mul(times, weight.Num(&f.scratch))
	addProduct(&f.num, times, num, &f.scratch)
}

// dot returns Σ weight(i)·v[i]. The long denominator of v enters once, at the end.
func dot(weight func(int) rational.Number, v rational.Vector) *fraction {
	sum, one := new(fraction), big.NewInt(1)
	for i := range v.Num {
		sum.add(weight(i), &v.Num[i], one)
	}
	if sum.den.Sign() != 0 {
		sum.den.Mul(&sum.den, v.Den)
	}
	return sum
}
