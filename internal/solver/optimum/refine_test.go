package optimum

import (
	"context"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/strategy"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func parse(t *testing.T, text string) *Problem {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), "test", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return FromModel(m)
}

// A recorder notes the last guess of the real guide.
type recorder struct {
	strategy.Guide
	rounds int
	last   guide.Guess
}

func (r *recorder) Resume(ctx context.Context, p *guide.Problem, start guide.Basis, solvable bool) guide.Guess {
	r.rounds++
	r.last = r.Guide.Resume(ctx, p, start, solvable)
	return r.last
}

func TestOneMagnifiedRoundResolvesWhatFloat64CannotSee(t *testing.T) {
	const tiny = "1.0000000000000000000000000000000000000001"
	for name, text := range map[string]string{
		"a cost":  "max\n obj: x + " + tiny + " y\nst\n r: x + y <= 1\nend\n",
		"a bound": "max\n obj: 2 x + y\nst\n r: x + y <= " + tiny + "\nbounds\n x <= 1\nend\n",
	} {
		p, g := parse(t, text), new(recorder)
		nearly := guide.Guess{Verdict: guide.Optimal, Basis: guide.Basis{guide.Basic, guide.AtLower, guide.AtUpper}}
		point, _, err := p.Refine(t.Context(), g, nearly, false)
		if err != nil || point == nil || point.X.Num[1].Sign() <= 0 {
			t.Fatalf("%s: got %+v and %v, want y > 0", name, point, err)
		}
		if g.rounds != 1 || g.last.Basis[1] != guide.Basic {
			t.Errorf("%s: the guide took %d rounds, and ended with %+v", name, g.rounds, g.last)
		}
	}
}

// Refinement in float64 would hide the faults of this stage, so it is run alone.
func TestMoreDigitsAloneFindTheListedOptima(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		want, err := certify.Read(strings.NewReader(string(c.Certificate)), m)
		if err != nil || want.Status != certify.Optimal {
			continue
		}
		objective := want.Objective.Sub(m.Constant)
		if m.Maximize {
			objective = objective.Neg()
		}
		p := FromModel(m)
		start, err := p.evaluate(t.Context(), guide.Guess{Basis: p.SlackBasis()})
		if err != nil {
			t.Fatal(err)
		}
		point, _, err := p.raisePrecision(t.Context(), start, true)
		if err != nil || !point.IsOptimal() || !p.Objective(point).Equal(objective) {
			t.Errorf("%s: got %+v and %v, want the objective %s", c.Name, point, err, objective)
		}
	}
}

func TestASingularBasisIsRepaired(t *testing.T) {
	p := parse(t, "min\n obj: x + y\nst\n a: x + y = 2\n b: 2 x + 2 y = 4\nend\n")
	point, err := p.Solve(t.Context(), guide.Basis{guide.Basic, guide.Basic, guide.AtLower, guide.AtLower})
	if err != nil || !point.X.At(0).Add(point.X.At(1)).Equal(rational.Int(2)) {
		t.Errorf("got %+v and %v, want a point with x + y = 2", point, err)
	}
}
