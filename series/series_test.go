package series_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/series"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func randomVertex(random *rand.Rand, m *model.Model) certify.Vertex {
	var v certify.Vertex
	for _, column := range m.Columns {
		v.Columns = append(v.Columns, column.Directions()&model.Sides(random.IntN(4)|random.IntN(4)))
	}
	for _, row := range m.Rows {
		v.Rows = append(v.Rows, row.Directions()&model.Sides(random.IntN(4)))
	}
	return v
}

// forRandomVertices mixes small degenerate models with LPs whose numbers outgrow a word.
func forRandomVertices(t *testing.T, check func(trial int, m *model.Model, s *series.System, v certify.Vertex)) {
	random := rand.New(rand.NewPCG(2, 0))
	for trial := range 1000 {
		m := papers.RandomGeneralLP(random, random.IntN(5), random.IntN(7))
		if trial%10 == 0 {
			m = papers.RandomStandardLP(random, random.IntN(4), random.IntN(5), 1<<30-1)
		}
		check(trial, m, must(series.New(t.Context(), m))(t), randomVertex(random, m))
	}
}

// longDivision returns the coefficients of f from power -1 to last.
func longDivision(f series.Function, last int) []rational.Number {
	order := slices.IndexFunc(f.Den, func(x rational.Number) bool { return !x.IsZero() })
	coefficients := make([]rational.Number, last+2)
	for k := range coefficients {
		var rest rational.Number
		if i := k - 1 + order; 0 <= i && i < len(f.Num) {
			rest = f.Num[i]
		}
		for j := 1; j <= k && order+j < len(f.Den); j++ {
			rest = rest.Sub(f.Den[order+j].Mul(coefficients[k-j]))
		}
		coefficients[k] = rest.Quo(f.Den[order])
	}
	return coefficients
}

func valueAt(f series.Function, epsilon rational.Number) rational.Number {
	horner := func(coefficients []rational.Number) (sum rational.Number) {
		for _, c := range slices.Backward(coefficients) {
			sum = sum.Mul(epsilon).Add(c)
		}
		return sum
	}
	return horner(f.Num).Quo(horner(f.Den))
}

func entries(x, y rational.Vector) []rational.Number {
	var list []rational.Number
	for _, v := range []rational.Vector{x, y} {
		for i := range v.Len() {
			list = append(list, v.At(i))
		}
	}
	return list
}

func TestBothRoutesGiveTheSameCoefficients(t *testing.T) {
	const last = 4
	forRandomVertices(t, func(trial int, _ *model.Model, s *series.System, v certify.Vertex) {
		expansion, f := must(s.Expand(t.Context(), v))(t), must(s.Functions(t.Context(), v))(t)
		for power := last; power >= -1; power-- {
			term := must(expansion.Term(t.Context(), power))(t)
			got := entries(term.X, term.Y)
			for k, function := range slices.Concat(f.X, f.Y) {
				if want := longDivision(function, power)[power+1]; !got[k].Equal(want) {
					t.Fatalf("trial %d, entry %d, power %d: got %v, but %v has %v", trial, k, power, got[k], function, want)
				}
			}
		}
	})
}

func TestBothRoutesDecideEdgesAlike(t *testing.T) {
	var ties, deep int
	forRandomVertices(t, func(trial int, _ *model.Model, s *series.System, v certify.Vertex) {
		f := must(s.Functions(t.Context(), v))(t)
		for d, edge := range must(must(s.Expand(t.Context(), v))(t).Edges(t.Context()))(t) {
			if lowest, power := lowestTerm(f.Edges[d]); edge.Sign != lowest.Sign() || edge.Power != power {
				t.Fatalf("trial %d, direction %d: got %+v for %v", trial, d, edge, f.Edges[d])
			}
			if edge.Sign == 0 {
				ties++
			} else if edge.Power > 0 {
				deep++
			}
		}
	})
	if ties < 50 || deep < 50 {
		t.Errorf("the sample has only %d permanent ties and %d that break late", ties, deep)
	}
}

