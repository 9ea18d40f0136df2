package boxqp

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/uso-exact/uso/rational"
)

// A number is what pivots compute with: a float or a [rational.Number]. Its zero value is 0.
type number[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Neg() T
	Cmp(T) int
	Sign() int
	Float64() float64
}

// A float is a float64 with the methods of a number.
type float float64

func (x float) Add(y float) float { return x + y }
func (x float) Sub(y float) float { return x - y }
func (x float) Mul(y float) float { return x * y }
func (x float) Quo(y float) float { return x / y }
func (x float) Neg() float        { return -x }
func (x float) Abs() float        { return float(math.Abs(float64(x))) }
func (x float) Cmp(y float) int   { return cmp.Compare(x, y) }
func (x float) Sign() int         { return cmp.Compare(x, 0) }
func (x float) Float64() float64  { return float64(x) }

func toFloats(values []rational.Number) []float {
	rounded := make([]float, len(values))
	for k := range values {
		rounded[k] = float(values[k].Float64())
	}
	return rounded
}

// floatDot returns the product of a sparse row and x.
func floatDot(index []int32, values, x []float) float {
	var even, odd float
	for len(index) >= 2 && len(values) >= 2 {
		even, odd = even+values[0]*x[index[0]], odd+values[1]*x[index[1]]
		index, values = index[2:], values[2:]
	}
	if len(index) > 0 {
		even += values[0] * x[index[0]]
	}
	return even + odd
}

// exactDot returns the product of a sparse row and x.
func exactDot(index []int32, values, x []rational.Number) rational.Number {
	var total sum
	for k, j := range index {
		if !x[j].IsZero() {
			total.addProduct(values[k], x[j])
		}
	}
	return total.value()
}

// A sum adds short fractions with no gcd for each, which pays when their
// denominators mostly divide one another, as those of decimals do. The zero
// value is 0.
type sum struct {
	num, den int64
	rest     rational.Number // what did not fit
}

func (s *sum) value() rational.Number { return s.rest.Add(rational.New(s.num, max(s.den, 1))) }

func (s *sum) addMagnitude(x *rational.Number) {
	num, den, added := x.Int64s()
	if added {
		added = s.addShort(max(num, -num), den)
	}
	if !added {
		s.rest = s.rest.Add(x.Abs())
	}
}

func (s *sum) addProduct(x, y rational.Number) {
	xNum, xDen, xShort := x.Int64s()
	yNum, yDen, yShort := y.Int64s()
	num, numFits := product(xNum, yNum)
	den, denFits := product(xDen, yDen)
	added := xShort && yShort && numFits && denFits && s.addShort(num, den)
	if !added {
		s.rest = s.rest.Add(x.Mul(y))
	}
}

// addShort adds num/den, unless it reports that this would overflow.
func (s *sum) addShort(num, den int64) bool {
	total, totalFits := product(s.num, 1)
	common, commonFits := max(s.den, 1), true
	if common%den != 0 {
		_, missing, _ := rational.New(common, den).Int64s()
		total, totalFits = product(s.num, missing)
		common, commonFits = product(common, missing)
	}
	term, termFits := product(num, common/den)
	if !totalFits || !commonFits || !termFits {
		*s = sum{rest: s.value()}
		return false
	}
	s.num, s.den = total+term, common
	return true
}

// product returns a·b, and whether that is below 2⁶² in magnitude.
func product(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low < 1<<62
}
