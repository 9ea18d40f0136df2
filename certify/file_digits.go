// This file converts very long integers to and from decimal,
// several times as fast as math/big does.

package certify

import (
	"bytes"
	"encoding/binary"
	"math/big"
	"math/bits"
	"runtime"
	"slices"
	"strconv"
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

// leafDigits is the length from which halving a number gains nothing.
const leafDigits = 12 * wordDigits

// A digitPrinter writes integers in decimal by halving them. It is quicker than
// big.Int.Append because its many numbers share the reciprocals of the
// divisors, and because dividing by 10ᵏ is a shift and a division by 5ᵏ.
type digitPrinter struct {
	splits []split // from the shortest up, each about twice as long as the last
	digits int     // no number may have more
}

// A split divides a number below 100^digits by 10^digits.
type split struct {
	digits     uint
	five       *big.Int // 5^digits
	precision  uint     // the bits of 10^digits
	reciprocal *big.Int // 2^(precision + the bits of five) / five, rounded down
}

// newDigitPrinter returns a printer for numbers of at most the given number of bits.
func newDigitPrinter(bitLen int) *digitPrinter {
	p := &digitPrinter{digits: mostDigits(bitLen)}
	for digits := p.digits; digits > leafDigits; {
		digits = (digits + 1) / 2
		s := split{digits: uint(digits), five: new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(digits)), nil)}
		s.precision = s.digits + uint(s.five.BitLen())
		s.reciprocal = new(big.Int).Lsh(big.NewInt(1), s.precision+uint(s.five.BitLen()))
		s.reciprocal.Quo(s.reciprocal, s.five)
		p.splits = append(p.splits, s)
	}
	slices.Reverse(p.splits)
	return p
}

// mostDigits bounds the decimal digits of a number of that many bits: log₁₀2 < 0.30103.
func mostDigits(bitLen int) int { return int(int64(bitLen)*30103/100000) + 1 }

// halves is the working memory of one split.
type halves struct{ high, low, a, b big.Int }

// NewAppender returns a function, for one goroutine, that appends x to text.
func (p *digitPrinter) NewAppender() func(text []byte, x *big.Int) []byte {
	memory, field := make([]halves, len(p.splits)), make([]byte, p.digits)
	var magnitude big.Int
	return func(text []byte, x *big.Int) []byte {
		if x.IsInt64() {
			return strconv.AppendInt(text, x.Int64(), 10)
		}
		if x.Sign() < 0 {
			text = append(text, '-')
		}
		digits := field[:mostDigits(x.BitLen())]
		fill(digits, magnitude.Abs(x), p.splits, memory)
		for digits[0] == '0' {
			digits = digits[1:]
		}
		return append(text, digits...)
	}
}

// fill writes x, which it destroys, over all of field, with leading zeros.
func fill(field []byte, x *big.Int, splits []split, memory []halves) {
	if len(field) <= leafDigits {
		fillLeaf(field, x.Bits())
		return
	}
	level := len(splits) - 1
	for int(splits[level].digits) >= len(field) {
		level--
	}
	s, h := &splits[level], &memory[level]
	s.divide(x, h)
	cut := len(field) - int(s.digits)
	fill(field[:cut], &h.high, splits[:level], memory)
	fill(field[cut:], &h.low, splits[:level], memory)
}

// divide sets h.high and h.low by Barrett's method. Every rounding is down, so
// the estimate is never too large, and the loop adds the few units it lacks.
// What is left over is short, so the low words of the estimate determine it.
func (s *split) divide(x *big.Int, h *halves) {
	h.high.Rsh(h.b.Mul(h.a.Rsh(x, s.precision), s.reciprocal), s.precision)
	words := s.precision/bits.UintSize + 2
	var part big.Int
	part.SetBits(lowWords(&h.high, words-s.digits/bits.UintSize))
	h.low.Sub(x, h.a.Lsh(h.b.Mul(&part, s.five), s.digits))
	h.low.SetBits(lowWords(&h.low, words))
	ten := h.a.Lsh(s.five, s.digits)
	for h.low.Cmp(ten) >= 0 {
		h.low.Sub(&h.low, ten)
		h.high.Add(&h.high, h.b.SetInt64(1))
	}
}

func lowWords(x *big.Int, count uint) []big.Word {
	return x.Bits()[:min(int(count), len(x.Bits()))]
}

// fillLeaf takes a word of digits at a time off the end of a short number.
func fillLeaf(field []byte, words []big.Word) {
	for end := len(field); end > 0; end -= wordDigits {
		var rest uint
		for i := len(words) - 1; i >= 0; i-- {
			var quotient uint
			quotient, rest = bits.Div(rest, uint(words[i]), wordBase)
			words[i] = big.Word(quotient)
		}
		if len(words) > 0 && words[len(words)-1] == 0 {
			words = words[:len(words)-1]
		}
		i, start := end, max(end-wordDigits, 0)
		for ; i-8 >= start; i, rest = i-8, rest/1e8 {
			binary.LittleEndian.PutUint64(field[i-8:], eightDigits(uint64(rest%1e8)))
		}
		for ; i > start; i, rest = i-1, rest/10 {
			field[i-1] = '0' + byte(rest%10)
		}
	}
}

// eightDigits undoes wordOf: it splits a number into fours, pairs and digits,
// dividing all the parts at once by a product and a shift.
func eightDigits(v uint64) uint64 {
	v = v/10000 | v%10000<<32
	high := (v * 10486 >> 20) & 0x0000007f0000007f
	v = high | (v-100*high)<<16
	high = (v * 103 >> 10) & 0x000f000f000f000f
	return (high | (v-10*high)<<8) + '0'*eachByte
}
