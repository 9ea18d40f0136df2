package analysis

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func inspected(t *testing.T, c testutil.Case) (*model.Model, Findings) {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	f, err := Inspect(t.Context(), m, uso.Options{})
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	return m, f
}

func solve(t *testing.T, m *model.Model) *uso.Result {
	t.Helper()
	result, err := uso.Solve(t.Context(), m, uso.Options{Prove: certify.Shortest})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func clone(m *model.Model) *model.Model {
	c := *m
	c.Columns, c.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	return &c
}

// A set of optima is one point exactly if moving the origin far along any axis
// leaves its shortest point the same.
func TestUniquenessAgreesWithShiftedModels(t *testing.T) {
	seen := map[[2]bool]int{}
	for _, c := range testutil.Cases(t) {
		m, f := inspected(t, c)
		if f.Result.Status != certify.Optimal {
			continue
		}
		uniqueX, uniqueY := true, true
		for _, step := range []rational.Number{rational.Int(1000), rational.Int(-1000)} {
			for j := range m.Columns {
				uniqueX = uniqueX && isShifted(solve(t, shiftColumn(m, j, step)).X, f.Result.X, j, step)
			}
			for i := range m.Rows {
				if shifted, ok := shiftDual(m, i, step); ok {
					uniqueY = uniqueY && isShifted(solve(t, shifted).Duals, f.Result.Duals, i, step)
				}
			}
		}
		allEquations := !slices.ContainsFunc(m.Rows, func(r model.Row) bool { return !r.IsFixed() })
		if f.Primal.Unique != uniqueX || f.Dual.Unique != uniqueY && (allEquations || !uniqueY) {
			t.Errorf("%s: unique x %t and y %t, but shifts say %t and %t",
				c.Name, f.Primal.Unique, f.Dual.Unique, uniqueX, uniqueY)
		}
		if !f.Primal.Unique && f.Primal.Other.Equal(f.Result.X) ||
			!f.Dual.Unique && f.Dual.Other.Equal(f.Result.Duals) {
			t.Errorf("%s: the second optimum is the first", c.Name)
		}
		seen[[2]bool{f.Primal.Unique, f.Dual.Unique}]++
	}
	if len(seen) != 4 {
		t.Errorf("the cases do not cover all four outcomes: %v", seen)
	}
}

func isShifted(got, base rational.Vector, at int, step rational.Number) bool {
	for k := range got.Num {
		want := base.At(k)
		if k == at {
			want = want.Add(step)
		}
		if !got.At(k).Equal(want) {
			return false
		}
	}
	return true
}

// shiftColumn restates m in terms of x[j] + step.
func shiftColumn(m *model.Model, j int, step rational.Number) *model.Model {
	m = clone(m)
	move := func(b *model.Bounds, by rational.Number) {
		b.Lower.Value, b.Upper.Value = b.Lower.Value.Add(by), b.Upper.Value.Add(by)
	}
	move(&m.Columns[j].Bounds, step)
	for _, e := range m.Columns[j].Entries {
		move(&m.Rows[e.Row].Bounds, e.Value.Mul(step))
	}
	for _, q := range m.Quadratic {
		if q.I == j || q.J == j {
			other := &m.Columns[q.I+q.J-j]
			other.Cost = other.Cost.Sub(q.Value.Mul(step))
		}
	}
	return m
}

// shiftDual adds step to the dual of row i, if that is an equation.
func shiftDual(m *model.Model, i int, step rational.Number) (*model.Model, bool) {
	m = clone(m)
	for j := range m.Columns {
		for _, e := range m.Columns[j].Entries {
			if e.Row == i {
				m.Columns[j].Cost = m.Columns[j].Cost.Add(e.Value.Mul(step))
			}
		}
	}
	return m, m.Rows[i].IsFixed()
}

func denseRows(m *model.Model) [][]big.Rat {
	rows := make([][]big.Rat, len(m.Rows))
	for i := range rows {
		rows[i] = make([]big.Rat, len(m.Columns))
	}
	for j := range m.Columns {
		for _, e := range m.Columns[j].Entries {
			rows[e.Row][j].Set(e.Value.Rat())
		}
	}
	return rows
}

func subtract(row []big.Rat, factor *big.Rat, other []big.Rat) {
	for j := range row {
		row[j].Sub(&row[j], new(big.Rat).Mul(factor, &other[j]))
	}
}

func rank(rows [][]big.Rat) (rank int) {
	for i, row := range rows {
		if j := slices.IndexFunc(row, func(v big.Rat) bool { return v.Sign() != 0 }); j >= 0 {
			rank++
			for _, later := range rows[i+1:] {
				subtract(later, new(big.Rat).Quo(&later[j], &row[j]), row)
			}
		}
	}
	return rank
}

func TestDependenceAgreesWithGaussianElimination(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m, f := inspected(t, c)
		if want := rank(denseRows(m)); f.Dependence.Rank != want {
			t.Errorf("%s: rank %d, want %d", c.Name, f.Dependence.Rank, want)
		}
		for _, combination := range slices.Concat(f.Dependence.Equations, f.Dependence.Others) {
			rows := denseRows(m)
			for k, i := range combination.Rows {
				subtract(rows[combination.Row], combination.Weights.At(k).Rat(), rows[i])
			}
			if rank(rows[combination.Row:combination.Row+1]) != 0 {
				t.Errorf("%s: row %d is not the combination given", c.Name, combination.Row)
			}
			if combination.Contradicts && f.Result.Status != certify.Infeasible {
				t.Errorf("%s: row %d is said to contradict the others", c.Name, combination.Row)
			}
		}
	}
}

