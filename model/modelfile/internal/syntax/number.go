package syntax

import (
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/rational"
)

// freeBits is what a number may take without counting as long. It admits any 17 digits with a modest exponent.
const freeBits = 256

// Number reads a finite number.
func (f *Source) Number(text string) rational.Number {
	x, err := files.ParseNumber(text)
	f.Check(err)
	return f.Admit(x)
}

// Admit applies the Float64 option and the size limit to a number of the
// model, whether it was read or computed.
func (f *Source) Admit(x rational.Number) rational.Number {
	f.Check(f.long.Add(x, freeBits))
	return f.round(x)
}

func (f *Source) round(x rational.Number) rational.Number {
	if !f.Float64 {
		return x
	}
	rounded, finite := rational.FromFloat64(x.Float64())
	if !finite {
		f.Fail("a number is beyond the range of float64")
	}
	return rounded
}
