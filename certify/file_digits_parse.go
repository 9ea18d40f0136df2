// This file and file_digits_print.go convert very long integers to and from decimal,
// several times as fast as math/big does.

package certify

import (
	"bytes"
	"encoding/binary"
	"math/big"
	"math/bits"
	"runtime"
	"sync"
)

const (
	wordDigits  = 9 + 10*(bits.UintSize/64)               // the decimal digits that always fit in a word
	wordBase    = 1e9 * (1 + (1e10-1)*(bits.UintSize/64)) // 10^wordDigits
	shortDigits = 32 * wordDigits                         // up to here, halving a number gains nothing
)

// A digitParser turns decimal digits into integers: long ones in the background
// and by halving, since big.Int.SetString takes quadratic time.
type digitParser struct {
	fives   []*big.Int // fives[i] = 5^(shortDigits<<i)
	slots   chan struct{}
	pending sync.WaitGroup
}

// Start sets z to the value of the digits, by the time Wait returns.
func (p *digitParser) Start(z *big.Int, digits []byte, negative bool) {
	if len(digits) <= shortDigits {
		setDigits(z, digits, negative, nil)
		return
	}
	if p.fives == nil {
		p.fives = []*big.Int{new(big.Int).Exp(big.NewInt(5), big.NewInt(shortDigits), nil)}
		p.slots = make(chan struct{}, 4*runtime.GOMAXPROCS(0))
	}
	for shortDigits<<len(p.fives) < len(digits) {
		last := p.fives[len(p.fives)-1]
		p.fives = append(p.fives, new(big.Int).Mul(last, last))
	}
	digits, fives := bytes.Clone(digits), p.fives
	p.slots <- struct{}{}
	p.pending.Go(func() {
		setDigits(z, digits, negative, fives)
		<-p.slots
	})
}

// Wait returns once all numbers are set.
func (p *digitParser) Wait() { p.pending.Wait() }

func setDigits(z *big.Int, digits []byte, negative bool, fives []*big.Int) *big.Int {
	if len(digits) <= shortDigits {
		z.SetBits(hornerWords(digits))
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

// hornerWords is Horner's rule, a word of digits at a time.
func hornerWords(digits []byte) []big.Word {
	words := make([]big.Word, 0, len(digits)/wordDigits+1)
	for len(digits) > 0 {
		count := (len(digits)-1)%wordDigits + 1 // only the first can be short
		carry := wordOf(digits[:count])
		for i, word := range words {
			high, low := bits.Mul(uint(word), wordBase)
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

const eachByte = 0x0101010101010101

// wordOf converts up to wordDigits digits. It takes eight at once by joining
// neighbours into pairs, pairs into fours and fours into one number.
func wordOf(digits []byte) (word uint) {
	for ; len(digits) >= 8; digits = digits[8:] {
		v := binary.LittleEndian.Uint64(digits) - '0'*eachByte
		v = (10*v + v>>8) & 0x00ff00ff00ff00ff
		v = (100*v + v>>16) & 0x0000ffff0000ffff
		word = 1e8*word + uint(uint32(10000*v+v>>32))
	}
	for _, digit := range digits {
		word = 10*word + uint(digit-'0')
	}
	return word
}

// onlyDigits reports whether text has nothing but digits. It looks at eight bytes at
// once: a digit is in 0x30-0x3f, also with 6 added.
func onlyDigits(text []byte) bool {
	const high, want uint64 = 0xf0 * eachByte, '0' * eachByte
	for ; len(text) >= 8; text = text[8:] {
		v := binary.LittleEndian.Uint64(text)
		if v&high != want || (v+6*eachByte)&high != want {
			return false
		}
	}
	return len(bytes.TrimLeft(text, "0123456789")) == 0
}
