package uso

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), "test", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// A listed case is a model with the certificate that is known to be right.
type listedCase struct {
	name  string
	model *model.Model
	want  *certify.Certificate
}

func listedCases(t *testing.T) []listedCase {
	t.Helper()
	var cases []listedCase
	for _, c := range testutil.Cases(t) {
		m := parse(t, c.MPS)
		want, err := certify.Read(strings.NewReader(string(c.Certificate)), m)
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, listedCase{c.Name, m, want})
	}
	return cases
}

// canonical is the part of a certificate that no method may change, by name.
type canonical struct {
	Status    certify.Status
	Objective string
	Terms     map[string][2]string
	Released  map[string]model.Sides
}

func canonicalOf(m *model.Model, c *certify.Certificate, level certify.Level) canonical {
	result := canonical{c.Status, c.Objective.String(), map[string][2]string{}, map[string]model.Sides{}}
	for j := 0; level >= certify.Shortest && j < len(m.Columns); j++ {
		name := "column " + m.Columns[j].Name
		result.Terms[name] = [2]string{c.Terms[0].X.At(j).String(), c.Terms[1].X.At(j).String()}
		if level == certify.Sink {
			result.Released[name] = c.Sink.Columns[j]
		}
	}
	for i := 0; level >= certify.Shortest && i < len(m.Rows); i++ {
		name := "row " + m.Rows[i].Name
		result.Terms[name] = [2]string{c.Terms[0].Y.At(i).String(), c.Terms[1].Y.At(i).String()}
		if level == certify.Sink {
			result.Released[name] = c.Sink.Rows[i]
		}
	}
	return result
}

func mustSolve(t testing.TB, m *model.Model, options Options) *Result {
	t.Helper()
	r, err := Solve(t.Context(), m, options)
	if err != nil {
		t.Fatalf("%s with %+v: %v", m.Name, options, err)
	}
	return r
}

func TestEveryMethodGivesTheListedResults(t *testing.T) {
	for _, c := range listedCases(t) {
		for _, method := range []Method{Auto, Simplex, ActiveSet, InteriorPoint, Seesaw, LeastIndex} {
			if method == Simplex && !c.model.IsLinear() {
				continue
			}
			for level := certify.Answer; level <= certify.Sink; level++ {
				r := mustSolve(t, c.model, Options{Prove: level, Method: method})
				if diff := cmp.Diff(canonicalOf(c.model, c.want, level), canonicalOf(c.model, r.Certificate, level)); diff != "" || r.Proved < level {
					t.Errorf("%s, %s, %s: proved %s, with (-want +got)\n%s", c.name, method, level, r.Proved, diff)
				}
				if method == Auto && len(r.Fallbacks) > 0 {
					t.Errorf("%s, %s: an ordinary model has the fallbacks %v", c.name, level, r.Fallbacks)
				}
				if walks := method == Seesaw || method == LeastIndex; walks != (r.Evaluations > 0) {
					t.Errorf("%s, %s, %s: %d vertex evaluations", c.name, method, level, r.Evaluations)
				}
			}
		}
	}
}

// nonsense is a guide that answers at random.
type nonsense struct {
	mutex sync.Mutex
	*rand.Rand
}

func (n *nonsense) Start(_ context.Context, p *guide.Problem, _ bool) guide.Guess {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	guess := guide.Guess{Verdict: guide.Verdict(n.IntN(4)), Witness: n.IntN(len(p.Cost)+4) - 2}
	for range len(p.Cost) {
		guess.Basis = append(guess.Basis, guide.State(n.IntN(4)))
	}
	return guess
}

func (n *nonsense) Restart(ctx context.Context, p *guide.Problem, _ guide.Basis) guide.Guess {
	return n.Start(ctx, p, true)
}

func (n *nonsense) Resume(ctx context.Context, p *guide.Problem, _ guide.Basis, _ bool) guide.Guess {
	return n.Start(ctx, p, false)
}

