package analysis_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func TestCurvesAgreeWithResolves(t *testing.T) {
	for seed := range seededModels() / 2 {
		m := degenerateModel(seed)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := resolver{T: t, model: m}
			r.checkCurve(analysis.CurveOptions{Column: "x0"}, func(cost, _ rational.Number) *model.Model {
				return withCost(m, 0, cost)
			})
			if len(m.Rows) > 0 && (m.Rows[0].Lower.Finite || m.Rows[0].Upper.Finite) {
				r.checkCurve(analysis.CurveOptions{Row: "r0"}, func(bound, current rational.Number) *model.Model {
					return withShift(m, 0, bound.Sub(current))
				})
			}
		})
	}
}

func (r resolver) checkCurve(options analysis.CurveOptions, modelAt func(at, current rational.Number) *model.Model) {
	curve, err := analysis.TraceCurve(r.Context(), r.model, options)
	if err != nil {
		r.Fatal(err)
	}
	solveAt := func(at rational.Number) *uso.Result { return r.solve(modelAt(at, curve.Current)) }
	hasOptimum := func(at rational.Number) bool { return solveAt(at).Status == certify.Optimal }
	r.checkEnd("the start of the domain", curve.Current, curve.Domain.Lower, -1, hasOptimum)
	r.checkEnd("the end of the domain", curve.Current, curve.Domain.Upper, +1, hasOptimum)
	if len(curve.Points) == 0 || r.model.IsLinear() && !curve.Exact {
		r.Fatalf("the curve has %d points, and Exact is %t", len(curve.Points), curve.Exact)
	}
	var lastSlope rational.Number
	for t, p := range curve.Points {
		if !solveAt(p.At).Objective.Equal(p.Objective) {
			r.Errorf("the point %v is not on the curve", p)
		}
		if t == 0 || !curve.Exact {
			continue
		}
		before, half := curve.Points[t-1], rational.New(1, 2)
		if !solveAt(before.At.Add(p.At).Mul(half)).Objective.Equal(before.Objective.Add(p.Objective).Mul(half)) {
			r.Errorf("a corner is missing between %v and %v", before, p)
		}
		slope := p.Objective.Sub(before.Objective).Quo(p.At.Sub(before.At))
		if t > 1 && slope.Equal(lastSlope) {
			r.Errorf("%v is no corner", before)
		}
		lastSlope = slope
	}
}

