package levels

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/strategy"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), "test", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// climb returns the sink, and requires that certify accepts every level at the
// first try. Solve would hide a failure by trying again, or by searching the cube.
func climb(t *testing.T, name string, m *model.Model) (sink *certify.Certificate, stages []string) {
	t.Helper()
	check := func(c *certify.Certificate, err error) {
		t.Helper()
		if err == nil {
			err = certify.Check(t.Context(), m, c)
		}
		if err != nil {
			t.Fatalf("%s, after %q: %v", name, stages, err)
		}
	}
	search := New(m, strategy.Guide{}, func(stage string) { stages = append(stages, stage) })
	answer, err := search.Answer(t.Context())
	check(answer, err)
	sink, err = search.Series(t.Context(), answer, certify.Sink, func(c *certify.Certificate) { check(c, nil) })
	check(sink, err)
	return sink, stages
}

func TestTheListedSinksAreReachedAtTheFirstTry(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m := parse(t, c.MPS)
		want, err := certify.Read(strings.NewReader(string(c.Certificate)), m)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := climb(t, c.Name, m)
		if !slices.Equal(got.Sink.Columns, want.Sink.Columns) || !slices.Equal(got.Sink.Rows, want.Sink.Rows) {
			t.Errorf("%s: the sink is %v, want %v", c.Name, got.Sink, want.Sink)
		}
	}
}

func TestHardFamiliesAreClimbedAtTheFirstTry(t *testing.T) {
	generator, err := generate.New(generate.Options{Seed: 2, Quadratic: true, Rows: 8, Columns: 12})
	if err != nil {
		t.Fatal(err)
	}
	for index := range uint64(600) {
		m := generator.Case(index).Model
		if optimum.CrossedBounds(m) == nil {
			climb(t, m.Name, m)
		}
	}
}

func TestNoRayIsSoughtWhenTheGuideHasShownOne(t *testing.T) {
	sink, stages := climb(t, "ray", parse(t, "max\n obj: x + y\nst\n r: x - y <= 1\nend\n"))
	if sink.Status != certify.Unbounded || slices.Contains(stages, "looking for a ray") {
		t.Errorf("the status is %s, after %q", sink.Status, stages)
	}
}

func TestAFalseWitnessGivesNoPole(t *testing.T) {
	m := parse(t, "max\n obj: x\nst\n r: x <= 1\nend\n")
	search := New(m, strategy.Guide{}, func(string) {})
	search.prepare()
	for _, guess := range []guide.Guess{
		{Verdict: guide.Unbounded, Witness: 0, Basis: search.problem.SlackBasis()},
		{Verdict: guide.Infeasible, Witness: 1, Basis: search.problem.SlackBasis()},
	} {
		pole, err := search.poleFromWitness(t.Context(), guess)
		if err != nil || !isZero(pole) {
			t.Errorf("%+v gives %v and %v", guess, pole, err)
		}
	}
}

func TestShrinkingLeavesOnlyWhatCanShortenAPoint(t *testing.T) {
	m := parse(t, `min
 obj: 0 a + 0 b + 0 c + 0 d + 0 e + 0 f
st
 pair: a + b = 2
 forcing: c + d <= 0
 chained: e - c = 0
 helps_nothing: a + f <= 5
end`)
	p := optimum.FromModel(m)
	x := rational.NewVector(6)
	x.Num[0].SetInt64(2)
	known, err := p.PointAt(t.Context(), x, rational.NewVector(4))
	if err != nil {
		t.Fatal(err)
	}
	if open := primalFace(p, known).shrink(); !slices.Equal(open, []int{0, 1}) {
		t.Errorf("the columns %v are left open, want those of a and b", open)
	}
}

func TestAVeryLongTermSharesTheDenominatorOfTheNext(t *testing.T) {
	m := parse(t, "min\n obj: - x - y + [ 2 x^2 + 2 y^2 ] / 2\nst\n r: x + y = 3\nbounds\n x free\n y free\nend\n")
	long := new(big.Int).Exp(big.NewInt(3), big.NewInt(70_000), nil)
	m.Quadratic[0].Value = rational.FromFraction(long, big.NewInt(1))
	sink, _ := climb(t, "long", m)
	if constant, next := sink.Terms[1].X.Den, sink.Terms[2].X.Den; constant.Cmp(next) != 0 {
		t.Errorf("the denominators have %d and %d bits", constant.BitLen(), next.BitLen())
	}
}
