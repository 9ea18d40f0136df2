package analysis_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

var (
	rangeModels = flag.Uint64("range-models", 60, "how many seeded models have their ranges tested by re-solves")
	rangeSize   = flag.Int("range-size", 20, "the most rows and columns of a public model that has them tested so")
)

func seededModels() uint64 {
	if testing.Short() {
		return *rangeModels / 10
	}
	return *rangeModels
}

func rangesOf(t *testing.T, m *model.Model, options analysis.SensitivityOptions) *analysis.Ranges {
	t.Helper()
	ranges, err := analysis.Sensitivity(t.Context(), m, options)
	if err != nil {
		t.Fatal(err)
	}
	return ranges
}

// linesOf returns a line for each column and row, sorted.
func linesOf(ranges *analysis.Ranges) []string {
	var lines []string
	for _, c := range ranges.Columns {
		lines = append(lines, fmt.Sprintln(c.Name, c.Value, c.ReducedCost, c.MinMax, c.Costs))
	}
	for _, r := range ranges.Rows {
		lines = append(lines, fmt.Sprintln(r.Name, r.Activity, r.Dual, r.Prices, r.Shifts))
	}
	slices.Sort(lines)
	return lines
}

func checkByResolving(t *testing.T, m *model.Model, seed uint64) {
	ranges := rangesOf(t, m, analysis.SensitivityOptions{})
	if len(ranges.Columns) != len(m.Columns) || len(ranges.Rows) != len(m.Rows) {
		t.Fatalf("%s, with %d columns and %d rows", ranges.Result.Status, len(ranges.Columns), len(ranges.Rows))
	}
	r := resolver{t, m, ranges.Result}
	for j, column := range ranges.Columns {
		r.checkColumn(j, column)
	}
	for i, row := range ranges.Rows {
		r.checkRow(i, row)
	}
	want, got := linesOf(ranges), linesOf(rangesOf(t, shuffled(m, seed), analysis.SensitivityOptions{}))
	if !slices.Equal(got, want) {
		t.Errorf("in another order, the ranges\n%s\nbecome\n%s", want, got)
	}
}

func TestRangesAgreeWithResolves(t *testing.T) {
	for seed := range seededModels() {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkByResolving(t, degenerateModel(seed), seed) })
	}
}

// Floating point cannot tell these bounds and costs from the ties that they break.
func TestRangesOfNearTies(t *testing.T) {
	nudge := rational.MustParse("1e-20")
	for seed := range seededModels() / 4 {
		m := degenerateModel(2 * seed)
		for j := range m.Columns {
			column := &m.Columns[j]
			column.Lower.Value = column.Lower.Value.Sub(nudge.Mul(rational.Int(int64(j % 3))))
			if column.Lower.Finite && column.Upper.Finite {
				column.Cost = column.Cost.Add(nudge)
			}
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkByResolving(t, m, seed) })
	}
}

func TestRangesOfTheSharedCases(t *testing.T) {
	for _, c := range testutil.Cases(t)[:min(seededModels(), 300)] {
		m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name+".mps", modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		ranges := rangesOf(t, m, analysis.SensitivityOptions{})
		if ranges.Result.Status == certify.Optimal {
			t.Run(c.Name, func(t *testing.T) { checkByResolving(t, m, 1) })
		} else if len(ranges.Columns)+len(ranges.Rows) > 0 {
			t.Errorf("%s is %s, and has ranges", c.Name, ranges.Result.Status)
		}
	}
}

func TestRangesOfPublicModels(t *testing.T) {
	for _, c := range testutil.Corpus(t) {
		if c.Status != string(certify.Optimal) || c.Rows+c.Columns > *rangeSize {
			continue
		}
		m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		t.Run(c.Name, func(t *testing.T) { checkByResolving(t, m, 1) })
	}
}

func TestNamedRangesAreThoseOfTheWhole(t *testing.T) {
	m := degenerateModel(20)
	want := linesOf(rangesOf(t, m, analysis.SensitivityOptions{}))
	var got []string
	for _, column := range m.Columns {
		twice := []string{column.Name, column.Name}
		got = append(got, linesOf(rangesOf(t, m, analysis.SensitivityOptions{Columns: twice}))...)
	}
	for _, row := range m.Rows {
		got = append(got, linesOf(rangesOf(t, m, analysis.SensitivityOptions{Rows: []string{row.Name}}))...)
	}
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Errorf("one by one, the ranges\n%s\nbecome\n%s", want, got)
	}
}

func TestOnlyTheKindsAskedForAreFound(t *testing.T) {
	for only, want := range map[analysis.RangeKinds][5]bool{
		analysis.MinMax:                  {true, false, false, false, false},
		analysis.Costs | analysis.Prices: {false, true, true, false, true},
		analysis.Shifts:                  {false, false, true, true, false},
		analysis.AtShortest:              {false, false, false, false, true},
	} {
		options := analysis.SensitivityOptions{Columns: []string{"x*"}, Rows: []string{"r1"}, Only: only}
		ranges := rangesOf(t, degenerateModel(20), options)
		c, r := ranges.Columns[0], ranges.Rows[0]
		got := [5]bool{c.MinMax != nil, c.Costs != nil, r.Prices != nil, r.Shifts != nil, c.Value != nil}
		if got != want {
			t.Errorf("kinds %b gave %v", only, got)
		}
	}
}

