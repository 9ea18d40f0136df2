package source

import (
	"math/big"

	"github.com/uso-exact/uso/internal/format/textfile"
	"github.com/uso-exact/uso/rational"
)

// maxLargeMiB bounds the memory of a model's long numbers. Each is within
// rational's limits, but the six bytes of 1e5000 still make two kilobytes.
const (
	maxLargeMiB = 4
	freeBits    = 256 // what a number may take without counting
)

// Number reads a finite number.
func (f *File) Number(text string) (rational.Number, error) {
	x, err := rational.Parse(text)
	if err != nil {
		return x, f.Errorf("%w", err)
	}
	return f.Admit(x)
}

// Admit applies the Float64 option and the size limit to a number of the
// model, whether it was read or computed.
func (f *File) Admit(x rational.Number) (rational.Number, error) {
	if err := f.count(x); err != nil {
		return x, err
	}
	return f.round(x)
}

func (f *File) round(x rational.Number) (rational.Number, error) {
	if !f.Float64 {
		return x, nil
	}
	rounded, finite := rational.FromFloat64(x.Float64())
	if !finite {
		return x, f.Errorf("a number is beyond the range of float64")
	}
	return rounded, nil
}

func (f *File) count(x rational.Number) error {
	if _, _, small := x.Int64s(); small {
		return nil
	}
	if f.largeBits += max(BitLen(x)-freeBits, 0); f.largeBits > maxLargeMiB<<23 {
		return f.Errorf("the long numbers together are %w of %d MiB", textfile.ErrLimit, maxLargeMiB)
	}
	return nil
}

// BitLen returns the bits of the numerator and the denominator together.
func BitLen(x rational.Number) int {
	var z big.Int
	return x.Num(&z).BitLen() + x.Den(&z).BitLen()
}
