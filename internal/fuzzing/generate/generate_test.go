package generate

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// awkward has all that Portable must remove.
const awkward = `Maximize
 gain: 0.1 a + 3 b + 7 - [ 2 a ^ 2 ] / 2
Subject To
 range: 0.1 <= a + b <= 1e9
 free: a - b >= -1e30
 cap: 0.3 b <= 5
End`

func generatorOf(t *testing.T, opts Options) *Generator {
	t.Helper()
	if len(opts.Families) == 1 && opts.Families[0] == mutation {
		base, err := modelfile.Read(strings.NewReader(awkward), "awkward", modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		opts.Base = base
	}
	g, err := New(opts)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func mps(t *testing.T, m *model.Model) string {
	var text strings.Builder
	if err := modelfile.Write(&text, m, modelfile.MPS, func(warning string) { t.Error(warning) }); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestFloatSolversReadTheSameModel(t *testing.T) {
	for _, family := range Families {
		for _, size := range [][2]int{{0, 0}, {1, 1}, {5, 2}, {12, 20}} {
			g := generatorOf(t, Options{Families: []string{family.Name}, Rows: size[0], Columns: size[1]})
			for index := range uint64(20) {
				text := mps(t, g.Case(index).Model)
				rounded, err := modelfile.Read(strings.NewReader(text), "case", modelfile.Options{Float64: true})
				if err != nil || mps(t, rounded) != text || rounded.Maximize || !rounded.Constant.IsZero() {
					t.Fatalf("%v in\n%s", err, text)
				}
			}
		}
	}
}

func TestFamiliesHaveTheirStatuses(t *testing.T) {
	for _, family := range Families {
		g := generatorOf(t, Options{Seed: 5, Families: []string{family.Name}})
		const cases = 40
		statuses := map[certify.Status]int{}
		for index := range uint64(cases) {
			result, err := uso.Solve(t.Context(), g.Case(index).Model, uso.Options{Prove: certify.Answer})
			if err != nil {
				t.Fatalf("%s %d: %v", family.Name, index, err)
			}
			statuses[result.Status]++
		}
		ok := statuses[certify.Optimal] == cases
		if _, status, barely := strings.Cut(family.Name, "barely-"); barely {
			ok = statuses[certify.Status(status)] > cases/2 && statuses[certify.Optimal] > 0
		} else if family.Name == "cycling" || family.Name == mutation {
			ok = statuses[certify.Optimal] > cases/3
		}
		if !ok {
			t.Errorf("%s: %v", family.Name, statuses)
		}
	}
}

// A saved campaign names its cases by number, so they may change only with Version.
func TestSeedsKeepTheirModels(t *testing.T) {
	hash := sha256.New()
	for _, g := range []*Generator{generatorOf(t, Options{Seed: 1, Quadratic: true}), generatorOf(t, Options{Families: []string{mutation}})} {
		for index := range uint64(200) {
			EachNumber(g.Case(index).Model, func(_ Item, x *rational.Number) { fmt.Fprintln(hash, x) })
		}
	}
	if got, want := fmt.Sprintf("%d %.8x", Version, hash.Sum(nil)), "1 6b93ff5536035d5c"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBadOptions(t *testing.T) {
	for want, opts := range map[string]Options{
		"unknown family":  {Families: []string{"easy"}},
		"need each other": {Families: []string{mutation}},
		"no columns":      {Base: &model.Model{}},
		"between 1 and":   {Rows: -1},
	} {
		if _, err := New(opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
