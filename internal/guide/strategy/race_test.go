package strategy

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/guide/simplex"
)

// plodder is a route that takes so many steps of one unit of work, and pauses before each.
func plodder(steps int, pause time.Duration, verdict guide.Verdict) route[simplex.Outcome] {
	return func(ctx context.Context) simplex.Outcome {
		for range steps {
			time.Sleep(pause)
			guide.MeterOf(ctx)(1)
			if ctx.Err() != nil {
				return simplex.Outcome{}
			}
		}
		return simplex.Outcome{Guess: guide.Guess{Verdict: verdict, Iterations: steps}}
	}
}

func TestLessWorkWinsHoweverSlowlyItIsDone(t *testing.T) {
	const headStart, endless = 5, 1 << 60
	const optimal, stalled = guide.Optimal, guide.Stalled
	for name, c := range map[string]struct {
		favourite, rival int
		verdicts         [2]guide.Verdict
		rivalWins        bool
	}{
		"within the head start":    {5, 0, [2]guide.Verdict{optimal, optimal}, false},
		"the favourite by one":     {14, 10, [2]guide.Verdict{optimal, optimal}, false},
		"a tie":                    {15, 10, [2]guide.Verdict{optimal, optimal}, false},
		"the rival by one":         {16, 10, [2]guide.Verdict{optimal, optimal}, true},
		"an endless favourite":     {endless, 10, [2]guide.Verdict{optimal, optimal}, true},
		"an endless rival":         {10, endless, [2]guide.Verdict{optimal, optimal}, false},
		"a favourite that stalls":  {6, 10, [2]guide.Verdict{stalled, optimal}, true},
		"a rival that stalls":      {16, 1, [2]guide.Verdict{optimal, stalled}, false},
		"both stall, in any order": {16, 1, [2]guide.Verdict{stalled, stalled}, false},
	} {
		for _, pauses := range [][2]time.Duration{{0, 0}, {time.Millisecond, 0}, {0, time.Millisecond}} {
			favourite := plodder(c.favourite, pauses[0], c.verdicts[0])
			rival := plodder(c.rival, pauses[1], c.verdicts[1])
			outcome, rivalWon := race(t.Context(), favourite, rival, headStart)
			want := c.favourite
			if c.rivalWins {
				want = c.rival
			}
			if rivalWon != c.rivalWins || outcome.Iterations != want {
				t.Errorf("%s, pauses %v: the rival won: %t, with %d steps", name, pauses, rivalWon, outcome.Iterations)
			}
		}
	}
}

func TestPivotingPausesUnlessItsViolationsFall(t *testing.T) {
	const pathSteps = 40
	pivoting := func(steps, fall int, pause time.Duration) route[simplex.Outcome] {
		return func(ctx context.Context) simplex.Outcome {
			meter, violated := guide.MeterOf(ctx), steps
			return plodder(steps, pause, guide.Optimal)(guide.WithMeter(ctx, func(int) {
				meter(1)
				violated -= fall
				guide.Violated.Report(ctx, violated)
			}))
		}
	}
	path := func(crossoverSteps int, pause time.Duration, verdict guide.Verdict) route[simplex.Outcome] {
		return func(ctx context.Context) simplex.Outcome {
			guide.Expected.Report(ctx, pathSteps)
			if plodder(pathSteps, pause, guide.Optimal)(ctx).IsStalled() {
				return simplex.Outcome{}
			}
			guide.Arrived.Report(ctx, pathSteps)
			return plodder(crossoverSteps, pause, verdict)(ctx)
		}
	}
	for name, c := range map[string]struct {
		fall, crossoverSteps int
		verdict              guide.Verdict
		rivalWins            bool
	}{
		"falling violations":  {1, 2, guide.Optimal, false},
		"level violations":    {0, 2, guide.Optimal, true},
		"a long crossover":    {0, 30, guide.Optimal, false},
		"a rival that stalls": {0, 2, guide.Stalled, false},
	} {
		for _, pauses := range [][2]time.Duration{{0, 0}, {time.Millisecond, 0}, {0, time.Millisecond}} {
			favourite, rival := pivoting(25, c.fall, pauses[0]), path(c.crossoverSteps, pauses[1], c.verdict)
			outcome, rivalWon := race(t.Context(), favourite, rival, 0)
			if rivalWon != c.rivalWins || outcome.IsStalled() {
				t.Errorf("%s, pauses %v: the rival won: %t, verdict %d", name, pauses, rivalWon, outcome.Verdict)
			}
		}
	}
}

func TestARaceWaitsForItsLoser(t *testing.T) {
	var started, ended atomic.Bool
	slowToStop := func(ctx context.Context) simplex.Outcome {
		guide.MeterOf(ctx)(100)
		started.Store(true)
		<-ctx.Done()
		time.Sleep(20 * time.Millisecond)
		ended.Store(true)
		return simplex.Outcome{}
	}
	race(t.Context(), plodder(10, 0, guide.Optimal), slowToStop, 1)
	if !started.Load() || !ended.Load() {
		t.Error("the rival's work went on after the race")
	}
}

func TestTheWinnerIsReportedAndGuessesAsItWouldAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, rows := range []int{60, 400} {
		p := guidetest.Banded(rand.New(rand.NewPCG(1, 31)), rows, rows/2)
		guess := func(first Method) (g guide.Guess, used Method) {
			g = Guide{First: first, Used: func(m Method) { used = m }}.Start(t.Context(), p, false)
			return g, used
		}
		_, winner := guess(Automatic)
		alone, used := guess(winner)
		if used != winner || alone.Verdict != guide.Optimal {
			t.Fatalf("%d rows: asked for method %d, got %d and the verdict %d", rows, winner, used, alone.Verdict)
		}
		for _, processors := range []int{1, 4} {
			runtime.GOMAXPROCS(processors)
			again, used := guess(Automatic)
			if used != winner || !slices.Equal(again.Basis, alone.Basis) {
				t.Errorf("%d rows: another guess on %d processors", rows, processors)
			}
		}
	}
}

func TestOnlyALosersFallbacksAreDropped(t *testing.T) {
	const first, second = fallback.SimplexSingularBasis, fallback.InteriorRestart
	noting := func(reason fallback.Reason, steps int, verdict guide.Verdict) route[simplex.Outcome] {
		return func(ctx context.Context) simplex.Outcome {
			fallback.Note(ctx, reason)
			return plodder(steps, 0, verdict)(ctx)
		}
	}
	for name, c := range map[string]struct {
		rivalSteps int
		verdict    guide.Verdict
		want       []fallback.Reason
	}{
		"the favourite wins": {20, guide.Optimal, []fallback.Reason{first}},
		"the rival wins":     {5, guide.Optimal, []fallback.Reason{second}},
		"both give up":       {5, guide.Stalled, []fallback.Reason{second, first}},
	} {
		ctx, list := fallback.Record(t.Context())
		race(ctx, noting(first, 10, c.verdict), noting(second, c.rivalSteps, c.verdict), 0)
		if got := list.Reasons(); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
