package analysis_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A listing is a set of optima, with its vectors in the form of bruteForce.
type listing struct {
	*analysis.OptimalSet
	generators, lines []numbers
	complete          bool
}

func listOptima(t testing.TB, m *model.Model, duals bool, limit int) (l listing) {
	t.Helper()
	var err error
	l.OptimalSet, err = analysis.Optima(t.Context(), m, analysis.OptimaOptions{Duals: duals})
	if err == nil && l.Dimension >= 0 {
		l.complete, err = l.List(t.Context(), limit, func(g analysis.Generator) error {
			switch v := append(valuesOf(g.Values), rational.Number{}); g.Kind {
			case analysis.Line:
				l.lines = append(l.lines, v)
			case analysis.Vertex:
				v[len(v)-1] = rational.Int(1)
				fallthrough
			default:
				l.generators = append(l.generators, v)
			}
			return nil
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func rankOf(size int, vectors []numbers) int { return size - len(solutions(size, vectors)) }

func compareWithBruteForce(t *testing.T, m *model.Model) {
	for _, duals := range []bool{false, true} {
		got := listOptima(t, m, duals, 0)
		if got.Result.Status != certify.Optimal {
			return
		}
		s := primalSystem(m, got.Result)
		if duals {
			s = dualSystem(m, got.Result)
		}
		generators, lines := s.bruteForce()
		if diff := cmp.Diff(slices.Compact(sortedKeys(generators)), sortedKeys(got.generators)); diff != "" || !got.complete {
			t.Errorf("duals %t, complete %t (-brute force +ours):\n%s", duals, got.complete, diff)
		}
		all := slices.Concat(generators, lines)
		if len(got.lines) != len(lines) || rankOf(s.size+1, got.lines) != len(lines) ||
			rankOf(s.size+1, slices.Concat(lines, got.lines)) != len(lines) || got.Dimension != rankOf(s.size+1, all)-1 {
			t.Errorf("duals %t: the dimension is %d and the lines are %v, but those of %v are %v", duals, got.Dimension, got.lines, all, lines)
		}
		requireConstants(t, m, got, all, duals)
	}
}

// requireConstants compares Constant and Tight with what holds at all the generators.
func requireConstants(t *testing.T, m *model.Model, got listing, all []numbers, duals bool) {
	isAlways := func(form numbers, value rational.Number) bool {
		return !slices.ContainsFunc(all, func(v numbers) bool { return !dot(append(slices.Clone(form), value.Neg()), v).IsZero() })
	}
	known := map[bool]rational.Vector{false: got.Result.X, true: got.Result.Duals}[duals]
	var constant, tight []int
	for j := range known.Len() {
		if isAlways(unit(known.Len(), j), known.At(j)) {
			constant = append(constant, j)
		}
	}
	a, q, costs := denseData(m)
	for i := 0; i < len(m.Rows) && !duals; i++ {
		if b := m.Rows[i].Bounds; b.Lower.Finite && isAlways(a[i], b.Lower.Value) || b.Upper.Finite && isAlways(a[i], b.Upper.Value) {
			tight = append(tight, i)
		}
	}
	for j := 0; j < len(m.Columns) && duals; j++ {
		var column numbers
		for _, row := range a {
			column = append(column, row[j])
		}
		if isAlways(column, costs[j].Add(dot(q[j], valuesOf(got.Result.X)))) {
			tight = append(tight, j)
		}
	}
	if !slices.Equal(got.Constant, constant) || !slices.Equal(got.Tight, tight) {
		t.Errorf("duals %t: constant %v and tight %v, want %v and %v", duals, got.Constant, got.Tight, constant, tight)
	}
}

func TestOptimaAreThoseOfBruteForce(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		t.Run(c.Name, func(t *testing.T) { compareWithBruteForce(t, m) })
		m = editable(m) // without an objective, the set is as large as it can be
		m.Quadratic = nil
		for j := range m.Columns {
			m.Columns[j].Cost = rational.Number{}
		}
		t.Run(c.Name+" without costs", func(t *testing.T) { compareWithBruteForce(t, m) })
	}
	for seed := range seededModels() {
		if m := degenerateModel(seed); len(m.Columns)+len(m.Rows) <= 12 {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { compareWithBruteForce(t, m) })
		}
	}
}

// transport returns a transportation model with costs below the given number.
func transport(supplies, demands []int64, costs int64, seed uint64) *model.Model {
	m, random := new(model.Model), rand.New(rand.NewPCG(seed, 1))
	for k, amount := range slices.Concat(supplies, demands) {
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint("r", k), Bounds: model.Exactly(rational.Int(amount))})
	}
	for k := range len(supplies) * len(demands) {
		m.Columns = append(m.Columns, model.Column{
			Name: fmt.Sprint("x", k), Cost: rational.Int(random.Int64N(costs)), Bounds: model.AtLeast(rational.Number{}),
			Entries: []model.Entry{{Row: k / len(demands), Value: rational.Int(1)}, {Row: len(supplies) + k%len(demands), Value: rational.Int(1)}},
		})
	}
	return m
}