// These ranges are then found without the shortest optimum.
func TestRangesAskedForAloneAreTheSame(t *testing.T) {
	for seed := range seededModels() {
		m := degenerateModel(seed)
		want := rangesOf(t, m, analysis.SensitivityOptions{})
		for j, c := range want.Columns {
			want.Columns[j] = analysis.ColumnRanges{Name: c.Name, MinMax: c.MinMax}
		}
		for i := range want.Rows {
			want.Rows[i].Activity, want.Rows[i].Dual = nil, nil
		}
		got := rangesOf(t, m, analysis.SensitivityOptions{Only: analysis.MinMax | analysis.Shifts})
		if !slices.Equal(linesOf(got), linesOf(want)) {
			t.Errorf("seed %d: the ranges\n%s\nbecome\n%s", seed, linesOf(want), linesOf(got))
		}
	}
}

func TestSensitivityRefusesBadInput(t *testing.T) {
	_, err := analysis.Sensitivity(t.Context(), degenerateModel(20), analysis.SensitivityOptions{Rows: []string{"x0"}})
	if err == nil || err.Error() != `the model has no row named "x0"` {
		t.Errorf("a column's name for a row gave %v", err)
	}
	_, err = analysis.Sensitivity(t.Context(), nil, analysis.SensitivityOptions{})
	if !errors.Is(err, model.ErrInvalid) {
		t.Errorf("no model gave %v", err)
	}
}

func TestStopKeepsTheRangesSoFar(t *testing.T) {
	m, reason := degenerateModel(20), errors.New("enough")
	whole := rangesOf(t, m, analysis.SensitivityOptions{})
	ctx, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	partial, err := analysis.Sensitivity(ctx, m, analysis.SensitivityOptions{Progress: func(stage string) {
		if strings.HasPrefix(stage, "prices: 1 of") {
			stop(reason)
		}
	}})
	if !errors.Is(err, reason) {
		t.Fatalf("the error is %v", err)
	}
	for j, got := range partial.Columns {
		want := whole.Columns[j]
		if fmt.Sprint(got.MinMax) != fmt.Sprint(want.MinMax) || got.Costs != nil {
			t.Errorf("%s has %v and %v", got.Name, got.MinMax, got.Costs)
		}
	}
	if !slices.ContainsFunc(partial.Rows, func(r analysis.RowRanges) bool { return r.Shifts != nil }) {
		t.Error("the row that was finished is missing")
	}
}

func TestAFractionOfTheOptimumWidensMinMax(t *testing.T) {
	for _, maximize := range []bool{true, false} {
		// The objective is ±(2 + x + y) for x + y ≤ 8 and y ≤ 3, so its best is ±10.
		var b model.Builder
		sign := -1
		if maximize {
			b.Maximize()
			sign = 1
		}
		b.Constant(2 * sign)
		b.Column("x", sign, 0, nil)
		b.Column("y", sign, 0, 3)
		b.Row("objective", nil, model.Terms{"x": 1, "y": 1}, 8)
		m, err := b.Model()
		if err != nil {
			t.Fatal(err)
		}
		for fraction, least := range map[string]int64{"1": 5, "0.9": 4, "0": 0} {
			options := analysis.SensitivityOptions{Only: analysis.MinMax, Fraction: new(rational.MustParse(fraction))}
			r, err := analysis.Sensitivity(t.Context(), m, options)
			if err != nil {
				t.Fatal(err)
			}
			x := r.Columns[0].MinMax
			if !x.Lower.Value.Equal(rational.Int(least)) || !x.Upper.Value.Equal(rational.Int(8)) ||
				!r.Result.Objective.Equal(rational.Int(int64(10*sign))) {
				t.Errorf("at %s of the optimum %v, x is in %v", fraction, r.Result.Objective, x)
			}
		}
		for want, options := range map[string]analysis.SensitivityOptions{
			"infeasible":   {Only: analysis.MinMax, Fraction: new(rational.New(11, 10))},
			"applies only": {Only: analysis.Costs, Fraction: new(rational.New(9, 10))},
		} {
			if _, err := analysis.Sensitivity(t.Context(), m, options); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got the error %v, want one with %q", err, want)
			}
		}
	}
}

// The plan is long enough for ranges to be sought among neighbours, and its losses tie pairs of columns together.
func TestRangesOfALongPlan(t *testing.T) {
	const periods = 130
	var text strings.Builder
	text.WriteString("Minimize\n")
	for k := range periods {
		fmt.Fprintf(&text, " + %d make%d + stock%d", 4+k*k%7, k, k)
	}
	text.WriteString("\nSubject To\n")
	for k := range periods {
		fmt.Fprintf(&text, " need%d: ship%d + stock%d - stock%d = %d\n", k, k, (k+periods-1)%periods, k, 50+k*k*k%100)
		fmt.Fprintf(&text, " loss%d: 2 make%d - 3 ship%d = 0\n hours%d: make%d <= 190\n", k, k, k, k, k)
	}
	m, err := modelfile.Read(strings.NewReader(text.String()+"End\n"), "plan.lp", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ranges := rangesOf(t, m, analysis.SensitivityOptions{})
	r := resolver{t, m, ranges.Result}
	for k := 0; k < len(m.Columns); k += 31 {
		r.checkColumn(k, ranges.Columns[k])
		r.checkRow(k, ranges.Rows[k])
	}
}

func TestANamedRowHasItsLeastAndGreatestActivity(t *testing.T) {
	const text = "Minimize\n x + y\nSubject To\n sum: x + y >= 4\n lead: 2 x - y <= 5\nEnd\n"
	m, err := modelfile.Read(strings.NewReader(text), "rows.lp", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	rows := rangesOf(t, m, analysis.SensitivityOptions{Rows: []string{"*"}, Only: analysis.MinMax}).Rows
	if got := fmt.Sprint(*rows[0].MinMax, *rows[1].MinMax); got != "{{4 true} {4 true}} {{-4 true} {5 true}}" {
		t.Error(got)
	}
}
