package cube

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// A Set is an immutable set of directions 0, 1, 2, … of any size: a vertex, an
// outmap, or the span of a face. The zero value is empty. Sets can be compared
// with == and used as map keys. A negative direction panics, as an index does.
type Set struct {
	low  uint64 // the directions below 64, which need no heap memory
	high string // the others, eight to a byte, without trailing zero bytes
}

const lowSize = 64

// SetOf returns the set of the given directions.
func SetOf(directions ...int) Set {
	var s Set
	var high []byte
	for _, d := range directions {
		if d < lowSize {
			s.low |= 1 << d
			continue
		}
		index := (d - lowSize) / 8
		high = append(high, make([]byte, max(index+1-len(high), 0))...)
		high[index] |= 1 << (d % 8)
	}
	s.high = string(high)
	return s
}

// FromBits returns the set that has direction d if bit d of mask is set.
func FromBits(mask uint64) Set { return Set{low: mask} }

// Full returns the directions 0 to n-1.
func Full(n int) Set {
	if n <= lowSize {
		return Set{low: 1<<max(n, 0) - 1}
	}
	high := strings.Repeat("\xff", (n-lowSize)/8)
	if n%8 != 0 {
		high += string([]byte{1<<(n%8) - 1})
	}
	return Set{low: 1<<lowSize - 1, high: high}
}

// Bits returns the directions below 64 as a mask.
func (s Set) Bits() uint64 { return s.low }

// Has reports whether d is in s.
func (s Set) Has(d int) bool {
	if d < lowSize {
		return s.low>>d&1 != 0
	}
	return byteAt(s.high, (d-lowSize)/8)>>(d%8)&1 != 0
}

// IsEmpty reports whether s has no direction.
func (s Set) IsEmpty() bool { return s == Set{} }

// Len returns the number of directions in s.
func (s Set) Len() int {
	count := bits.OnesCount64(s.low)
	for i := range len(s.high) {
		count += bits.OnesCount8(s.high[i])
	}
	return count
}

// Min returns the least direction in s, or -1 if s is empty.
func (s Set) Min() int {
	for d := range s.All() {
		return d
	}
	return -1
}

// All yields the directions in increasing order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := s.low; rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros64(rest)) {
				return
			}
		}
		for d := lowSize; d < lowSize+8*len(s.high); d++ {
			if s.Has(d) && !yield(d) {
				return
			}
		}
	}
}

// Flip returns the neighbour of s in direction d.
func (s Set) Flip(d int) Set { return s.Xor(SetOf(d)) }

// Xor returns the directions that are in exactly one of s and t.
func (s Set) Xor(t Set) Set {
	return Set{s.low ^ t.low, combine(s.high, t.high, func(a, b byte) byte { return a ^ b })}
}

// And returns the directions that are in both s and t.
func (s Set) And(t Set) Set {
	return Set{s.low & t.low, combine(s.high, t.high, func(a, b byte) byte { return a & b })}
}

// String returns in decimal the number whose bit d says whether d is in s.
func (s Set) String() string {
	if s.high == "" {
		return strconv.FormatUint(s.low, 10)
	}
	high := []byte(s.high)
	slices.Reverse(high)
	n := new(big.Int).SetBytes(high)
	return n.Lsh(n, lowSize).Or(n, new(big.Int).SetUint64(s.low)).String()
}

func combine(a, b string, operation func(a, b byte) byte) string {
	if a == "" && b == "" {
		return ""
	}
	result := make([]byte, max(len(a), len(b)))
	for i := range result {
		result[i] = operation(byteAt(a, i), byteAt(b, i))
	}
	return strings.TrimRight(string(result), "\x00")
}

func byteAt(s string, i int) byte {
	if i < len(s) {
		return s[i]
	}
	return 0
}