func TestANonsenseGuideChangesNoResult(t *testing.T) {
	g := &nonsense{Rand: rand.New(rand.NewPCG(1, 2))}
	for _, c := range listedCases(t) {
		s := &solver{model: c.model, guide: g, fallbacks: new(fallback.List), Options: Options{Prove: certify.Sink, Method: Auto, Progress: func(string) {}}}
		if err := s.solve(t.Context()); err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if s.evaluations > 0 {
			t.Errorf("%s: the precise guide failed, and the cube was searched", c.name)
		}
		if diff := cmp.Diff(canonicalOf(c.model, c.want, certify.Sink), canonicalOf(c.model, s.proved, certify.Sink)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}

// shuffled returns m with its columns and rows in another order.
func shuffled(m *model.Model, r *rand.Rand) *model.Model {
	s := *m
	s.Columns, s.Rows, s.Quadratic = slices.Clone(m.Columns), slices.Clone(m.Rows), nil
	columnPlace, rowPlace := r.Perm(len(m.Columns)), r.Perm(len(m.Rows))
	for i, row := range m.Rows {
		s.Rows[rowPlace[i]] = row
	}
	for j, column := range m.Columns {
		column.Entries = slices.Clone(column.Entries)
		for k := range column.Entries {
			column.Entries[k].Row = rowPlace[column.Entries[k].Row]
		}
		s.Columns[columnPlace[j]] = column
	}
	for _, q := range m.Quadratic {
		s.Quadratic = append(s.Quadratic, model.QuadraticEntry{I: columnPlace[q.I], J: columnPlace[q.J], Value: q.Value})
	}
	return &s
}

// checkInvariance solves a shuffled m on one thread, and compares with want.
func checkInvariance(t *testing.T, m *model.Model, want *certify.Certificate, method Method, r *rand.Rand) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	other := shuffled(m, r)
	got := mustSolve(t, other, Options{Method: method}).Certificate
	if diff := cmp.Diff(canonicalOf(m, want, certify.Sink), canonicalOf(other, got, certify.Sink)); diff != "" {
		t.Errorf("%s, shuffled, by %s (-want +got):\n%s", m.Name, method, diff)
	}
}

func TestOrderAndThreadsChangeNoResult(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, c := range listedCases(t) {
		checkInvariance(t, c.model, c.want, Auto, r)
	}
}

// Floating point cannot tell the bases of these models apart, or see that they
// have no solution.
func TestHardFamiliesNeedNoSearchOfTheCube(t *testing.T) {
	for _, family := range []string{"hilbert", "qp-hilbert", "barely-infeasible", "qp-barely-unbounded", "badly-scaled", "qp-rank-deficient"} {
		generator, err := generate.New(generate.Options{Seed: 1, Families: []string{family}, Quadratic: true, Rows: 20, Columns: 30})
		if err != nil {
			t.Fatal(err)
		}
		for index := range uint64(10) {
			if r := mustSolve(t, generator.Case(index).Model, Options{}); r.Proved != certify.Sink || r.Evaluations > 0 {
				t.Errorf("%s %d: proved %s after %d vertex evaluations", family, index, r.Proved, r.Evaluations)
			}
		}
	}
}

func TestNumbersBeyondFloatingPoint(t *testing.T) {
	const text = "min\n obj: 1e-400 x + 1e400 y\nst\n a: 1e-350 x + y >= 1\n b: x <= 1e20\nend\n"
	want := rational.MustParse("1e-380").Add(rational.MustParse("1e400")).Sub(rational.MustParse("1e70"))
	for _, method := range []Method{Simplex, ActiveSet, InteriorPoint} {
		if r := mustSolve(t, parse(t, text), Options{Method: method}); !r.Objective.Equal(want) {
			t.Errorf("%s: the objective is %s", method, r.Objective.Decimal(20))
		}
	}
}

// The rows are multiples of each other but for their 2,000th digit.
func TestNearlyParallelRowsNeedOnlyMoreDigits(t *testing.T) {
	const size = 4
	r, tiny := rand.New(rand.NewPCG(1, 1)), rational.MustParse("1e-2000")
	var m model.Model
	sums := make([]rational.Number, size)
	for j := range size {
		column := model.Column{Name: fmt.Sprint("x", j), Cost: rational.Int(1), Bounds: model.AtLeast(rational.Number{})}
		for i := range size {
			value := rational.Int(int64((i + 1) * (j + 1))).Add(tiny.Mul(rational.Int(r.Int64N(100))))
			column.Entries, sums[i] = append(column.Entries, model.Entry{Row: i, Value: value}), sums[i].Add(value)
		}
		m.Columns = append(m.Columns, column)
	}
	for i, sum := range sums {
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint("r", i), Bounds: model.Exactly(sum)})
	}
	result := mustSolve(t, &m, Options{Prove: certify.Answer})
	if !result.Objective.Equal(rational.Int(size)) { // only all ones is feasible
		t.Errorf("the objective is %s, want %d", result.Objective.Decimal(20), size)
	}
	if !slices.Contains(result.Fallbacks, string(fallback.MoreDigits)) || result.Evaluations > 0 {
		t.Errorf("got the fallbacks %v, want more digits and no search of the cube", result.Fallbacks)
	}
}