func assignment(n int) *model.Model {
	return transport(slices.Repeat([]int64{1}, n), slices.Repeat([]int64{1}, n), 1, 0)
}

// throughLRS returns the vertices and rays that lrs lists of a system without lines, until ctx ends.
func throughLRS(ctx context.Context, t testing.TB, s system) (generators []numbers) {
	if _, err := exec.LookPath("lrs"); err != nil {
		t.Skip("lrs is not on the PATH")
	}
	var in, out bytes.Buffer
	fmt.Fprint(&in, "face\nH-representation\nlinearity ", len(s.equations))
	for k := range s.equations {
		fmt.Fprint(&in, " ", k+1)
	}
	fmt.Fprintf(&in, "\nbegin\n%d %d rational\n", len(s.equations)+len(s.inequalities), s.size+1)
	for _, form := range slices.Concat(s.equations, s.inequalities) {
		fmt.Fprintln(&in, form[s.size], strings.Trim(fmt.Sprint(form[:s.size]), "[]"))
	}
	fmt.Fprintln(&in, "end")
	lrs := exec.CommandContext(ctx, "lrs")
	lrs.Stdin, lrs.Stdout, lrs.Dir = &in, &out, t.TempDir()
	if err := lrs.Run(); err != nil && ctx.Err() == nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(out.String()) {
		if words := strings.Fields(line); len(words) == s.size+1 && (words[0] == "0" || words[0] == "1") {
			var v numbers
			for _, word := range append(words[1:], words[0]) {
				v = append(v, rational.MustParse(word))
			}
			generators = append(generators, v)
		}
	}
	return generators
}

func TestOptimaAreThoseOfLRS(t *testing.T) {
	models := []*model.Model{assignment(5), transport([]int64{5, 7, 9, 11}, []int64{4, 6, 6, 8, 8}, 1, 0)}
	for seed := range seededModels() / 6 {
		models = append(models, transport(slices.Repeat([]int64{1}, 6), slices.Repeat([]int64{1}, 6), 2, seed),
			transport([]int64{2, 4, 2, 3, 1}, []int64{2, 2, 2, 3, 2, 1}, 2, seed))
	}
	for k, m := range models {
		got := listOptima(t, m, false, 0)
		s := primalSystem(m, got.Result)
		s.equations = slices.DeleteFunc(s.equations, func(form numbers) bool { return rankOf(len(form), []numbers{form}) == 0 })
		want := throughLRS(t.Context(), t, s)
		if diff := cmp.Diff(sortedKeys(want), sortedKeys(got.generators)); diff != "" || got.Dimension != rankOf(s.size+1, want)-1 {
			t.Errorf("model %d has the dimension %d (-lrs +ours):\n%s", k, got.Dimension, diff)
		}
	}
}

