package campaign

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// covering returns a sparse LP with an optimum, whose numbers are decimals.
func covering(rows, columns int) *model.Model {
	draw := rand.New(rand.NewPCG(1, 2))
	decimal := func() rational.Number { return rational.New(100+draw.Int64N(900), 100) }
	m := &model.Model{}
	for j := range columns {
		m.Columns = append(m.Columns, model.Column{Name: fmt.Sprint("make", j), Cost: decimal(), Bounds: model.AtLeast(rational.Number{})})
	}
	for i := range rows {
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint("need", i), Bounds: model.AtLeast(decimal())})
		for _, j := range draw.Perm(columns)[:3] {
			m.Columns[j].Entries = append(m.Columns[j].Entries, model.Entry{Row: i, Value: decimal()})
		}
	}
	return m
}

var culprits = []string{"need7", "need150", "need151"}

func rowNames(m *model.Model) (names []string) {
	for _, row := range m.Rows {
		names = append(names, row.Name)
	}
	return names
}

func hasCulprits(m *model.Model) bool {
	names := rowNames(m)
	return !slices.ContainsFunc(culprits, func(name string) bool { return !slices.Contains(names, name) })
}

// spoiled returns a solver whose right answers pass through spoil.
func spoiled(spoil func(m *model.Model, o *target.Outcome, timeout time.Duration)) *target.Target {
	return target.Remote(target.Needs{}, func(ctx context.Context, m *model.Model, timeout time.Duration) (target.Outcome, error) {
		result, err := uso.Solve(ctx, m, uso.Options{Prove: certify.Answer})
		if err != nil {
			return target.Outcome{}, err
		}
		outcome := target.Outcome{Answer: rightAnswer(result)}
		spoil(m, &outcome, timeout)
		return outcome, nil
	})
}

func shrinkWith(ctx context.Context, m *model.Model, solver *target.Target, save func(*model.Model) error) (*Shrunk, error) {
	if save == nil {
		save = func(*model.Model) error { return nil }
	}
	return ShrinkModel(ctx, m, solver, ShrinkOptions{
		Tolerance: Tolerance{Size: rational.New(1, 1e6)}, Timeout: time.Minute, Save: save, Progress: func(string) {},
	})
}

