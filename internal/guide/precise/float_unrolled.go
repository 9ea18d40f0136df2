package precise

import (
	"math/bits"
)

// subtractProduct128 is setProduct, add and normalize written out for two words.
// The compiler keeps no array in registers, so this is three times as fast.
func subtractProduct128(x, a, b *float[[2]uint64]) {
	if a.sign*b.sign == 0 {
		return
	}
	high, low := bits.Mul64(a.words[1], b.words[1])
	first, _ := bits.Mul64(a.words[1], b.words[0])
	second, _ := bits.Mul64(a.words[0], b.words[1])
	low, carry := bits.Add64(low, first, 0)
	high, _ = bits.Add64(high, 0, carry)
	low, carry = bits.Add64(low, second, 0)
	high, _ = bits.Add64(high, 0, carry)
	sign, exponent := -a.sign*b.sign, a.exponent+b.exponent

	top := max(exponent, x.exponent) + 1
	if x.sign == 0 || top-min(exponent, x.exponent) >= 64 {
		x.add(&float[[2]uint64]{[2]uint64{low, high}, exponent, sign})
		return
	}
	high, low = shiftRight128(high, low, uint(top-exponent))
	xHigh, xLow := shiftRight128(x.words[1], x.words[0], uint(top-x.exponent))
	subtracts := uint64(int64(sign*x.sign) >> 1) // all ones or all zeros, as is negative
	low, carry = bits.Add64(xLow, low^subtracts, subtracts&1)
	high, carry = bits.Add64(xHigh, high^subtracts, carry)
	negative := subtracts &^ -carry
	low, carry = bits.Add64(low^negative, negative&1, 0)
	high, _ = bits.Add64(high^negative, 0, carry)
	x.sign *= int32(negative) | 1
	if high == 0 {
		x.words, x.exponent = [2]uint64{low, 0}, top
		x.normalize()
		return
	}
	shift := uint(bits.LeadingZeros64(high))
	x.words[1], x.words[0] = high<<(shift&63)|low>>1>>(^shift&63), low<<(shift&63)
	x.exponent = top - int32(shift)
}

// shiftRight128 shifts by 1 to 63 bits.
func shiftRight128(high, low uint64, by uint) (uint64, uint64) {
	return high >> (by & 63), low>>(by&63) | high<<(-by&63)
}

// A quad is four words, lowest first. Unlike an array it is kept in registers.
type quad struct{ w0, w1, w2, w3 uint64 }

// subtractProduct256 is setProduct, add and normalize written out for four words.
func subtractProduct256(x, a, b *float[[4]uint64]) {
	if a.sign*b.sign == 0 {
		return
	}
	p := upperProduct(&a.words, &b.words)
	sign, exponent := -a.sign*b.sign, a.exponent+b.exponent
	if x.sign == 0 {
		x.add(&float[[4]uint64]{[4]uint64{p.w0, p.w1, p.w2, p.w3}, exponent, sign})
		return
	}
	top := max(exponent, x.exponent) + 1
	p = p.shiftedRight(uint(top - exponent))
	sum := quad{x.words[0], x.words[1], x.words[2], x.words[3]}.shiftedRight(uint(top - x.exponent))

	var carry uint64
	subtracts := uint64(int64(sign*x.sign) >> 1) // all ones or all zeros, as is negative
	p = p.flipped(subtracts)
	sum.w0, carry = bits.Add64(sum.w0, p.w0, subtracts&1)
	sum.w1, carry = bits.Add64(sum.w1, p.w1, carry)
	sum.w2, carry = bits.Add64(sum.w2, p.w2, carry)
	sum.w3, carry = bits.Add64(sum.w3, p.w3, carry)
	negative := subtracts &^ -carry
	sum = sum.flipped(negative)
	sum.w0, carry = bits.Add64(sum.w0, negative&1, 0)
	sum.w1, carry = bits.Add64(sum.w1, 0, carry)
	sum.w2, carry = bits.Add64(sum.w2, 0, carry)
	sum.w3, _ = bits.Add64(sum.w3, 0, carry)
	x.sign *= int32(negative) | 1
	if sum.w3 == 0 {
		x.words, x.exponent = [4]uint64{sum.w0, sum.w1, sum.w2, 0}, top
		x.normalize()
		return
	}
	shift := uint(bits.LeadingZeros64(sum.w3)) & 63
	x.words[3] = sum.w3<<shift | sum.w2>>1>>(^shift&63)
	x.words[2] = sum.w2<<shift | sum.w1>>1>>(^shift&63)
	x.words[1] = sum.w1<<shift | sum.w0>>1>>(^shift&63)
	x.words[0] = sum.w0 << shift
	x.exponent = top - int32(shift)
}

// upperProduct returns the upper half of a·b, short by a few units in the last place.
func upperProduct(a, b *[4]uint64) (p quad) {
	var carry uint64
	h0, _ := bits.Mul64(a[0], b[3])
	h1, l1 := bits.Mul64(a[1], b[3])
	h2, l2 := bits.Mul64(a[2], b[3])
	h3, l3 := bits.Mul64(a[3], b[3])
	p.w0, carry = bits.Add64(h0, l1, 0)
	p.w1, carry = bits.Add64(h1, l2, carry)
	p.w2, carry = bits.Add64(h2, l3, carry)
	p.w3, _ = bits.Add64(h3, 0, carry)

	h1, _ = bits.Mul64(a[1], b[2])
	h2, l2 = bits.Mul64(a[2], b[2])
	h3, l3 = bits.Mul64(a[3], b[2])
	p = p.plus(h1, h2, h3).plus(l2, l3, 0)

	h2, _ = bits.Mul64(a[2], b[1])
	h3, l3 = bits.Mul64(a[3], b[1])
	h0, _ = bits.Mul64(a[3], b[0])
	return p.plus(h2, h3, 0).plus(l3, 0, 0).plus(h0, 0, 0)
}

func (q quad) plus(w0, w1, w2 uint64) quad {
	var carry uint64
	q.w0, carry = bits.Add64(q.w0, w0, 0)
	q.w1, carry = bits.Add64(q.w1, w1, carry)
	q.w2, carry = bits.Add64(q.w2, w2, carry)
	q.w3, _ = bits.Add64(q.w3, 0, carry)
	return q
}

func (q quad) flipped(mask uint64) quad {
	return quad{q.w0 ^ mask, q.w1 ^ mask, q.w2 ^ mask, q.w3 ^ mask}
}

func (q quad) shiftedRight(by uint) quad {
	for by = min(by, 256); by >= 64; by -= 64 {
		q = quad{q.w1, q.w2, q.w3, 0}
	}
	back := ^by & 63
	return quad{q.w0>>by | q.w1<<1<<back, q.w1>>by | q.w2<<1<<back, q.w2>>by | q.w3<<1<<back, q.w3 >> by}
}
