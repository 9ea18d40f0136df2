package worker

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/rational"
)

// A packedVector holds the numbers of two attachments.
type packedVector struct {
	Doubles *int `json:"doubles"`
	Exact   *int `json:"exact,omitempty"` // the denominator and then the numerators, in hexadecimal, between spaces
}

func (e *envelope) pack(v rational.Vector) packedVector {
	return packedVector{e.attach(doublesOf(v)), e.attach(digitsOf(v))}
}

func doublesOf(v rational.Vector) []byte {
	doubles := make([]byte, 0, 8*v.Len())
	for i := range v.Num {
		doubles = binary.LittleEndian.AppendUint64(doubles, math.Float64bits(nearestDouble(v, i)))
	}
	return doubles
}

func digitsOf(v rational.Vector) []byte {
	if v.Len() == 0 {
		return []byte("1")
	}
	const wordDigits = bits.UintSize / 4
	size := 2*v.Len() + wordDigits*len(v.Den.Bits())
	for i := range v.Num {
		size += wordDigits * len(v.Num[i].Bits())
	}
	digits := appendHexadecimal(make([]byte, 0, size), v.Den)
	for i := range v.Num {
		digits = appendHexadecimal(append(digits, ' '), &v.Num[i])
	}
	return digits
}

// appendHexadecimal is several times as quick as [big.Int.Append], which can take longer than the solve did.
func appendHexadecimal(text []byte, n *big.Int) []byte {
	words := n.Bits()
	if len(words) == 0 {
		return append(text, '0')
	}
	if n.Sign() < 0 {
		text = append(text, '-')
	}
	text = strconv.AppendUint(text, uint64(words[len(words)-1]), 16)
	for _, word := range slices.Backward(words[:len(words)-1]) {
		text = binary.BigEndian.AppendUint64(text, spread(uint32(word>>32)))
		text = binary.BigEndian.AppendUint64(text, spread(uint32(word)))
	}
	return text
}

// spread returns the eight hexadecimal digits of x as text, one in each byte.
func spread(x uint32) uint64 {
	const eachByte = 0x0101010101010101
	v := uint64(x)
	v = (v<<16 | v) & 0x0000ffff0000ffff
	v = (v<<8 | v) & 0x00ff00ff00ff00ff
	v = (v<<4 | v) & (0x0f * eachByte)
	isLetter := (v + 6*eachByte) >> 4 & eachByte
	return v + '0'*eachByte + isLetter*('a'-'0'-10)
}

// unpack reads the exact part of a packedVector of the given length.
func (e *envelope) unpack(number *int, length int) (rational.Vector, error) {
	malformed := errors.New("a vector is missing, malformed or of the wrong length")
	if number == nil {
		return rational.Vector{}, malformed
	}
	content, err := e.attachment(*number)
	words := bytes.Fields(content)
	if err != nil || len(words) != 1+length {
		return rational.Vector{}, malformed
	}
	integers := make([]big.Int, len(words))
	for k, word := range words {
		_, isValid := integers[k].SetString(string(word), 16)
		if !isValid || integers[0].Sign() <= 0 {
			return rational.Vector{}, malformed
		}
	}
	return rational.Vector{Num: integers[1:], Den: &integers[0]}, nil
}

// nearestDouble rounds entry i correctly, in a time that does not grow with its length.
//
// Dividing the first 64 bits of the numerator by those of the denominator gives
// the quotient to within a few units of its last place. If both ends of that
// range round to the same double, so does the true value. Only a near tie, or a
// number too small for a full mantissa, needs the exact division.
func nearestDouble(v rational.Vector, i int) float64 {
	const mantissa, smallestNormal = 53, 0x1p-1022
	num := &v.Num[i]
	if num.Sign() == 0 {
		return 0
	}
	if max(num.BitLen(), v.Den.BitLen()) <= mantissa {
		return float64(num.Int64()) / float64(v.Den.Int64())
	}
	a, aExponent := leadingBits(num)
	b, bExponent := leadingBits(v.Den)
	const slack = 3 // the quotient has 63 or 64 bits, and cutting a and b short has moved it by less than this
	quotient, _ := bits.Div64(a>>1, a<<63, b)
	f := math.Ldexp(float64(quotient-slack), aExponent-bExponent-63)
	if quotient > math.MaxUint64-slack || float64(quotient-slack) != float64(quotient+slack) || f <= smallestNormal {
		return v.At(i).Float64()
	}
	return math.Copysign(f, float64(num.Sign()))
}

// leadingBits returns the first 64 bits of |n|, which is not 0, and the power of 2 that they are worth.
func leadingBits(n *big.Int) (leading uint64, exponent int) {
	exponent = n.BitLen() - 64
	words := n.Bits()
	for k := max(exponent, 0) / bits.UintSize; k < len(words); k++ {
		shift := k*bits.UintSize - exponent
		if shift >= 0 {
			leading |= uint64(words[k]) << shift
		} else {
			leading |= uint64(words[k]) >> -shift
		}
	}
	return leading, exponent
}