func TestModelsWithNothingInThem(t *testing.T) {
	one := rational.Int(1)
	for _, c := range []struct {
		model model.Model
		want  certify.Status
	}{
		{model.Model{}, certify.Optimal},
		{model.Model{Rows: []model.Row{{Name: "r", Bounds: model.AtLeast(one)}}}, certify.Infeasible},
		{model.Model{Columns: []model.Column{{Name: "x", Cost: one}}}, certify.Unbounded},
		{model.Model{Columns: []model.Column{{Name: "x", Bounds: model.Between(one, one.Neg())}}}, certify.Infeasible},
	} {
		for _, method := range []Method{Auto, ActiveSet, InteriorPoint, Seesaw} {
			if r := mustSolve(t, &c.model, Options{Method: method}); r.Status != c.want {
				t.Errorf("%+v by %s is %s, want %s", c.model, method, r.Status, c.want)
			}
		}
	}
}

func TestResultPointsAreFeasible(t *testing.T) {
	for _, c := range listedCases(t) {
		r := mustSolve(t, c.model, Options{})
		within := func(v rational.Number, b model.Bounds) bool {
			return (!b.Lower.Finite || v.Cmp(b.Lower.Value) >= 0) && (!b.Upper.Finite || v.Cmp(b.Upper.Value) <= 0)
		}
		rows := make([]rational.Number, len(c.model.Rows))
		for j, column := range c.model.Columns {
			if !within(r.X.At(j), column.Bounds) {
				t.Errorf("%s: column %s is out of bounds", c.name, column.Name)
			}
			for _, e := range column.Entries {
				rows[e.Row] = rows[e.Row].Add(e.Value.Mul(r.X.At(j)))
			}
		}
		for i, row := range c.model.Rows {
			if r.Status == certify.Infeasible {
				rows[i] = rows[i].Sub(r.RowShift.At(i))
			}
			if !within(rows[i], row.Bounds) {
				t.Errorf("%s: row %s is out of bounds", c.name, row.Name)
			}
		}
	}
}

func TestDualsAreShadowPricesInTheModelsSense(t *testing.T) {
	const body = "ROWS\n N obj\n L cap\nCOLUMNS\n x obj 3 cap 2\nRHS\n rhs cap 4\nENDATA\n"
	if got := mustSolve(t, parse(t, "NAME\nOBJSENSE\n MAX\n"+body), Options{}).Duals.At(0).String(); got != "3/2" {
		t.Errorf("maximising, the dual is %s, want 3/2", got)
	}
	if got := mustSolve(t, parse(t, "NAME\n"+strings.Replace(body, "obj 3", "obj -3", 1)), Options{}).Duals.At(0).String(); got != "-3/2" {
		t.Errorf("minimising, the dual is %s, want -3/2", got)
	}
}

func TestCancellingKeepsTheLevelProvedSoFar(t *testing.T) {
	m := parse(t, testutil.NamedCase(t, "tie-by-symmetry").MPS)
	stop := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	r, err := Solve(ctx, m, Options{Progress: func(stage string) {
		if strings.Contains(stage, "power 0") {
			cancel(stop)
		}
	}})
	if !errors.Is(err, stop) || r == nil || r.Proved != certify.Answer {
		t.Fatalf("got %+v and %v, want an answer and the cause", r, err)
	}
	if r, err := Solve(ctx, m, Options{}); r != nil || !errors.Is(err, stop) {
		t.Errorf("with an ended context, got %+v and %v", r, err)
	}
}

func TestRefusals(t *testing.T) {
	qp := parse(t, testutil.NamedCase(t, "cyclic-lcp").MPS)
	for _, method := range []Method{"guesswork", Simplex} {
		if _, err := Solve(t.Context(), qp, Options{Method: method}); !errors.Is(err, ErrMethod) {
			t.Errorf("method %s: got %v", method, err)
		}
	}
	if _, err := Solve(t.Context(), nil, Options{}); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("no model: got %v", err)
	}
	qp.Maximize = false
	_, err := Solve(t.Context(), qp, Options{})
	if refusal, ok := errors.AsType[*NonConvexError](err); !ok || refusal.Direction.IsZero() {
		t.Errorf("a concave objective: got %v", err)
	}
}

