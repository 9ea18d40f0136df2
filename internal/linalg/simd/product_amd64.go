//go:build !purego

package simd

import (
	"math/big"
	"slices"
	"sync"

	"golang.org/x/sys/cpu"
)

// AVX-512 IFMA multiplies eight pairs of 52-bit digits at once, and adds the low or
// the high halves of their products to sums of 64 bits. The spare bits let a whole
// column of a long multiplication gather before anything is carried.

const (
	digitBits, digitMask = 52, 1<<52 - 1

	// blockDigits is the number of columns whose sums the registers hold.
	blockDigits = 32
)

// MultipliesWords reports whether this processor has [MultiplyWords].
var MultipliesWords = cpu.X86.HasAVX512IFMA

var digitBuffers = sync.Pool{New: func() any { return new([]uint64) }}

// MultiplyWords returns the product of x, which has at most [LongestFactor] words, and y.
// It uses the memory of z.
func MultiplyWords(z, x, y []big.Word) []big.Word {
	var padding [blockDigits]uint64
	buffer := digitBuffers.Get().(*[]uint64)
	defer digitBuffers.Put(buffer)
	digits := appendDigits((*buffer)[:0], x)
	xDigits := len(digits)
	digits = appendDigits(append(digits, padding[:]...), y)
	yDigits := len(digits) - xDigits - blockDigits
	digits = append(digits, padding[:]...)
	*buffer = digits

	size := len(x) + len(y)
	z = slices.Grow(z[:0], size)
	var low, high [blockDigits]uint64
	var carry, word uint64
	filled := uint(0) // bits of word
	for column := 0; len(z) < size; column += blockDigits {
		first, end := min(max(column-yDigits, 0), xDigits-1), min(column+blockDigits, xDigits)
		sumColumnsIFMA(&low, &high, &digits[first], &digits[xDigits+blockDigits+min(column-first, yDigits)], end-first)
		for k, sum := range &low {
			sum += carry
			carry = sum>>digitBits + high[k]
			sum &= digitMask
			word |= sum << (filled & 63)
			if filled += digitBits; filled >= 64 && len(z) < size {
				filled -= 64
				z, word = append(z, big.Word(word)), sum>>((digitBits-filled)&63)
			}
		}
	}
	return z
}

func appendDigits(digits []uint64, x []big.Word) []uint64 {
	for bit := uint(0); bit < 64*uint(len(x)); bit += digitBits {
		k, shift := int(bit/64), bit%64
		digit := uint64(x[k]) >> shift
		if k+1 < len(x) {
			digit |= uint64(x[k+1]) << 1 << (63 - shift)
		}
		digits = append(digits, digit&digitMask)
	}
	return digits
}

//go:noescape
func sumColumnsIFMA(low, high *[blockDigits]uint64, x, y *uint64, terms int)
