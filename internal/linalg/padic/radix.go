package padic

import (
	"math/big"
	"math/bits"
	"sync"

	"github.com/uso-exact/uso/internal/linalg/vectors"
)

// A numeral is an integer's base-p digits, lowest first. Digits lie strictly
// between -p and p and may have either sign.
type numeral []int64

// schoolbookDigits is the length up to which conversion digit by digit beats
// splitting in halves.
const schoolbookDigits = 32

// A radixPower is some p^(2^i). Preparing it to divide numbers of twice its length
// takes a long division, which is put off because the largest are often only multiplied.
type radixPower struct {
	value   *big.Int
	divisor func() vectors.Divisor
}

// power returns p^(2^i), which must not be changed.
func (f *field) power(i int) *big.Int { return f.radixPower(i).value }

func (f *field) radixPower(i int) radixPower {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for len(f.powers) <= i {
		power := new(big.Int).SetUint64(f.P)
		if len(f.powers) > 0 {
			last := f.powers[len(f.powers)-1].value
			vectors.Mul(power, last, last)
		}
		divisor := sync.OnceValue(func() vectors.Divisor { return vectors.NewDivisor(power, 2*power.BitLen()) })
		f.powers = append(f.powers, radixPower{power, divisor})
	}
	return f.powers[i]
}

// powerOf returns p to any exponent.
func (f *field) powerOf(exponent int) *big.Int {
	return new(big.Int).Exp(f.power(0), big.NewInt(int64(exponent)), nil)
}

// conversionCost estimates the nanoseconds of one change of base. Long numbers
// are multiplied by Karatsuba's method, where twice the length costs thrice the time.
func conversionCost(digits int) int {
	const overhead, karatsubaDigits = 60, 4 * schoolbookDigits
	if digits > karatsubaDigits {
		return 3 * conversionCost(digits/2)
	}
	return overhead + digits*digits/2
}

// toNumeral returns the digits of n, which all have n's sign.
func (f *field) toNumeral(n *big.Int) numeral {
	if n.Sign() == 0 {
		return nil
	}
	digits := make(numeral, n.BitLen()/digitBits+1)
	f.fillDigits(digits, new(big.Int).Abs(n))
	digits = digits.trimmed()
	if n.Sign() < 0 {
		digits.negate()
	}
	return digits
}

// fillDigits writes the digits of n ≥ 0, and destroys n.
func (f *field) fillDigits(digits numeral, n *big.Int) {
	if len(digits) > schoolbookDigits {
		level := bits.Len(uint(len(digits)-1)) - 1
		high, low := n, new(big.Int)
		f.radixPower(level).divisor().Divide(high, low, n)
		f.fillDigits(digits[:1<<level], low)
		f.fillDigits(digits[1<<level:], high)
		return
	}
	for words, t := n.Bits(), 0; len(words) > 0; t++ {
		var quotient, remainder uint64
		for i := len(words) - 1; i >= 0; i-- {
			quotient, remainder = bits.Div64(remainder, uint64(words[i]), f.P)
			words[i] = big.Word(quotient)
		}
		digits[t] = int64(remainder)
		if words[len(words)-1] == 0 {
			words = words[:len(words)-1]
		}
	}
}

// fromNumeral sets z to the value of the digits, and destroys them.
func (f *field) fromNumeral(z *big.Int, digits numeral) {
	digits = digits.trimmed()
	negative := len(digits) > 0 && digits[len(digits)-1] < 0
	if negative {
		digits.negate()
	}
	var borrow int64
	for t, d := range digits {
		d += borrow
		borrow = d >> 63
		digits[t] = d + int64(f.P)&borrow
	}
	f.joinDigits(z, digits)
	if negative {
		z.Neg(z)
	}
}

// joinDigits sets z to the value of non-negative digits.
func (f *field) joinDigits(z *big.Int, digits numeral) {
	if len(digits) > schoolbookDigits {
		level := bits.Len(uint(len(digits)-1)) - 1
		var part big.Int
		f.joinDigits(&part, digits[1<<level:])
		vectors.Mul(z, &part, f.power(level))
		f.joinDigits(&part, digits[:1<<level])
		z.Add(z, &part)
		return
	}
	words := make([]big.Word, 0, len(digits))
	for t := len(digits) - 1; t >= 0; t-- {
		carry := uint64(digits[t])
		for i, w := range words {
			high, low := bits.Mul64(uint64(w), f.P)
			low, overflow := bits.Add64(low, carry, 0)
			words[i], carry = big.Word(low), high+overflow
		}
		words = append(words, big.Word(carry))
	}
	z.SetBits(words)
}

// multiply returns the product of a short numeral from toNumeral and a
// positive one. It saves converting a long product from binary.
func (f *field) multiply(short, positive numeral) numeral {
	if len(short) == 0 {
		return nil
	}
	product := make(numeral, len(short)+len(positive))
	for s, a := range short {
		var carry, digit uint64
		for t, b := range positive {
			high, low := bits.Mul64(uint64(max(a, -a)), uint64(b))
			low, overflow := bits.Add64(low, carry+uint64(product[s+t]), 0)
			carry, digit = bits.Div64(high+overflow, low, f.P)
			product[s+t] = int64(digit)
		}
		product[s+len(positive)] = int64(carry)
	}
	if short[len(short)-1] < 0 {
		product.negate()
	}
	return product.trimmed()
}

func (n numeral) trimmed() numeral {
	for len(n) > 0 && n[len(n)-1] == 0 {
		n = n[:len(n)-1]
	}
	return n
}

func (n numeral) negate() {
	for t := range n {
		n[t] = -n[t]
	}
}
