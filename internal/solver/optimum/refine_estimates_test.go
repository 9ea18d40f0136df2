package optimum

import (
	"fmt"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
)

func TestEstimatesResolveOneScaleAfterAnother(t *testing.T) {
	// Each y is better than its x, by a margin 10¹² times less than the one before.
	const pairs = 4
	var costs, rows strings.Builder
	guess := guide.Guess{Verdict: guide.Optimal}
	for k := range pairs {
		fmt.Fprintf(&costs, " + x%d + 1.%s1 y%d", k, strings.Repeat("0", 12*k), k)
		fmt.Fprintf(&rows, " r%d: x%d + y%d <= 1\n", k, k, k)
		guess.Basis = append(guess.Basis, guide.Basic, guide.AtLower)
	}
	for range pairs {
		guess.Basis = append(guess.Basis, guide.AtUpper)
	}
	p, g := parse(t, "max\n obj:"+costs.String()+"\nst\n"+rows.String()+"end\n"), new(recorder)
	point, err := p.evaluate(t.Context(), p.refineByEstimates(t.Context(), g, guess, longPoint))
	if err != nil || !point.IsOptimal() || g.rounds != pairs {
		t.Errorf("after %d rounds: got %+v and %v, want an optimum after %d", g.rounds, point, err, pairs)
	}
}
