package campaign

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// A fault spoils the right answer to m, or reports that it does not apply. Each
// is wrong by construction, and by much more than the tolerance.
type fault struct {
	name  string
	plant func(m *model.Model, a *target.Answer) bool
	want  Class
}

func plantedFaults() []fault {
	return []fault{
		{"point past a bound", plantViolation, InfeasiblePoint},
		{"feasible point that is not optimal", plantWorsePoint, WrongObjective},
		{"objective", func(_ *model.Model, a *target.Answer) bool {
			a.Objective += 1 + max(a.Objective, -a.Objective)
			return a.Status == certify.Optimal
		}, WrongObjective},
		{"dual with a forbidden sign", func(m *model.Model, a *target.Answer) bool {
			return plantSign(m, a.Duals)
		}, WrongDuals},
		{"Farkas weight with a forbidden sign", func(m *model.Model, a *target.Answer) bool {
			return plantSign(m, a.Farkas)
		}, WrongRay},
		{"zero Farkas vector", func(_ *model.Model, a *target.Answer) bool { return scale(a.Farkas, 0) }, WrongRay},
		{"negated Farkas vector", func(_ *model.Model, a *target.Answer) bool {
			return scale(a.Farkas, -1)
		}, WrongRay},
		{"zero ray", func(_ *model.Model, a *target.Answer) bool { return scale(a.Ray, 0) }, WrongRay},
		{"negated ray", func(_ *model.Model, a *target.Answer) bool { return scale(a.Ray, -1) }, WrongRay},
		{"ray towards a bound", func(m *model.Model, a *target.Answer) bool {
			j := slices.IndexFunc(m.Columns, func(c model.Column) bool { return c.Lower.Finite })
			if j < 0 || a.Ray == nil {
				return false
			}
			a.Ray[j] = -norm(a.Ray) / 1000
			return true
		}, WrongRay},
		{"infeasible", plantStatus(certify.Infeasible, certify.Optimal, certify.Unbounded), WrongStatus},
		{"unbounded", plantStatus(certify.Unbounded, certify.Optimal), WrongStatus},
		{"optimal", plantOptimum, WrongStatus},
	}
}

func norm(v []float64) float64 { return max(slices.Max(v), -slices.Min(v)) }

func scale(v []float64, factor float64) bool {
	for k := range v {
		v[k] *= factor
	}
	return len(v) > 0
}

func plantViolation(m *model.Model, a *target.Answer) bool {
	j := slices.IndexFunc(m.Columns, func(c model.Column) bool { return c.Lower.Finite })
	if j < 0 || a.Status != certify.Optimal {
		return false
	}
	lower := m.Columns[j].Lower.Value
	a.X[j] = lower.Float64() - (1+lower.Abs().Float64())/1000
	return true
}

// plantWorsePoint offers the optimum for the opposite costs, if that is clearly worse.
func plantWorsePoint(m *model.Model, a *target.Answer) bool {
	opposite := modelmath.Clone(m)
	opposite.Maximize = true
	if a.Status != certify.Optimal || !m.IsLinear() {
		return false
	}
	worst, err := uso.Solve(context.Background(), opposite, uso.Options{Prove: certify.Answer})
	if err != nil || worst.Status != certify.Optimal || worst.Objective.Float64() < a.Objective+1 {
		return false
	}
	*a = target.Answer{Status: certify.Optimal, Objective: worst.Objective.Float64(), X: floats(worst.X)}
	return true
}

// plantSign gives a row with only an upper bound a positive multiplier.
func plantSign(m *model.Model, multipliers []float64) bool {
	i := slices.IndexFunc(m.Rows, func(r model.Row) bool { return !r.Lower.Finite })
	if i < 0 || multipliers == nil {
		return false
	}
	multipliers[i] = 1 + norm(multipliers)
	return true
}

func plantStatus(claim certify.Status, truths ...certify.Status) func(*model.Model, *target.Answer) bool {
	return func(_ *model.Model, a *target.Answer) bool {
		applies := slices.Contains(truths, a.Status)
		*a = target.Answer{Status: claim}
		return applies
	}
}

// plantOptimum calls the start of a ray optimal, if the ray is steep.
func plantOptimum(m *model.Model, a *target.Answer) bool {
	gain := 0.0
	for j, step := range a.Ray {
		gain -= step * m.Columns[j].Cost.Float64()
	}
	if a.Ray == nil || gain < norm(a.Ray)/1000 {
		return false
	}
	*a = target.Answer{Status: certify.Optimal, X: a.X}
	return true
}

func floats(v rational.Vector) []float64 {
	var values []float64
	for k := range v.Len() {
		values = append(values, v.Float64(k))
	}
	return values
}

