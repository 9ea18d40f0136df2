package proof

import (
	"fmt"
	"math"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// Lean's kernel keeps every step that it takes, so its time and its memory grow
// together. These costs are in bytes, and are fitted to runs like those in docs/performance.md.
const (
	kernelStart      = 500e6
	costOfName       = 0.3e6
	costOfLetter     = 0.07e6
	costOfTermEntry  = 0.6e6
	costOfNonzero    = 0.09e6
	costOfProduct    = 0.02e6 // for each non-zero and term
	costOfWitness    = 0.15e6 // for each entry of a witness, and each that is computed from it
	copiesOfANumber  = 6      // for each non-zero, column and row that a long number meets
	bytesOfOneMinute = 2.2e9

	// A proof is refused above the first, which few machines have to spare, and has a warning above the second.
	mostKernelBytes, notableKernelBytes = 20e9, 3e9
)

// kernelBytes estimates the memory that Lean needs for the proof of c.
func kernelBytes(m *model.Model, c *certify.Certificate) float64 {
	places, nonzeros, letters := float64(len(m.Columns)+len(m.Rows)), float64(len(m.Quadratic)), 0
	for _, column := range m.Columns {
		nonzeros += float64(len(column.Entries))
		letters += len(column.Name)
	}
	for _, row := range m.Rows {
		letters += len(row.Name)
	}
	witness, numberBytes := 0, 0
	if c.Convexity != nil {
		for _, l := range c.Convexity.Factor {
			witness += len(l.Columns) + min(len(l.Columns)*len(l.Columns), len(m.Columns))
		}
		for _, v := range c.Convexity.Kernel {
			witness += len(v.Columns) + 4*len(m.Columns) // Q's rows are cut down anew after each
		}
	}
	for _, term := range c.Terms {
		for _, numerator := range slices.Concat(term.X.Num, term.Y.Num) {
			numberBytes = max(numberBytes, numerator.BitLen()/8) // all terms get one denominator
		}
	}
	perTerm := places*costOfTermEntry + nonzeros*costOfProduct + (places+nonzeros)*copiesOfANumber*float64(numberBytes)
	return kernelStart + places*costOfName + float64(letters)*costOfLetter + nonzeros*costOfNonzero +
		float64(witness)*costOfWitness + float64(len(c.Terms))*perTerm
}

func kernelCost(bytes float64) string {
	return fmt.Sprintf("about %.0f GB and %.0f minutes", bytes/1e9, math.Ceil(bytes/bytesOfOneMinute))
}

// FitsKernel returns an error if not even the smallest proof of m at the level would fit Lean's kernel.
func FitsKernel(m *model.Model, level certify.Level) error {
	terms := 3
	if level == certify.Answer {
		terms = 2
	}
	return fitsKernel(m, &certify.Certificate{Terms: make([]certify.Term, terms)})
}

func fitsKernel(m *model.Model, c *certify.Certificate) error {
	if bytes := kernelBytes(m, c); bytes > mostKernelBytes {
		return fmt.Errorf(`the proof is too large for Lean's kernel, which would need %s or more; `+
			`use --write-model M.json and --certificate C.json instead, and give both to "lake exe check" in the folder lean`, kernelCost(bytes))
	}
	return nil
}

// KernelWarning says what the Lean proof of c will cost, if that is much but not too much.
func KernelWarning(m *model.Model, c *certify.Certificate) (text string, isWorthSaying bool) {
	bytes := kernelBytes(m, c)
	return "Lean's kernel will need " + kernelCost(bytes) + " for this proof", notableKernelBytes < bytes && bytes <= mostKernelBytes
}
