package certify

import (
	"math/big"
	"math/bits"

	"github.com/uso-exact/uso/rational"
)

func isOne(x *big.Int) bool { return x.IsInt64() && x.Int64() == 1 }

// A gcd takes quadratic time: minutes, on the longest numbers a file may hold.
// Beyond gcdBits it gets gcdSteps of Euclid's algorithm.
const (
	gcdBits  = 400_000
	gcdSteps = 256
)

// commonDivisor returns a divisor of a and of the positive b, which may be b
// itself. It is the greatest, unless both are very long and neither is nearly
// a multiple of the other, as the denominators of neighbouring terms are.
func commonDivisor(a, b *big.Int) *big.Int {
	v := new(big.Int).Mod(a, b)
	if v.Sign() == 0 {
		return b
	}
	u := new(big.Int).Set(b)
	for step := 0; v.BitLen() > gcdBits; step++ {
		if step == gcdSteps {
			return u.SetInt64(1)
		}
		u, v = v, u.Rem(u, v)
	}
	return u.GCD(nil, nil, u, v)
}

// commonMultiple returns one of two positive numbers, or another multiple of
// both. It is the least when commonDivisor finds the greatest.
func commonMultiple(a, b *big.Int) *big.Int {
	if a.Cmp(b) < 0 {
		a, b = b, a
	}
	if isOne(b) || a.Cmp(b) == 0 {
		return a
	}
	if divisor := commonDivisor(a, b); divisor != b {
		return divisor.Mul(a, new(big.Int).Quo(b, divisor))
	}
	return a
}

// An integerRow is a list of cells times a common multiple of their
// denominators. Loading another list reuses its memory.
type integerRow struct {
	values []big.Int
	scale  big.Int
}

func (r *integerRow) load(cells []cell) {
	if cap(r.values) < len(cells) {
		r.values = make([]big.Int, max(len(cells), 2*cap(r.values), 8))
		words := make([]big.Word, len(r.values))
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
		r.values[p].Mul(c.value().Num(&r.values[p]), part.Quo(scale, c.number.Den(&part)))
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
	switch words := a.Bits(); {
	case len(words) == 0 || b.Sign() == 0:
	case len(words) > 1 || words[0] != 1:
		sum.Add(sum, scratch.Mul(a, b))
	case a.Sign() > 0:
		sum.Add(sum, b)
	default:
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
	if common := commonMultiple(&f.den, den); common != &f.den {
		f.num.Mul(&f.num, f.a.Quo(common, &f.den))
		f.den.Set(common)
	}
	f.a.Mul(f.a.Quo(&f.den, den), weight.Num(&f.scratch))
	addProduct(&f.num, &f.a, num, &f.scratch)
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
