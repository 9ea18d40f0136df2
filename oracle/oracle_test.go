package oracle_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/oracle"
	"github.com/uso-exact/uso/rational"
)

func mustOracle(t testing.TB, m *model.Model) *oracle.Oracle {
	t.Helper()
	o, err := oracle.New(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func caseOracle(t *testing.T, c testutil.Case) *oracle.Oracle {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return mustOracle(t, m)
}

func tabulate(t *testing.T, o cube.Oracle) *cube.Orientation {
	t.Helper()
	table, err := cube.Tabulate(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestListedOutmaps(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		o := caseOracle(t, c)
		check := func(kind string, variant cube.Oracle, want []int) {
			if want == nil {
				return
			}
			if got := tabulate(t, variant); !slices.Equal(got.Outmaps(), want) {
				t.Errorf("%s, %s: got %v, want %v", c.Name, kind, got, want)
			}
		}
		check("the limit", o, c.Outmap)
		check("the safe ε", o.AtEpsilon(o.System().SafeEpsilon()), c.Outmap)
		check("cut after 0", o.CutAfter(0), c.OutmapCut0)
		check("cut after 1", o.CutAfter(1), c.OutmapCut1)
		check("cut after 99", o.CutAfter(99), c.Outmap)
	}
}

func TestEveryEpsilonGivesAUSO(t *testing.T) {
	random, differing := rand.New(rand.NewPCG(1, 0)), 0
	for trial := range 200 {
		o := mustOracle(t, papers.RandomGeneralLP(random, random.IntN(4), 1+random.IntN(4)))
		limit, coarse := tabulate(t, o), tabulate(t, o.AtEpsilon(rational.New(3, 2)))
		for _, table := range []*cube.Orientation{limit, coarse} {
			if face, _ := table.BadFace(); face != nil {
				t.Fatalf("trial %d: %v is no USO", trial, table)
			}
		}
		if safe := tabulate(t, o.AtEpsilon(o.System().SafeEpsilon())); safe.String() != limit.String() {
			t.Fatalf("trial %d: the safe ε gives %v, the limit is %v", trial, safe, limit)
		}
		if coarse.String() != limit.String() {
			differing++
		}
	}
	if differing < 20 {
		t.Errorf("a large ε changed only %d orientations", differing)
	}
}

func TestVerticesOutsideTheCubeAreRefused(t *testing.T) {
	o := caseOracle(t, testutil.NamedCase(t, "cyclic-lp"))
	for _, variant := range []cube.Oracle{o, o.CutAfter(0), o.AtEpsilon(rational.Int(1))} {
		if _, err := variant.Outmap(t.Context(), cube.SetOf(3)); err == nil {
			t.Errorf("%T accepts direction 3 of a 3-cube", variant)
		}
	}
}
