package uso

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A timing is the seconds of a solve, and those of them after the first guess.
type timing struct{ total, exact float64 }

func timeAnswer(b *testing.B, m *model.Model, start *Basis) (*Result, timing) {
	began := time.Now()
	guessed := began
	r := mustSolve(b, m, Options{Prove: certify.Answer, Start: start, Progress: func(stage string) {
		if stage == "solving the guess exactly" {
			guessed = time.Now()
		}
	}})
	return r, timing{time.Since(began).Seconds(), time.Since(guessed).Seconds()}
}

// cutOff returns m with the upper bound of one basic column a tenth below its optimal value.
func cutOff(m *model.Model, r *Result, random *rand.Rand) *model.Model {
	candidates := sparse.Where(len(m.Columns), func(j int) bool {
		lower := m.Columns[j].Lower
		return r.Basis.Columns[j].State == Basic && r.X.Float64(j) > max(1e-3, 2*lower.Value.Float64())
	})
	j := candidates[random.IntN(len(candidates))]
	changed := *m
	changed.Columns = slices.Clone(m.Columns)
	bound := rational.MustParse(r.X.Decimal(j, 4)).Mul(rational.New(9, 10))
	changed.Columns[j].Upper = model.Bound{Value: bound, Finite: true}
	return &changed
}

// BenchmarkResolve compares solves from nothing and from the last basis, after
// each of five changes of one bound, on the 20 slowest Netlib models. Run it
// with -benchtime 1x.
func BenchmarkResolve(b *testing.B) {
	const slowest, changes = 20, 5
	type solved struct {
		name    string
		model   *model.Model
		result  *Result
		seconds float64
	}
	var all []solved
	for _, c := range testutil.Corpus(b) {
		if !strings.HasPrefix(c.Name, "netlib/") {
			continue
		}
		m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
		if err != nil {
			b.Fatal(err)
		}
		r, t := timeAnswer(b, m, nil)
		all = append(all, solved{c.Name, m, r, t.total})
	}
	slices.SortFunc(all, func(p, q solved) int { return cmp.Compare(q.seconds, p.seconds) })
	logGain := 0.0
	for _, s := range all[:slowest] {
		b.Run(s.name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			var logRatio, warmSeconds, exactSeconds float64
			for range changes {
				changed := cutOff(s.model, s.result, random)
				_, cold := timeAnswer(b, changed, nil)
				_, warm := timeAnswer(b, changed, s.result.Basis)
				logRatio += math.Log(cold.total/warm.total) / changes
				warmSeconds, exactSeconds = warmSeconds+warm.total, exactSeconds+warm.exact
			}
			logGain += logRatio / slowest
			b.ReportMetric(1e9*warmSeconds/changes, "ns/op")
			b.ReportMetric(math.Exp(logRatio), "gain")
			b.ReportMetric(100*exactSeconds/warmSeconds, "%exact")
		})
	}
	b.Run("geometric mean", func(b *testing.B) { b.ReportMetric(math.Exp(logGain), "gain") })
}
