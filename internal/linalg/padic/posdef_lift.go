package padic

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	errorBits = 3  // lifting gives up once |A⁻¹r| reaches 2^(errorBits-1)
	wholeBits = 46 // a solution must stay below 2^wholeBits for one solve to find its integer part
)

// A posdefLifter finds the binary expansion of the solution of ax = b.
type posdefLifter struct {
	a         *sparse.Matrix[int64]
	factors   *DefiniteLDL
	digitBits int
	digits    [][]int64 // by step, then unknown; signed, and step 0 is the integer part
	residual  []int64
}

// precision returns the number of bits after the point.
func (l *posdefLifter) precision() uint { return uint((len(l.digits) - 1) * l.digitBits) }

// lift reports whether float64 was accurate enough to reach the precision.
func (l *posdefLifter) lift(ctx context.Context, b []int64, precision int) bool {
	l.residual = slices.Clone(b)
	scratch := make([]float64, len(b))
	ok := l.step(scratch, 0, 1<<wholeBits)
	for ok && int(l.precision()) < precision {
		ok = ctx.Err() == nil && l.step(scratch, l.digitBits, 1<<(errorBits-1))
	}
	return ok
}

// step moves the point by shift bits, unless A⁻¹r has an entry beyond limit.
func (l *posdefLifter) step(x []float64, shift int, limit float64) bool {
	for i, r := range l.residual {
		x[i] = float64(r)
	}
	l.factors.Solve(x)
	digits, scale := make([]int64, len(x)), math.Ldexp(1, shift)
	for i, v := range x {
		if !(math.Abs(v) < limit) {
			return false
		}
		digits[i] = int64(math.RoundToEven(v * scale))
	}
	// The terms overflow, but the result is short, so wrapping arithmetic is exact.
	for i, r := range l.residual {
		index, values := l.a.Column(i)
		l.residual[i] = r<<shift - wrappingDot(index, values, digits)
	}
	l.digits = append(l.digits, digits)
	return true
}

func wrappingDot(index []int32, values, x []int64) (sum int64) {
	values = values[:len(index)]
	k := 0
	for ; k+4 <= len(index); k += 4 {
		at, v := (*[4]int32)(index[k:k+4]), (*[4]int64)(values[k:k+4])
		sum += v[0]*x[at[0]] + v[1]*x[at[1]] + v[2]*x[at[2]] + v[3]*x[at[3]]
	}
	for ; k < len(index); k++ {
		sum += values[k] * x[index[k]]
	}
	return sum
}

// assemble sets z to the digits of unknown i, read as an integer.
func (l *posdefLifter) assemble(z *big.Int, i int) {
	const wordBits = 64
	words := make([]big.Word, l.precision()/wordBits+2)
	var carry int64
	for step, at := len(l.digits)-1, 0; step > 0; step, at = step-1, at+l.digitBits {
		carry += l.digits[step][i]
		digit := big.Word(carry & (1<<l.digitBits - 1))
		words[at/wordBits] |= digit << (at % wordBits)
		words[at/wordBits+1] |= digit >> (wordBits - at%wordBits)
		carry >>= l.digitBits
	}
	whole := big.NewInt(carry + l.digits[0][i])
	z.Add(z.SetBits(words), whole.Lsh(whole, l.precision()))
}
