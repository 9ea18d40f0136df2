package uso

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// eachCorpusModel runs a test on the benchmark models of at most the given size.
func eachCorpusModel(t *testing.T, rows, columns int, test func(*testing.T, testutil.CorpusModel, *model.Model)) {
	if testing.Short() {
		rows /= 4
	}
	for _, expected := range testutil.Corpus(t) {
		if expected.Rows > rows || expected.Columns > columns {
			continue
		}
		t.Run(expected.Name, func(t *testing.T) {
			m, err := modelfile.ReadFile(expected.Path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			test(t, expected, m)
		})
	}
}

// expectedFallbacks lists the benchmark models that need any.
var expectedFallbacks = map[string][]fallback.Reason{
	"maros/AUG2D":    {fallback.CrossoverNeeded},
	"maros/AUG2DQP":  {fallback.CrossoverNeeded},
	"maros/LISWET9":  {fallback.InteriorNoProgress, fallback.InteriorRestart},
	"maros/QSCFXM3":  {fallback.InteriorNoProgress, fallback.InteriorRestart},
	"maros/QSHIP08L": {fallback.CrossoverNeeded},
	"maros/STADAT3":  {fallback.CrossoverNeeded},
}

func TestCorpusSinksAreTheExpectedOnes(t *testing.T) {
	eachCorpusModel(t, 1000, 1000, func(t *testing.T, expected testutil.CorpusModel, m *model.Model) {
		r, err := Solve(t.Context(), m, Options{})
		if _, refused := errors.AsType[*NonConvexError](err); refused && expected.Status == "nonconvex" {
			return
		}
		if err != nil || r.Proved != certify.Sink || string(r.Status) != expected.Status {
			t.Fatalf("got %+v and %v, want the sink of an %s model", r, err, expected.Status)
		}
		if expected.Objective != "" && !r.Objective.Equal(rational.MustParse(expected.Objective)) {
			t.Errorf("the objective is %s, want %s", r.Objective, expected.Objective)
		}
		checkFallbacks(t, r, expectedFallbacks[expected.Name])
		checkNorm(t, r.X, expected.XNorm2)
		checkNorm(t, r.Duals, expected.YNorm2)
		released := 0
		for _, sides := range append(r.Certificate.Sink.Columns, r.Certificate.Sink.Rows...) {
			released += bits.OnesCount8(uint8(sides))
		}
		if expected.Released >= 0 && released != expected.Released {
			t.Errorf("%d sides are released, want %d", released, expected.Released)
		}
	})
}

// The routes for large models are reached only by large models, whose sinks would take minutes.
func TestAllCorpusAnswersNeedOnlyTheExpectedFallbacks(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a minute")
	}
	eachCorpusModel(t, math.MaxInt, math.MaxInt, func(t *testing.T, expected testutil.CorpusModel, m *model.Model) {
		if expected.Status == "nonconvex" {
			return
		}
		r := mustSolve(t, m, Options{Prove: certify.Answer})
		if string(r.Status) != expected.Status {
			t.Errorf("the model is %s, want %s", r.Status, expected.Status)
		}
		checkFallbacks(t, r, expectedFallbacks[expected.Name])
	})
}

// checkFallbacks fails on a fallback that is not expected. One that is expected
// need not occur, since another processor's kernels may round differently.
func checkFallbacks(t *testing.T, r *Result, expected []fallback.Reason) {
	t.Helper()
	for _, name := range r.Fallbacks {
		if !slices.Contains(expected, fallback.Reason(name)) {
			t.Errorf("the fallback %s is not expected: a quicker route may be broken", name)
		}
	}
}

func checkNorm(t *testing.T, v rational.Vector, squared string) {
	t.Helper()
	want, err := strconv.ParseFloat(squared, 64)
	if err != nil {
		return
	}
	num, den := vectors.Dot(v, v)
	if got := (rational.Vector{Num: []big.Int{*num}, Den: den}).Float64(0); math.Abs(got-want) > 1e-13*want {
		t.Errorf("the squared norm is %v, want %v", got, want)
	}
}

func TestCorpusResultsDoNotDependOnMethodOrderOrThreads(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	eachCorpusModel(t, 300, 600, func(t *testing.T, expected testutil.CorpusModel, m *model.Model) {
		if expected.Status == "nonconvex" {
			return
		}
		want := mustSolve(t, m, Options{}).Certificate
		for _, method := range []Method{Auto, ActiveSet, InteriorPoint} {
			checkInvariance(t, m, want, method, r)
		}
	})
}
