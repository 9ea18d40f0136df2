package interior

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// requireOutcome compares a run with a known status and, unless it is empty, an exact objective.
func requireOutcome(t *testing.T, m *model.Model, status, exact string) {
	t.Helper()
	p := guidetest.FromModel(m)
	r := Run(t.Context(), p)
	want := map[string]guide.Verdict{"optimal": guide.Optimal, "infeasible": guide.Infeasible, "unbounded": guide.Unbounded}
	if r.Verdict != want[status] {
		t.Fatalf("verdict %d for a model that is %s", r.Verdict, status)
	}
	if r.Verdict != guide.Optimal || exact == "" {
		return
	}
	got := objective(p, r.Value)
	if m.Maximize {
		got = -got
	}
	value, err := rational.Parse(exact)
	if err != nil {
		t.Fatal(err)
	}
	if want := value.Float64() - m.Constant.Float64(); !(math.Abs(got-want) < 1e-8*(1+math.Abs(want))) {
		t.Errorf("objective %.12g, want %.12g", got, want)
	}
}

func TestCases(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		t.Run(c.Name, func(t *testing.T) {
			m, err := modelfile.Read(strings.NewReader(c.MPS), "case.mps", modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var known struct{ Status, Objective string }
			if err := json.Unmarshal(c.Certificate, &known); err != nil {
				t.Fatal(err)
			}
			requireOutcome(t, m, known.Status, known.Objective)
		})
	}
}

func TestSmallerCorpusModels(t *testing.T) {
	for _, c := range testutil.Corpus(t) {
		if c.Nonzeros > 6000 || c.Status != "optimal" && c.Status != "infeasible" {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			requireOutcome(t, m, c.Status, c.Objective)
		})
	}
}