func TestASolverOfShortNumbersCanReadEachSavedModel(t *testing.T) {
	m := covering(6, 4)
	round(m, true)
	solver := spoiled(func(_ *model.Model, o *target.Outcome, _ time.Duration) { o.Crash = "boom" })
	solver.Line = "solver {short-mps}"
	_, err := shrinkWith(t.Context(), m, solver, func(saved *model.Model) error {
		text, err := target.ModelText(saved, modelfile.MPS)
		if slices.ContainsFunc(strings.Fields(text), func(word string) bool { return len(word) > 24 }) {
			t.Errorf("a number is too long in\n%s", text)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestEachKindOfFailureShrinksToItsRows(t *testing.T) {
	for class, fault := range map[Class]func(*target.Outcome){
		WrongObjective: func(o *target.Outcome) { o.Objective++ },
		WrongStatus:    func(o *target.Outcome) { o.Answer = target.Answer{Status: certify.Infeasible} },
		Crash:          func(o *target.Outcome) { o.Crash = "boom" },
		Hang:           func(o *target.Outcome) { o.Hung = true },
		GaveUp:         func(o *target.Outcome) { o.GaveUp = "singular basis" },
	} {
		var saved *model.Model
		solver := spoiled(func(m *model.Model, o *target.Outcome, _ time.Duration) {
			if hasCulprits(m) {
				fault(o)
			} else if len(m.Rows) < 3 {
				o.GaveUp = "another reason"
			}
		})
		shrunk, err := shrinkWith(t.Context(), covering(400, 100), solver, func(m *model.Model) error { saved = m; return nil })
		if err != nil || shrunk.Class != class || saved != shrunk.Model || shrunk.IsIntermittent {
			t.Fatalf("%s: got %+v, %v", class, shrunk, err)
		}
		if diff := cmp.Diff(culprits, rowNames(saved)); diff != "" || len(saved.Columns) > 3 || shrunk.Calls > 500 {
			t.Errorf("%s: %d columns after %d runs; %s", class, len(saved.Columns), shrunk.Calls, diff)
		}
	}
}

func TestAFaultThatComesAndGoesIsSaidTo(t *testing.T) {
	runs := 0
	shrunk, err := shrinkWith(t.Context(), covering(200, 30), spoiled(func(m *model.Model, o *target.Outcome, _ time.Duration) {
		if runs++; runs%2 == 0 && hasCulprits(m) {
			o.Crash = "race"
		}
	}), nil)
	var text strings.Builder
	if err := errors.Join(err, shrunk.WriteText(&text)); err != nil {
		t.Fatal(err)
	}
	if len(shrunk.Model.Rows) != 3 || !strings.Contains(text.String(), "only now and then") {
		t.Error(text.String())
	}
}

func TestASlowRunIsNotTakenForAHang(t *testing.T) {
	shrunk, err := shrinkWith(t.Context(), covering(200, 30), spoiled(func(m *model.Model, o *target.Outcome, timeout time.Duration) {
		o.Hung = hasCulprits(m) || timeout < 2*time.Second
	}), nil)
	if err != nil || !slices.Equal(rowNames(shrunk.Model), culprits) {
		t.Errorf("got %+v, %v", shrunk, err)
	}
}

func TestAStopKeepsTheSmallestSoFar(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var saved *model.Model
	solver := spoiled(func(m *model.Model, o *target.Outcome, _ time.Duration) { o.Hung = hasCulprits(m) })
	shrunk, err := shrinkWith(ctx, covering(200, 30), solver, func(m *model.Model) error {
		if saved = m; len(m.Rows) < 100 {
			stop()
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) || shrunk.Model != saved || len(saved.Rows) >= 100 || !hasCulprits(saved) {
		t.Errorf("got %+v, %v", shrunk, err)
	}
}

func TestAFaultOfMaximisingIsFound(t *testing.T) {
	m := readLP(t, "Maximize\n 3 x + 2 y + 7\nSubject To\n a: x + y <= 4\n b: x <= 3\nEnd")
	solver := spoiled(func(m *model.Model, o *target.Outcome, _ time.Duration) {
		if m.Maximize {
			o.Crash = "cannot maximise"
		}
	})
	for _, solver.Maximises = range []bool{false, true} {
		shrunk, err := shrinkWith(t.Context(), m, solver, nil)
		if err != nil || (shrunk.Failures > 0) != solver.Maximises {
			t.Errorf("got %+v, %v", shrunk, err)
		}
	}
}

func TestReductionsByTheProofKeepThePointOptimal(t *testing.T) {
	generator, err := generate.New(generate.Options{Families: []string{"degenerate", "qp-degenerate"}})
	if err != nil {
		t.Fatal(err)
	}
	for index := range uint64(100) {
		m := generator.Case(index).Model
		base, err := testerOf(spoiled(nil)).prove(t.Context(), m, nil)
		if err != nil {
			t.Fatal(err)
		}
		reduced, chosen := modelmath.Clone(m), map[item]bool{{Row: "r1"}: true, {Column: "x1"}: true}
		priceRows(reduced, base, chosen)
		fixColumns(reduced, base, chosen)
		x, y := vectors.Entries(base.Result.X)[1:], vectors.Entries(base.Result.Duals)[1:]
		_, curvature := products(reduced, x)
		objective := dot(costsOf(reduced), x).Add(dot(curvature, x).Quo(rational.Int(2)))
		if _, err := uso.VerifyOptimum(t.Context(), reduced, objective, rational.VectorOf(x), rational.VectorOf(y)); err != nil {
			t.Errorf("case %d: %v", index, err)
		}
	}
}

func readLP(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), "test.lp", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSmallResidualsPassOnlyIfThatIsAllThatIsPromised(t *testing.T) {
	const (
		mixed    = "Minimize\n x + y\nSubject To\n big: x >= 1000000\n small: y >= 1\nEnd"
		farAway  = "Minimize\n y\nSubject To\n a: x - y >= 1\n b: - x + 1.0000001 y >= 0\nEnd"
		longWalk = "Minimize\n - x\nSubject To\n a: 0.0000001 x <= 1\nEnd"
	)
	optimal := func(y float64, duals ...float64) target.Answer {
		return target.Answer{Status: certify.Optimal, Objective: 1e6 + y, X: []float64{1e6, y}, Duals: duals}
	}
	for k, c := range []struct {
		model  string
		answer target.Answer
		passes bool
	}{
		{mixed, optimal(0.5, 1, 1), true},
		{mixed, optimal(0.5), true},
		{mixed, optimal(-50, 1, 1), false},
		{mixed, optimal(50, 1, 1000), false},
		{mixed, optimal(50), false},
		{mixed, optimal(1, 1, -10), false},
		{mixed, target.Answer{Status: certify.Infeasible, Farkas: []float64{1, 1}}, false},
		{mixed, target.Answer{Status: certify.Unbounded, Ray: []float64{-1, 0}}, false},
		{farAway, target.Answer{Status: certify.Infeasible, Farkas: []float64{1, 1}}, true},
		{farAway, target.Answer{Status: certify.Infeasible}, false},
		{longWalk, target.Answer{Status: certify.Unbounded, Ray: []float64{1}}, true},
	} {
		tester := testerOf(target.Function(func(context.Context, *target.Problem) (target.Answer, error) { return c.answer, nil }))
		for _, tester.Tolerance.Residuals = range []bool{false, true} {
			trial, err := tester.Try(t.Context(), readLP(t, c.model))
			if err != nil || trial.Class.IsFinding() == (c.passes && tester.Tolerance.Residuals) {
				t.Errorf("answer %d with the tolerance %s: got %s, %v", k, tester.Tolerance, trial.Title(), err)
			}
		}
	}
}