func TestALongListOfDependentRowsOmitsOnlyCombinations(t *testing.T) {
	const rows = 601
	text := "Minimize\n x\nSubject To\n"
	for i := range rows {
		text += fmt.Sprintf(" %d x + y = %d\n %d x - y <= 1\n", i, i+1+i/(rows-1), i) // the last equation is off by 1
	}
	m := parsed(t, text+"End")
	f, err := Inspect(t.Context(), m, uso.Options{})
	if err != nil {
		t.Fatal(err)
	}
	whole, err := FindDependence(t.Context(), m)
	if err != nil || whole.Rank != 2 || len(whole.Equations) != rows-2 || len(whole.Others) != rows {
		t.Fatalf("got %v and %+v", err, whole)
	}
	if !f.Dependence.Equations[rows-3].Omitted {
		t.Error("the last of so many combinations is worked out")
	}
	for k, c := range whole.Equations {
		excess := m.Rows[c.Row].Lower.Value
		for s, i := range c.Rows {
			excess = excess.Sub(c.Weights.At(s).Mul(m.Rows[i].Lower.Value))
		}
		brief := f.Dependence.Equations[k]
		if c.Omitted || brief.Omitted != (k >= affordableCombinations(m)) || brief.Row != c.Row {
			t.Errorf("equation %d is %+v in full and %+v in brief", k, c, brief)
		}
		if brief.Contradicts == excess.IsZero() {
			t.Errorf("equation %d is off by %v, but is %+v", k, excess, brief)
		}
	}
}

// In this case x1 = ε/17 + ..., while x2 and x3 have multipliers from the start.
func TestDecidingPowers(t *testing.T) {
	_, f := inspected(t, testutil.NamedCase(t, "fifth-coefficient"))
	column := func(j int) Side { return Side{Place: certify.Place{Index: j}} }
	want := &Ties{Sides: 3, Tied: []Tie{{column(0), true, 1}}}
	if diff := cmp.Diff(want, f.Ties); diff != "" {
		t.Error(diff)
	}
	_, f = inspected(t, testutil.NamedCase(t, "tie-by-symmetry"))
	if !slices.ContainsFunc(f.Ties.Tied, func(tie Tie) bool { return tie.Power == 0 && !tie.Released }) {
		t.Errorf("no tie is permanent: %v", f.Ties)
	}
}

func TestStopKeepsTheFindingsSoFar(t *testing.T) {
	m, _ := inspected(t, testutil.NamedCase(t, "cutoff-two-terms"))
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	enough := errors.New("enough")
	f, err := Inspect(ctx, m, uso.Options{Progress: func(stage string) {
		if strings.Contains(stage, "other optimal duals") {
			cancel(enough)
		}
	}})
	if !errors.Is(err, enough) || f.Primal == nil || f.Dual != nil || f.Dependence != nil {
		t.Errorf("got %v and %+v", err, f)
	}
}

func TestAStopAfterTheAnswerKeepsIt(t *testing.T) {
	m := parsed(t, "Minimize\n x\nSubject To\n a: x >= 3\n b: x <= 1\nEnd")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f, err := Inspect(ctx, m, uso.Options{Answered: func(*uso.Result) { cancel() }})
	if !errors.Is(err, context.Canceled) || f.Result == nil || f.Result.Status != certify.Infeasible {
		t.Errorf("inspect: got %v and %+v", err, f)
	}
	m.Rows[1].Upper.Finite = false
	for _, only := range []RangeKinds{MinMax, AtShortest} {
		ctx, cancel := context.WithCancel(t.Context())
		ranges, err := Sensitivity(ctx, m, SensitivityOptions{Only: only, Answered: func(*uso.Result) { cancel() }})
		cancel()
		if !errors.Is(err, context.Canceled) || ranges == nil || ranges.Result.Objective.String() != "3" {
			t.Errorf("sensitivity: got %v and %+v", err, ranges)
		}
	}
}
