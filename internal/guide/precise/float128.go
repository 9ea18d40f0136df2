package precise

import "math/bits"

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
