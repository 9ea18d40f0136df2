package papers

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/oracle"
	"github.com/uso-exact/uso/rational"
)

func text(t *testing.T, p *LCP) string {
	t.Helper()
	var written strings.Builder
	if err := p.Write(&written); err != nil {
		t.Fatal(err)
	}
	return written.String()
}

func TestFrozenSamples(t *testing.T) {
	for name, want := range map[string]string{
		"version1.lcp":      "LCP 1\n2 -1/2 | -1\n-1/2 1 | 5/2\n",
		"not-symmetric.lcp": "LCP 1\n1 -3 | 2\n1/2 1 | -1\n",
	} {
		p, err := ReadLCPFile(t.Context(), "../../testdata/frozen/lcp-1/"+name, nil)
		if err != nil {
			t.Fatal(err)
		}
		if got := text(t, p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFaultsHaveALineAndACause(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"# nothing\n", 0, "empty"},
		{"1 | 1\n", 1, "begins with"},
		{"LCP 2\n1 | 1\n", 1, "begins with"},
		{"LCP 1\n1 1\n", 2, "a bar"},
		{"LCP 1\n1 | 1 | 2\n", 2, "a bar"},
		{"LCP 1\n1,5 | 1\n", 2, "not a number"},
		{"LCP 1\n1 | 1,5\n", 2, "write a point for a decimal comma"},
		{"LCP 1\n1 0 | 1\n", 2, "ends after 1 of M's 2 rows"},
		{"LCP 1\n1 0 | 1\n1 | 1\n", 3, "the first has 2"},
		{"LCP 1\n1 | 1\n\n1 | 1\n", 4, "more rows"},
		{"LCP 1\n" + strings.Repeat("0 ", maxLCPSize+1) + "| 1", 2, "limit"},
	} {
		if _, line, err := parseLCP(c.text); err == nil || line != c.line || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%q: got line %d, %v; want line %d, %q", c.text, line, err, c.line, c.cause)
		}
	}
}

func TestADecimalCommaInEpsilonGetsAdvice(t *testing.T) {
	if _, err := new(Subject).Epsilon("0,1"); err == nil || !strings.Contains(err.Error(), "write a point") {
		t.Errorf("got %v", err)
	}
}

// lcpOutmaps returns the cube of m at ε, or in the limit for nil.
func lcpOutmaps(t *testing.T, m *model.Model, epsilon *rational.Number) string {
	t.Helper()
	limit, err := oracle.New(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	o := cube.Oracle(limit)
	if epsilon != nil {
		o = limit.AtEpsilon(*epsilon)
	}
	table, err := cube.Tabulate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return table.String()
}

func TestConversionsKeepTheCube(t *testing.T) {
	random, converted := rand.New(rand.NewPCG(1, 0)), 0
	for trial := range 300 {
		m, epsilon := RandomGeneralLP(random, random.IntN(3), 1+random.IntN(4)), rational.New(1, 1+random.Int64N(20))
		p, err := LCPOf(t.Context(), m, epsilon)
		if err != nil && strings.Contains(err.Error(), "two different finite bounds") {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		converted++
		if p, _, err = parseLCP(text(t, p)); err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		own, err := cube.Tabulate(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		qp, want := p.quadraticModel(), lcpOutmaps(t, m, &epsilon)
		if got := lcpOutmaps(t, qp, new(rational.Number)); got != want || own.String() != want {
			t.Fatalf("trial %d: the LCP has the cube %s, its QP %s, the model %s", trial, own, got, want)
		}
		lp, err := p.LP(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if got, want := lcpOutmaps(t, lp, nil), lcpOutmaps(t, qp, nil); got != want || !lp.IsLinear() {
			t.Fatalf("trial %d: the LP has the cube %s, the QP %s", trial, got, want)
		}
	}
	if converted < 100 {
		t.Errorf("only %d models were converted", converted)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("LCP 1\n2 -1/2 | -1 # comment\n-0.5 1 | 2.5e0\n")
	f.Fuzz(func(t *testing.T, input string) {
		p, _, err := parseLCP(input)
		if err != nil {
			return
		}
		again, _, err := parseLCP(text(t, p))
		if errors.Is(err, rational.ErrLimit) {
			return
		}
		if err != nil || !cmp.Equal(p.M, again.M) || !cmp.Equal(p.Q, again.Q) {
			t.Fatalf("%q does not read back: %v", input, err)
		}
	})
}
