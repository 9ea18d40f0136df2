package campaign

import (
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
)

// BenchmarkReference generates, solves and certifies 4×9 models. Run it with -cpu 1.
func BenchmarkReference(b *testing.B) {
	for _, set := range []struct {
		name     string
		families []string
	}{
		{"degenerate", []string{"degenerate"}},
		{"all-lp-families", nil},
		{"qp-degenerate", []string{"qp-degenerate"}},
	} {
		b.Run(set.name, func(b *testing.B) {
			generator, err := generate.New(generate.Options{Families: set.families, Rows: 4, Columns: 9})
			if err != nil {
				b.Fatal(err)
			}
			for index := uint64(0); b.Loop(); index++ {
				if _, err := uso.Solve(b.Context(), generator.Case(index).Model, uso.Options{Prove: certify.Answer}); err != nil {
					b.Fatalf("case %d: %v", index, err)
				}
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "answers/s")
		})
	}
}
