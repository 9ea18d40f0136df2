package syntax

import (
	"math/big"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/rational"
)

// maxLargeMiB bounds the memory of a model's long numbers. Each is within
// rational's limits, but the six bytes of 1e5000 still make two kilobytes.
const (
	maxLargeMiB = 4
	freeBits    = 256 // what a number may take without counting
)

// Number reads a finite number.
func (f *Source) Number(text string) (rational.Number, error) {
	x, err := files.ParseNumber(text)
	if err != nil {
		return x, f.Errorf("%w", err)
	}
	return f.Admit(x)
}

// Admit applies the Float64 option and the size limit to a number of the
// model, whether it was read or computed.
func (f *Source) Admit(x rational.Number) (rational.Number, error) {
	if err := f.count(x); err != nil {
		return x, err
	}
	return f.round(x)
}

func (f *Source) round(x rational.Number) (rational.Number, error) {
	if !f.Float64 {
		return x, nil
	}
	rounded, finite := rational.FromFloat64(x.Float64())
	if !finite {
		return x, f.Errorf("a number is beyond the range of float64")
	}
	return rounded, nil
}

func (f *Source) count(x rational.Number) error {
	if _, _, small := x.Int64s(); small {
		return nil
	}
	if f.largeBits += max(bitLen(x)-freeBits, 0); f.largeBits > maxLargeMiB<<23 {
		return f.Errorf("the long numbers together are %w of %d MiB", files.ErrLimit, maxLargeMiB)
	}
	return nil
}

// bitLen returns the bits of the numerator and the denominator together.
func bitLen(x rational.Number) int {
	var z big.Int
	return x.Num(&z).BitLen() + x.Den(&z).BitLen()
}
