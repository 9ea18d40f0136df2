package uso

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func TestAStoppedSolveHasABound(t *testing.T) {
	const rows = "\nSubject To\n a: 3 x + 7 y >= 1\n b: 7 x + 3 y + 3 z >= 1\n c: x + y + z <= 9\nEnd"
	for _, c := range [][4]string{
		{"Minimize\n x + y + z + 5", "guessing in floating point", "5", "5"},
		{"Minimize\n x + y + z + 5", "solving the guess exactly", "5.19999", "5.2"},
		{"Maximize\n - x - y - z", "solving the guess exactly", "-0.2", "-0.19999"},
	} {
		m, err := modelfile.Read(strings.NewReader(c[0]+rows), "test.lp", modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		synctest.Test(t, func(t *testing.T) {
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			dawdle := func(stage string) {
				if stage == c[1] {
					time.Sleep(time.Hour)
					stop()
				}
			}
			result, err := Solve(ctx, m, Options{SeekBound: true, Progress: dawdle})
			bounded, isBounded := errors.AsType[*BoundError](err)
			if result != nil || !isBounded || !errors.Is(err, context.Canceled) {
				t.Fatalf("%q: got %v, %v", c, result, err)
			}
			bound, err := certify.Bound(t.Context(), m, bounded.Duals, nil)
			if err != nil || !bound.Equal(bounded.Bound) || bound.Cmp(rational.MustParse(c[2])) < 0 || bound.Cmp(rational.MustParse(c[3])) > 0 {
				t.Errorf("%q: got %s, %v", c, bound.Decimal(12), err)
			}
		})
	}
}