// The 6×6 model is large enough for samples to come before the double description ends.
func TestAShorterListIsTheStartOfALongerOne(t *testing.T) {
	m := assignment(6)
	all := listOptima(t, m, false, 0)
	if keys := slices.Compact(sortedKeys(all.generators)); len(keys) != 720 || len(all.generators) != 720 || all.Dimension != 25 {
		t.Fatalf("%d different vertices of %d, in the dimension %d", len(keys), len(all.generators), all.Dimension)
	}
	for _, limit := range []int{1, 26, 719, 720} {
		some := listOptima(t, m, false, limit)
		if some.complete != (limit == 720) || fmt.Sprint(some.generators) != fmt.Sprint(all.generators[:limit]) {
			t.Errorf("with the limit %d there are %d, complete is %t, or the order differs", limit, len(some.generators), some.complete)
		}
	}
}

func TestAHugeSetIsListedUpToTheLimit(t *testing.T) {
	cone := assignment(12) // its rays are the permutations
	cone.Columns = append(cone.Columns, model.Column{Name: "t"})
	for i := range cone.Rows {
		cone.Rows[i].Bounds = model.Exactly(rational.Number{})
		last := &cone.Columns[len(cone.Columns)-1]
		last.Entries = append(last.Entries, model.Entry{Row: i, Value: rational.Int(-1)})
	}
	for _, m := range []*model.Model{assignment(12), cone} {
		got := listOptima(t, m, false, 150)
		if keys := slices.Compact(sortedKeys(got.generators)); len(keys) != 150 || got.complete {
			t.Errorf("%d different vectors, and complete is %t", len(keys), got.complete)
		}
		for _, v := range got.generators[1:] {
			if used := len(slices.DeleteFunc(slices.Clone(v), rational.Number.IsZero)); used != 13 {
				t.Errorf("%v is no permutation", v)
			}
		}
	}
}

func TestAStoppedListIsIncomplete(t *testing.T) {
	set, err := analysis.Optima(t.Context(), assignment(12), analysis.OptimaOptions{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	complete, err := set.List(ctx, 0, func(analysis.Generator) error { stop(); return nil })
	if stop(); complete || !errors.Is(err, context.Canceled) {
		t.Errorf("complete is %t, with the error %v", complete, err)
	}
}

// BenchmarkAssignmentOptima lists all 5,040 optima of the 7×7 model, and gives lrs ten times as long.
func BenchmarkAssignmentOptima(b *testing.B) {
	m, began := assignment(7), time.Now()
	got := listOptima(b, m, false, 0)
	ours := time.Since(began)
	s := primalSystem(m, got.Result)
	s.equations = s.equations[:len(m.Rows)]
	ctx, stop := context.WithTimeout(b.Context(), 10*ours)
	defer stop()
	began = time.Now()
	b.ReportMetric(float64(len(throughLRS(ctx, b, s))), "lrs-vertices")
	b.ReportMetric(time.Since(began).Seconds(), "lrs-s")
	b.ReportMetric(float64(len(got.generators)), "vertices")
	b.ReportMetric(ours.Seconds(), "s")
}

// BenchmarkFirstOptimum gives the largest ratio, over Netlib's LPs, of the time for the dimension and a vertex to that of a solve.
func BenchmarkFirstOptimum(b *testing.B) {
	quickest := func(work func()) time.Duration {
		var times [3]time.Duration
		for k := range times {
			began := time.Now()
			work()
			times[k] = time.Since(began)
		}
		return slices.Min(times[:])
	}
	worst := map[certify.Level]float64{}
	for _, c := range testutil.Corpus(b) {
		m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
		if !strings.HasPrefix(c.Name, "netlib/") || err != nil {
			continue
		}
		first := quickest(func() { listOptima(b, m, false, 1) })
		for _, level := range []certify.Level{certify.Answer, certify.Sink} {
			solve := quickest(func() { _, err = uso.Solve(b.Context(), m, uso.Options{Prove: level}) })
			worst[level] = max(worst[level], first.Seconds()/solve.Seconds())
		}
	}
	b.ReportMetric(worst[certify.Answer], "of-answer")
	b.ReportMetric(worst[certify.Sink], "of-sink")
}