func rightAnswer(r *uso.Result) target.Answer {
	if r.Status == certify.Infeasible {
		return target.Answer{Status: r.Status, Farkas: floats(r.Certificate.Terms[0].Y)}
	}
	return target.Answer{
		Status: r.Status, Objective: r.Objective.Float64(), X: floats(r.X), Duals: floats(r.Duals), Ray: floats(r.Ray),
	}
}

// judgeTwice returns what fuzz makes of an answer, and what check makes of its file.
func judgeTwice(t *testing.T, m *model.Model, answer target.Answer) (*Trial, *solution.Report) {
	t.Helper()
	solver := target.Function(func(context.Context, *target.Problem) (target.Answer, error) {
		return answer, nil
	})
	result, err := testerOf(solver).Try(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	file, err := solution.Read(strings.NewReader(result.Run.Answer), "answer", solution.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	parsed, err := file.Parse(m)
	if err != nil {
		t.Fatal(err)
	}
	report, err := solution.Check(t.Context(), m, parsed, solution.Options{Tolerance: rational.New(1, 1e6)})
	if err != nil {
		t.Fatal(err)
	}
	return result, report
}

func TestPlantedFaultsAreCaughtByCheckAndFuzz(t *testing.T) {
	families := strings.Fields(`degenerate rank-deficient barely-infeasible barely-unbounded
		qp-degenerate qp-barely-infeasible qp-barely-unbounded`)
	generator, err := generate.New(generate.Options{Seed: 4, Families: families})
	if err != nil {
		t.Fatal(err)
	}
	count := uint64(300)
	if testing.Short() {
		count = 60
	}
	planted := map[string]int{}
	for index := range count {
		m := generator.Case(index).Model
		truth, err := uso.Solve(t.Context(), m, uso.Options{Prove: certify.Answer})
		if err != nil {
			t.Fatal(err)
		}
		result, report := judgeTwice(t, m, rightAnswer(truth))
		if result.Class != Agreed || !report.Verdict.Accepts() {
			t.Errorf("case %d, with no fault: fuzz says %s, check %s", index, result.Title(), report.Verdict)
		}
		for _, f := range plantedFaults() {
			answer := rightAnswer(truth)
			if !f.plant(m, &answer) {
				continue
			}
			planted[f.name]++
			result, report := judgeTwice(t, m, answer)
			if result.Class != f.want || report.Verdict.Accepts() {
				t.Errorf("case %d, %s: fuzz says %s, check %s", index, f.name, result.Title(), report.Verdict)
			}
		}
	}
	for _, f := range plantedFaults() {
		t.Logf("%4d %s", planted[f.name], f.name)
		if planted[f.name] == 0 {
			t.Errorf("the fault %q was never planted", f.name)
		}
	}
}

// A solver is judged against the model that it was given, so its dialect must not change that.
func TestEveryDialectReadsACaseAlike(t *testing.T) {
	generator, err := generate.New(generate.Options{Quadratic: true})
	if err != nil {
		t.Fatal(err)
	}
	for index := range uint64(100) {
		for _, format := range []modelfile.Format{modelfile.MPS, modelfile.LP} {
			var text strings.Builder
			if err := modelfile.Write(&text, generator.Case(index).Model, format, nil); err != nil {
				t.Fatal(err)
			}
			for _, dialect := range modelfile.Dialects() {
				options := modelfile.Options{Dialect: dialect}
				read, err := modelfile.ReadDocument(strings.NewReader(text.String()), "case", options)
				if err != nil || len(read.Departures) > 0 {
					t.Fatalf("case %d as %s for %s: %v, %+v", index, format, dialect, err, read)
				}
			}
		}
	}
}

// BenchmarkVerdict is what a trial costs beyond the two solves: reading the answer and judging it.
func BenchmarkVerdict(b *testing.B) {
	generator, err := generate.New(generate.Options{Families: []string{"degenerate"}, Rows: 4, Columns: 9})
	if err != nil {
		b.Fatal(err)
	}
	m := generator.Case(0).Model
	truth, err := uso.Solve(b.Context(), m, uso.Options{Prove: certify.Answer})
	if err != nil {
		b.Fatal(err)
	}
	solver := target.Function(func(context.Context, *target.Problem) (target.Answer, error) {
		return rightAnswer(truth), nil
	})
	for b.Loop() {
		result := Trial{Model: m, Certificate: truth.Certificate}
		if result.Run, err = solver.Solve(b.Context(), m, time.Minute); err != nil {
			b.Fatal(err)
		}
		err := result.classify(b.Context(), Tolerance{Size: rational.New(1, 1e6)})
		if err != nil || result.Class != Agreed {
			b.Fatal(result.Title(), err)
		}
	}
}
