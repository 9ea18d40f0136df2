package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/fuzz"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// sound solves a problem exactly, from its floats alone.
func sound(ctx context.Context, p *fuzz.Problem) (fuzz.Answer, error) {
	bound := func(f float64) (b model.Bound) {
		b.Value, b.Finite = rational.FromFloat64(f)
		return b
	}
	m := new(model.Model)
	for i := range p.A {
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint(i), Bounds: model.Bounds{Lower: bound(p.RowLower[i]), Upper: bound(p.RowUpper[i])}})
	}
	for j, cost := range p.C {
		column := model.Column{Name: fmt.Sprint(j), Cost: bound(cost).Value, Bounds: model.Bounds{Lower: bound(p.Lower[j]), Upper: bound(p.Upper[j])}}
		for i := range p.A {
			column.Entries = append(column.Entries, model.Entry{Row: i, Value: bound(p.A[i][j]).Value})
		}
		for i := 0; p.Q != nil && i <= j; i++ {
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: i, J: j, Value: bound(p.Q[j][i]).Value})
		}
		m.Columns = append(m.Columns, column)
	}
	result, err := uso.Solve(ctx, m, uso.Options{Prove: certify.Answer})
	if err != nil {
		return fuzz.Answer{}, err
	}
	answer := fuzz.Answer{Status: result.Status, Objective: result.Objective.Float64()}
	for j := range result.X.Len() {
		answer.X = append(answer.X, result.X.At(j).Float64())
	}
	return answer, nil
}

func TestSoundSolver(t *testing.T) {
	fuzz.Test(t, sound, fuzz.Options{Count: 200, Quadratic: true, Parallel: true})
}
func FuzzSoundSolver(f *testing.F) { fuzz.Fuzz(f, sound, fuzz.Options{StandardForm: true}) }

func TestPlantedFaultsAreCaught(t *testing.T) {
	for class, fault := range map[string]func(*fuzz.Problem){
		"infeasible point": func(p *fuzz.Problem) { p.Lower[0] -= 0.001 },
		"wrong objective":  func(p *fuzz.Problem) { p.C[0] *= 1.001 },
		"wrong status":     func(p *fuzz.Problem) { p.Upper[0] = math.Min(p.Upper[0], 1e6) },
		"crash":            func(p *fuzz.Problem) { _ = p.C[2] },
	} {
		faulty := func(ctx context.Context, p *fuzz.Problem) (fuzz.Answer, error) {
			fault(p)
			return sound(ctx, p)
		}
		findings, err := fuzz.Run(t.Context(), faulty, fuzz.Options{Count: 30, Rows: 2, Columns: 2, Families: []string{"degenerate", "barely-unbounded"}})
		if err != nil || !slices.ContainsFunc(findings, func(f fuzz.Finding) bool { return f.Class == class }) {
			t.Errorf("%s: got %v, %v", class, findings, err)
		}
		for _, f := range findings {
			if err := certify.Check(t.Context(), f.Model, f.Certificate); err != nil {
				t.Errorf("%v: %v", f, err)
			}
		}
	}
}

func TestHangsAreFindings(t *testing.T) {
	stalled := func(context.Context, *fuzz.Problem) (fuzz.Answer, error) {
		<-t.Context().Done()
		return fuzz.Answer{}, nil
	}
	for count, stopsEarly := range map[int]bool{3: false, 1000: true} {
		findings, err := fuzz.Run(t.Context(), stalled, fuzz.Options{Count: count, Timeout: time.Millisecond})
		if len(findings) != 1 || findings[0].Class != "hang" || (err != nil) != stopsEarly {
			t.Errorf("%d: got %v, %v", count, findings, err)
		}
	}
}

func TestRunDoesNotPassForNothing(t *testing.T) {
	quitter := func(context.Context, *fuzz.Problem) (fuzz.Answer, error) {
		return fuzz.Answer{}, errors.New("no licence")
	}
	for want, opts := range map[string]fuzz.Options{
		"nothing was tested": {Count: 5},
		"not negative":       {Tolerance: math.NaN()},
		"unknown family":     {Families: []string{"easy"}},
	} {
		if _, err := fuzz.Run(t.Context(), quitter, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestASenselessAnswerIsNamed(t *testing.T) {
	for want, answer := range map[string]fuzz.Answer{
		`the answer has the unknown status ""`:  {},
		"the answer has N values for N columns": {Status: fuzz.Optimal},
	} {
		solve := func(context.Context, *fuzz.Problem) (fuzz.Answer, error) { return answer, nil }
		findings, err := fuzz.Run(t.Context(), solve, fuzz.Options{Count: 2})
		if err != nil || len(findings) != 1 || findings[0].Cause != want {
			t.Errorf("got %v, %v; want %s", findings, err, want)
		}
	}
}

func TestAFindingWithoutItsProblemPrints(t *testing.T) {
	if got := (fuzz.Finding{Class: "crash", Cause: "panic"}).String(); got != "crash: panic" {
		t.Errorf("got %q", got)
	}
}