func TestConcurrentSolvesLeaveTheModelAlone(t *testing.T) {
	for _, c := range testutil.Cases(t)[:40] {
		m := parse(t, c.MPS)
		var solves sync.WaitGroup
		for range 4 {
			solves.Go(func() {
				if _, err := Solve(t.Context(), m, Options{}); err != nil {
					t.Error(err)
				}
			})
		}
		solves.Wait()
		if diff := cmp.Diff(parse(t, c.MPS), m); diff != "" {
			t.Errorf("%s changed:\n%s", c.Name, diff)
		}
	}
}

func TestAnEmptyModelNeedsNoSearchOfTheCube(t *testing.T) {
	r, err := Solve(t.Context(), &model.Model{}, Options{})
	if err != nil || r.Certificate.Proves != certify.Sink || r.Evaluations != 0 {
		t.Errorf("got %+v and the error %v", r, err)
	}
}

// No guide runs where there are no inequalities, so the exact steps must notice what is wrong.
func TestAQPWithOnlyEquations(t *testing.T) {
	const free = "bounds\n x free\n y free\n z free\nend\n"
	for name, c := range map[string]struct {
		text string
		want certify.Status
	}{
		"regular":        {"x + [ 2 x^2 + 2 y^2 + 2 z^2 ] / 2\nst\n a: x + y + z = 1\n", certify.Optimal},
		"flat":           {"x + [ 2 x^2 ] / 2\nst\n a: x + y + z = 1\n", certify.Optimal},
		"repeated row":   {"z + [ 2 x^2 + 2 z^2 ] / 2\nst\n a: x + y = 1\n b: 2 x + 2 y = 2\n", certify.Optimal},
		"contradiction":  {"z + [ 2 x^2 + 2 z^2 ] / 2\nst\n a: x + y = 1\n b: 2 x + 2 y = 3\n", certify.Infeasible},
		"faint conflict": {"z + [ 2 x^2 + 2 z^2 ] / 2\nst\n a: x + y = 0\n b: x + y = 1e-400\n", certify.Infeasible},
		"slope":          {"y + [ 2 x^2 ] / 2\nst\n a: x + y + z = 1\n", certify.Unbounded},
		"faint slope":    {"1e-400 y + [ 2 x^2 ] / 2\nst\n a: x + y + z = 1\n", certify.Unbounded},
		"both":           {"z + [ 2 x^2 ] / 2\nst\n a: x + y = 1\n b: x + y = 2\n", certify.Infeasible},
	} {
		m := parse(t, "min\n obj: "+c.text+free)
		got, want := mustSolve(t, m, Options{}).Certificate, mustSolve(t, m, Options{Method: LeastIndex}).Certificate
		if got.Status != c.want {
			t.Errorf("%s: %s, want %s", name, got.Status, c.want)
		}
		if diff := cmp.Diff(canonicalOf(m, want, certify.Sink), canonicalOf(m, got, certify.Sink)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

// The search starts before convexity is settled, if Q has enough entries.
func TestALargeNonConvexModelIsRefusedWhateverTheSearchDoes(t *testing.T) {
	const n = 2000
	for _, rows := range []string{"a: x0 + x1 = 1", "a: x0 + x1 >= 1\n b: x0 + x1 <= 0"} {
		var text strings.Builder
		text.WriteString("min\n obj: x0 + [ 4 x0 * x2")
		for j := range n {
			fmt.Fprintf(&text, "\n + x%d^2 - x%d * x%d", j, j, (j+1)%n)
		}
		m := parse(t, text.String()+" ] / 2\nst\n "+rows+"\nend\n")
		for _, method := range []Method{Auto, ActiveSet, InteriorPoint} {
			var stages []string // the race detector reports calls that overlap
			options := Options{Method: method, Progress: func(stage string) { stages = append(stages, stage) }}
			r, err := Solve(t.Context(), m, options)
			if _, refused := errors.AsType[*NonConvexError](err); !refused || r != nil {
				t.Errorf("%s: the error is %v, after %q", method, err, stages)
			}
		}
	}
}