func TestExplicitEpsilonAgreesWithTheFunctions(t *testing.T) {
	epsilon := rational.New(2, 7)
	forRandomVertices(t, func(trial int, _ *model.Model, s *series.System, v certify.Vertex) {
		point, f := must(s.Solve(t.Context(), v, epsilon))(t), must(s.Functions(t.Context(), v))(t)
		for k, got := range entries(point.X, point.Y) {
			if want := valueAt(slices.Concat(f.X, f.Y)[k], epsilon); !got.Equal(want) {
				t.Fatalf("trial %d, entry %d: got %v, want %v", trial, k, got, want)
			}
		}
		for d, edge := range point.Edges {
			if want := valueAt(f.Edges[d], epsilon); edge.Sign != want.Sign() {
				t.Fatalf("trial %d, direction %d: got the sign %d for %v", trial, d, edge.Sign, want)
			}
		}
	})
}

func TestModelsWithoutACubeAreRefused(t *testing.T) {
	one := rational.Int(1)
	for name, m := range map[string]*model.Model{
		"nil":     nil,
		"crossed": {Rows: []model.Row{{Name: "r", Bounds: model.Between(one, one.Neg())}}},
		"concave": {Columns: []model.Column{{Name: "x"}}, Quadratic: []model.QuadraticEntry{{Value: one.Neg()}}},
	} {
		if _, err := series.New(t.Context(), m); err == nil {
			t.Errorf("the %s model is accepted", name)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	s := must(series.New(t.Context(), &model.Model{Columns: []model.Column{{Name: "free"}}}))(t)
	for _, v := range []certify.Vertex{{}, {Columns: []model.Sides{model.LowerSide}}} {
		if _, err := s.Expand(t.Context(), v); err == nil {
			t.Errorf("the vertex %v is accepted", v)
		}
	}
	for _, epsilon := range []rational.Number{rational.Int(-1), {}} {
		if _, err := s.Solve(t.Context(), certify.Vertex{Columns: []model.Sides{0}}, epsilon); err == nil {
			t.Errorf("ε = %v is accepted for a singular system", epsilon)
		}
	}
}

func TestBothRoutesStopWithTheContext(t *testing.T) {
	m := papers.RandomStandardLP(rand.New(rand.NewPCG(1, 0)), 3, 3, 9)
	s, v := must(series.New(t.Context(), m))(t), certify.Vertex{Columns: []model.Sides{1, 1, 1}, Rows: make([]model.Sides, 3)}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, expandErr := s.Expand(ctx, v)
	_, functionsErr := s.Functions(ctx, v)
	if !errors.Is(expandErr, context.Canceled) || !errors.Is(functionsErr, context.Canceled) {
		t.Errorf("got %v and %v", expandErr, functionsErr)
	}
}

// lowestTerm returns the first non-zero term of f's series, whose sign is that of
// f for all small ε. It returns 0, 0 for the function 0.
func lowestTerm(f series.Function) (coefficient rational.Number, power int) {
	for i, num := range f.Num {
		for j, den := range f.Den {
			if !num.IsZero() && !den.IsZero() {
				return num.Quo(den), i - j
			}
		}
	}
	return rational.Number{}, 0
}

func TestModelsWithoutACubeAreNamed(t *testing.T) {
	one := rational.Int(1)
	for want, m := range map[string]*model.Model{
		"not convex":  {Columns: []model.Column{{Name: "x"}}, Quadratic: []model.QuadraticEntry{{Value: one.Neg()}}},
		"not concave": {Maximize: true, Columns: []model.Column{{Name: "x"}}, Quadratic: []model.QuadraticEntry{{Value: one}}},
		`"r"`:         {Rows: []model.Row{{Name: "r", Bounds: model.Between(one, one.Neg())}}},
	} {
		if _, err := series.New(t.Context(), m); !errors.Is(err, series.ErrNoCube) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFarTermStopsWithTheContext(t *testing.T) {
	s := must(series.New(t.Context(), &model.Model{}))(t)
	e := must(s.Expand(t.Context(), certify.Vertex{}))(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := e.Term(ctx, math.MaxInt); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
