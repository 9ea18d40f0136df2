package boxqp_test

import (
	"fmt"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/solver/boxqp"
	"github.com/uso-exact/uso/model"
)

// BenchmarkPangHan times whole solves, with their checks, of the random models
// in section 8 of Pang and Han's paper. It also reports their pivots.
func BenchmarkPangHan(b *testing.B) {
	for _, n := range []int{500, 1000, 2000} {
		for _, density := range []float64{0.05, 0.3} {
			b.Run(fmt.Sprintf("n=%d,density=%g", n, density), func(b *testing.B) {
				timeLevels(b, boxqp.RandomBoxQP(n, density, 1))
			})
		}
	}
	b.Run("n=10000,tridiagonal", func(b *testing.B) { timeLevels(b, boxqp.TridiagonalBoxQP(10_000, 1)) })
}

func timeLevels(b *testing.B, m *model.Model) {
	for _, level := range []certify.Level{certify.Answer, certify.Sink} {
		b.Run(level.String(), func(b *testing.B) {
			for b.Loop() {
				result, err := uso.Solve(b.Context(), m, uso.Options{Method: uso.PPPA, Prove: level})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(result.Pivots), "pivots")
			}
		})
	}
}
