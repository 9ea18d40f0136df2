package uso_test

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// BenchmarkWildModels solves 2,000 small models on which float64 fails, and
// reports the slowest. Run it with -benchtime 1x.
func BenchmarkWildModels(b *testing.B) {
	const models = 2000
	for _, level := range []certify.Level{certify.Answer, certify.Sink} {
		b.Run(fmt.Sprint(level), func(b *testing.B) {
			var slowest time.Duration
			var which string
			for b.Loop() {
				for seed := range uint64(models) {
					b.StopTimer()
					w := newWild(seed)
					m := w.model()
					b.StartTimer()
					start := time.Now()
					if _, err := uso.Solve(b.Context(), m, uso.Options{Prove: level}); err != nil {
						b.Fatalf("seed %d (%v): %v", seed, w, err)
					}
					if took := time.Since(start); took > slowest {
						slowest, which = took, fmt.Sprintf("seed %d (%v)", seed, w)
					}
				}
			}
			b.ReportMetric(slowest.Seconds(), "slowest-s")
			b.Log("the slowest is", which)
		})
	}
}

// metered returns a context that counts the guides' work, and ends when that passes a limit.
func metered(t *testing.T, limit int64) context.Context {
	ctx, stop := context.WithCancelCause(t.Context())
	t.Cleanup(func() { stop(nil) })
	var total atomic.Int64
	return guide.WithMeter(ctx, func(work int) {
		if total.Add(int64(work)) > limit {
			stop(fmt.Errorf("the guides have done more than %d units of work", limit))
		}
	})
}

// wildWork is about twice the most that a wild model takes, which is where a cycle must first be noticed.
const wildWork = 200_000_000

func TestWildModelsTakeLittleWork(t *testing.T) {
	seeds := []uint64{81, 103, 75, 384} // on two, short floats cycle; two need long ones
	for seed := range uint64(20) {
		seeds = append(seeds, seed)
	}
	statuses := map[certify.Status]int{}
	for _, seed := range seeds {
		w := newWild(seed)
		result, err := uso.Solve(metered(t, wildWork), w.model(), uso.Options{})
		if err != nil || result.Proved != certify.Sink {
			t.Fatalf("seed %d (%v): the sink is not proved: %v", seed, w, err)
		}
		if w.sides == "planted" && result.Status != certify.Optimal {
			t.Errorf("seed %d (%v) has a planted optimum, but is %s", seed, w, result.Status)
		}
		statuses[result.Status]++
	}
	if len(statuses) != 3 {
		t.Errorf("the models lack a status: %v", statuses)
	}
}

func readWild(t *testing.T, name string) *model.Model {
	m, err := modelfile.ReadFile("testdata/wild/"+name, modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestStoredWildModelsTakeLittleWork(t *testing.T) {
	for name, want := range map[string]string{
		"wide-numbers.mps": "5.71428588571e+54", "nudged.mps": "12.0559334845", "wide-numbers-qp.json": "-4.5e+46",
	} {
		result, err := uso.Solve(metered(t, wildWork), readWild(t, name), uso.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := result.Objective.Decimal(12); got != want {
			t.Errorf("%s has the objective %s, want %s", name, got, want)
		}
	}
}

// The repair leaves a model whose costs only just bound it, so nearly every multiplier is tied.
func TestRepairingALowRankModelTakesLittleWork(t *testing.T) {
	repaired, err := analysis.Repair(metered(t, 8*wildWork), readWild(t, "low-rank.mps.gz"), analysis.RepairOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := repaired.Result.Objective.Decimal(12), "76.3882845665"; got != want {
		t.Errorf("the objective is %s, want %s", got, want)
	}
}