func TestCurveRefusesBadOptions(t *testing.T) {
	m := degenerateModel(20)
	m.Rows[1].Bounds = model.Bounds{}
	for want, options := range map[string]analysis.CurveOptions{
		"a curve needs either one column, one row or a direction": {Row: "r0", Column: "x0"},
		"the window of a curve must end above its start":          {Column: "x0", Window: model.Exactly(rational.Int(1))},
		`the model has no column named "r0"`:                      {Column: "r0"},
		`a curve needs one name, and "x*" matches several`:        {Column: "x*"},
		`the row "r1" has no bound to vary`:                       {Row: "r1"},
	} {
		if _, err := analysis.TraceCurve(t.Context(), m, options); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// randomDirection returns some moves of every kind that m has data for, and the models along them.
func randomDirection(m *model.Model, seed uint64) (moves []analysis.Move, at func(rational.Number) *model.Model) {
	random := rand.New(rand.NewPCG(seed, 7))
	var edits []func(m *model.Model, t rational.Number)
	add := func(of analysis.Datum, name string, exists bool, datum func(*model.Model) *rational.Number) {
		if rate := rational.New(random.Int64N(7)-3, 2); exists && (random.IntN(4) == 0 || moves == nil) {
			moves = append(moves, analysis.Move{Of: of, Name: name, Rate: rate})
			edits = append(edits, func(m *model.Model, t rational.Number) { *datum(m) = datum(m).Add(t.Mul(rate)) })
		}
	}
	for j, c := range m.Columns {
		add(analysis.Cost, c.Name, seed%3 != 0 || j == 0, func(m *model.Model) *rational.Number { return &m.Columns[j].Cost })
		add(analysis.ColumnLower, c.Name, seed%3 != 1 && c.Lower.Finite, func(m *model.Model) *rational.Number { return &m.Columns[j].Lower.Value })
		add(analysis.ColumnUpper, c.Name, seed%3 != 1 && c.Upper.Finite, func(m *model.Model) *rational.Number { return &m.Columns[j].Upper.Value })
	}
	for i, r := range m.Rows {
		add(analysis.RowLower, r.Name, seed%3 != 1 && r.Lower.Finite, func(m *model.Model) *rational.Number { return &m.Rows[i].Lower.Value })
		add(analysis.RowUpper, r.Name, seed%3 != 1 && r.Upper.Finite, func(m *model.Model) *rational.Number { return &m.Rows[i].Upper.Value })
	}
	return moves, func(t rational.Number) *model.Model {
		moved := editable(m)
		for _, edit := range edits {
			edit(moved, t)
		}
		return moved
	}
}

// Many of the cases are infeasible or unbounded as they stand.
func TestPiecesHoldOptimaAlongAnyDirection(t *testing.T) {
	pieces, fromNowhere := 0, 0
	for seed, c := range testutil.Cases(t)[:5*seededModels()] {
		m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		moves, modelAt := randomDirection(m, uint64(seed))
		curve, err := analysis.TraceCurve(t.Context(), m, analysis.CurveOptions{Along: moves, Whole: true})
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		t.Run(c.Name, func(t *testing.T) { resolver{T: t, model: m}.checkPieces(curve, modelAt) })
		pieces += len(curve.Pieces)
		if curve.Result.Status != certify.Optimal && len(curve.Pieces) > 0 {
			fromNowhere++
		}
	}
	if pieces == 0 || fromNowhere == 0 {
		t.Errorf("%d pieces, and %d curves of models without an optimum", pieces, fromNowhere)
	}
}

func (r resolver) checkPieces(curve *analysis.Curve, modelAt func(rational.Number) *model.Model) {
	hasOptimum := func(at rational.Number) bool { return r.solve(modelAt(at)).Status == certify.Optimal }
	if curve.Domain.IsCrossed() {
		for at := int64(-9); at <= 9; at += 3 {
			if hasOptimum(rational.Int(at)) {
				r.Errorf("the domain is empty, but %d has an optimum", at)
			}
		}
		return
	}
	first, last := curve.Pieces[0], curve.Pieces[len(curve.Pieces)-1]
	r.checkEnd("the start of the domain", first.From.At, curve.Domain.Lower, -1, hasOptimum)
	r.checkEnd("the end of the domain", last.To.At, curve.Domain.Upper, +1, hasOptimum)
	for k, p := range curve.Pieces {
		if k > 0 && !p.From.At.Equal(curve.Pieces[k-1].To.At) {
			r.Errorf("there is a gap before piece %d", k)
		}
		shares := []rational.Number{rational.New(1, 7)}
		if k == len(curve.Pieces)-1 && !curve.Domain.Upper.Finite { // no corner lies beyond the window
			shares = append(shares, rational.Int(1000))
		} else if k == len(curve.Pieces)-1 && !p.To.At.Equal(curve.Domain.Upper.Value) {
			r.Errorf("the curve ends at %v, before its domain", p.To.At)
		}
		for n, share := range shares {
			between := func(a, b rational.Vector) rational.Vector {
				return rational.VectorOf(plusTimes(valuesOf(a), share, plusTimes(valuesOf(b), rational.Int(-1), valuesOf(a))))
			}
			at := p.From.At.Add(share.Mul(p.To.At.Sub(p.From.At)))
			if !r.hasValue(modelAt(at), p.Objective(at)) {
				r.Errorf("piece %d has the wrong value at %v", k, at)
			}
			_, err := uso.VerifyOptimum(r.Context(), modelAt(at), p.Objective(at), between(p.From.X, p.To.X), between(p.From.Duals, p.To.Duals))
			if err != nil && n == 0 {
				r.Errorf("piece %d at %v: %v", k, at, err)
			}
		}
	}
}

func TestAStoppedCurveDoesNotDenyAllOptima(t *testing.T) {
	m, err := modelfile.ReadFile("../examples/infeasible.mps", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	curve, err := analysis.TraceCurve(ctx, m, analysis.CurveOptions{Row: "hours", Progress: func(stage string) {
		if stage == "finding where there is an optimum" {
			stop()
		}
	}})
	if err == nil || curve.Domain.IsCrossed() {
		t.Errorf("the domain is %v, with the error %v", curve.Domain, err)
	}
}
