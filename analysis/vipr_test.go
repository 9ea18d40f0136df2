package analysis

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/vipr"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// check returns the objective that a VIPR file proves for m, or "infeasible".
func check(t *testing.T, text string, m *model.Model) (string, error) {
	claim, err := vipr.Check(t.Context(), strings.NewReader(text), vipr.Options{})
	if err == nil {
		claim, err = claim.For(t.Context(), m, nil)
	}
	switch {
	case err != nil:
		return "", err
	case claim.Infeasible:
		return string(certify.Infeasible), nil
	case !claim.Range.IsFixed():
		return "", errors.New("it proves only a range")
	}
	return claim.Range.Lower.Value.String(), nil
}

// requireProof solves m and has its VIPR file checked. It returns "" where there can be none.
func requireProof(t *testing.T, m *model.Model, level certify.Level) string {
	t.Helper()
	result, err := uso.Solve(t.Context(), m, uso.Options{Prove: level})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	err = WriteVIPR(t.Context(), &text, m, result.Certificate)
	if !m.IsLinear() || result.Status == certify.Unbounded {
		if !errors.Is(err, errors.ErrUnsupported) || text.Len() > 0 {
			t.Errorf("%s: got %v and %d bytes, want a refusal", m.Name, err, text.Len())
		}
		return ""
	}
	want := string(certify.Infeasible)
	if result.Status == certify.Optimal {
		want = result.Objective.String()
	}
	if got, failure := check(t, text.String(), m); err != nil || failure != nil || got != want {
		t.Errorf("%s at the level %s: proves %.40s, want %.40s; %v, %v", m.Name, level, got, want, err, failure)
	}
	return text.String()
}

func TestAStoppedWriteFails(t *testing.T) {
	m := &model.Model{Columns: []model.Column{{Name: "x", Bounds: model.Exactly(rational.Int(1))}}}
	result, err := uso.Solve(t.Context(), m, uso.Options{})
	if err != nil {
		t.Fatal(err)
	}
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WriteVIPR(stopped, io.Discard, m, result.Certificate); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
}

func TestCases(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		requireProof(t, m, certify.Answer)
		requireProof(t, m, certify.Sink)
	}
}

func TestSmallCorpusModels(t *testing.T) {
	for _, c := range testutil.Corpus(t) {
		if strings.HasPrefix(c.Name, "maros/") || c.Nonzeros > 2500 || testing.Short() && c.Nonzeros > 500 {
			continue
		}
		m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		requireProof(t, m, certify.Answer)
	}
}

// awkward has a constant, a range, a free row, and names that the format cannot hold or has taken.
func awkward() *model.Model {
	one, two := rational.Int(1), rational.Int(2)
	return &model.Model{
		Maximize: true, Constant: rational.New(1, 3),
		Columns: []model.Column{
			{Name: "a b", Cost: two, Bounds: model.Between(rational.Int(0), one), Entries: []model.Entry{{Row: 0, Value: one}}},
			{Name: "a_b", Cost: one, Entries: []model.Entry{{Row: 0, Value: two}, {Row: 1, Value: one}, {Row: 2, Value: one}}},
		},
		Rows: []model.Row{{Name: "%r", Bounds: model.Between(one, two)}, {Name: "conclusion", Bounds: model.AtMost(two)}, {Name: "free"}},
	}
}

func TestFrozenSample(t *testing.T) {
	want, err := os.ReadFile("testdata/awkward.vipr")
	if got := requireProof(t, awkward(), certify.Sink); err != nil || got != string(want) {
		t.Errorf("%v: got\n%s\nwant\n%s", err, got, want)
	}
}

func TestCrossedBounds(t *testing.T) {
	crossed := model.Between(rational.Int(3), rational.Int(2))
	column, row := awkward(), awkward()
	column.Columns[1].Bounds, row.Rows[1].Bounds = crossed, crossed
	requireProof(t, column, certify.Sink)
	requireProof(t, row, certify.Sink)
}

func TestModelsWithoutConstraints(t *testing.T) {
	free := []model.Column{{Name: "x"}}
	for _, m := range []*model.Model{
		{}, {Columns: free}, {Columns: free, Maximize: true}, {Columns: free, Rows: []model.Row{{Name: "free"}}},
		{Constant: rational.Int(3)}, {Rows: []model.Row{{Name: "empty", Bounds: model.AtLeast(rational.Int(1))}}},
	} {
		requireProof(t, m, certify.Sink)
	}
}

func TestTheCheckerRejectsAlteredFiles(t *testing.T) {
	text := requireProof(t, awkward(), certify.Sink)
	for _, change := range [][2]string{{"17/6", "3"}, {"3/2", "1"}, {"1 1/2", "1 1"}, {"_r_upper L", "_r_upper G"}, {"OBJ max", "OBJ min"}} {
		if _, err := check(t, strings.ReplaceAll(text, change[0], change[1]), awkward()); err == nil {
			t.Errorf("accepted %q in place of %q", change[1], change[0])
		}
	}
}
