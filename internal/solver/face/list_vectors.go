// This file has the small vectors of the double description.

package face

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// A bitset holds sides by their place in a list.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (b bitset) add(k int) { b[k/64] |= 1 << (k % 64) }

// shared counts the sides that are in both sets.
func (b bitset) shared(other bitset) (count int) {
	for w, word := range b {
		count += bits.OnesCount64(word & other[w])
	}
	return count
}

// firstWithShared takes sets in a row, and returns the first word of one that has every side
// that is in both x and y. If there is none, it returns the length of the row.
func (b bitset) firstWithShared(x, y bitset) int {
	first := x[0] & y[0]
sets:
	for at := 0; at < len(b); at += len(x) {
		if first&^b[at] != 0 {
			continue
		}
		for w := 1; w < len(x); w++ {
			if x[w]&y[w]&^b[at+w] != 0 {
				continue sets
			}
		}
		return at
	}
	return len(b)
}

// key orders sets by the first side in which they differ.
func (b bitset) key() string {
	var key []byte
	for _, word := range b {
		key = binary.BigEndian.AppendUint64(key, bits.Reverse64(word))
	}
	return string(key)
}

// A dense is a short vector, most of whose numbers are 0 or small.
type dense []rational.Number

// cost returns about the nanoseconds for one operation on each number of v. A long one takes gcds.
func (v dense) cost() (total int) {
	const shortTime, longTime, timePerBit = 10, 1000, 20
	for _, x := range v {
		total += shortTime
		if _, _, isShort := x.Int64s(); !isShort {
			total += longTime + timePerBit*x.Den(new(big.Int)).BitLen()
		}
	}
	return total
}

func (v dense) dot(w dense) (sum rational.Number) {
	for k, x := range v {
		if !x.IsZero() && !w[k].IsZero() {
			sum = sum.Add(x.Mul(w[k]))
		}
	}
	return sum
}

// addMultiple adds factor·w to v.
func (v dense) addMultiple(factor rational.Number, w dense) {
	for k := 0; k < len(v) && !factor.IsZero(); k++ {
		if !w[k].IsZero() {
			v[k] = v[k].Add(factor.Mul(w[k]))
		}
	}
}

func (v dense) divide(by rational.Number) {
	for k, x := range v {
		if !x.IsZero() {
			v[k] = x.Quo(by)
		}
	}
}

// normalize makes the first number that is not 0 into 1 or -1.
func (v dense) normalize() {
	if first := slices.IndexFunc(v, func(x rational.Number) bool { return !x.IsZero() }); first >= 0 {
		v.divide(v[first].Abs())
	}
}
