package vipr_test

import (
	"bytes"
	"flag"
	"os"
	"testing"

	"github.com/uso-exact/uso/certify/vipr"
)

var proofPath = flag.String("proof", "", "the file that BenchmarkCheck checks")

func BenchmarkCheck(b *testing.B) {
	text, err := os.ReadFile(*proofPath)
	if err != nil {
		b.Skip("name a proof with -proof")
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		options := vipr.Options{LastUses: vipr.LastUses(b.Context(), bytes.NewReader(text))}
		if _, err := vipr.Check(b.Context(), bytes.NewReader(text), options); err != nil {
			b.Fatal(err)
		}
	}
}
