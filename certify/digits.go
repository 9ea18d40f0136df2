package certify

import (
	"bytes"
	"math/big"
	"math/bits"
	"runtime"
	"sync"
)

const (
	wordDigits  = 9 + 10*(bits.UintSize/64) // the decimal digits that always fit in a word
	shortDigits = 32 * wordDigits           // up to here, halving a number gains nothing
)

// A converter turns decimal digits into integers: long ones in the background
// and by halving, since big.Int.SetString takes quadratic time.
type converter struct {
	fives   []*big.Int // fives[i] = 5^(shortDigits<<i)
	slots   chan struct{}
	pending sync.WaitGroup
}

// start sets z to the value of the digits, by the time wait returns.
func (c *converter) start(z *big.Int, digits []byte, negative bool) {
	if len(digits) <= shortDigits {
		setDigits(z, digits, negative, nil)
		return
	}
	if c.fives == nil {
		c.fives = []*big.Int{new(big.Int).Exp(big.NewInt(5), big.NewInt(shortDigits), nil)}
		c.slots = make(chan struct{}, 4*runtime.GOMAXPROCS(0))
	}
	for shortDigits<<len(c.fives) < len(digits) {
		last := c.fives[len(c.fives)-1]
		c.fives = append(c.fives, new(big.Int).Mul(last, last))
	}
	digits, fives := bytes.Clone(digits), c.fives
	c.slots <- struct{}{}
	c.pending.Go(func() {
		setDigits(z, digits, negative, fives)
		<-c.slots
	})
}

func (c *converter) wait() { c.pending.Wait() }

func setDigits(z *big.Int, digits []byte, negative bool, fives []*big.Int) *big.Int {
	if len(digits) <= shortDigits {
		z.SetBits(shortWords(digits))
	} else {
		level := bits.Len(uint((len(digits)-1)/shortDigits)) - 1
		split := len(digits) - shortDigits<<level
		var half big.Int
		z.Mul(setDigits(&half, digits[:split], false, fives), fives[level])
		z.Add(z.Lsh(z, shortDigits<<level), setDigits(&half, digits[split:], false, fives))
	}
	if negative {
		z.Neg(z)
	}
	return z
}

// shortWords is Horner's rule, a word of digits at a time.
func shortWords(digits []byte) []big.Word {
	words := make([]big.Word, 0, len(digits)/wordDigits+1)
	for len(digits) > 0 {
		count, carry, base := min(len(digits), wordDigits), uint(0), uint(1)
		for _, digit := range digits[:count] {
			carry, base = 10*carry+uint(digit-'0'), 10*base
		}
		for i, word := range words {
			high, low := bits.Mul(uint(word), base)
			low, overflow := bits.Add(low, carry, 0)
			words[i], carry = big.Word(low), high+overflow
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
		digits = digits[count:]
	}
	return words
}
