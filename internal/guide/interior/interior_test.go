package interior

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/guide"
)

func objective(p *guide.Problem, value []float64) (total float64) {
	for k, v := range value {
		total += v * p.Cost[k]
		if p.Q != nil && k < p.A.Columns() {
			total += v * guide.ColumnDot(p.Q, k, value) / 2
		}
	}
	return total
}

// requireOptimal checks the result against the optimality conditions of the problem as given.
func requireOptimal(t *testing.T, p *guide.Problem, r Result) {
	t.Helper()
	if r.Verdict != guide.Optimal {
		t.Fatalf("verdict %d after %d iterations", r.Verdict, r.Iterations)
	}
	const tolerance = 1e-7
	n, byRow, price := p.A.Columns(), p.A.Transpose(), make([]float64, p.A.Rows)
	for i := range price {
		price[i] = p.Cost[n+i] - r.Multiplier[n+i]
		if activity, size := columnTerms(byRow, i, r.Value); !(math.Abs(activity-r.Value[n+i]) <= tolerance*(1+size)) {
			t.Fatalf("row %d has the value %g, but its terms sum to %g", i, r.Value[n+i], activity)
		}
	}
	for j := range n {
		want, size := columnTerms(p.A, j, price)
		if p.Q != nil {
			slope, slopeSize := columnTerms(p.Q, j, r.Value)
			want, size = want+slope, size+slopeSize
		}
		if want += p.Cost[j]; !(math.Abs(want-r.Multiplier[j]) <= tolerance*(1+size)) {
			t.Fatalf("column %d has the multiplier %g, want %g", j, r.Multiplier[j], want)
		}
	}
	limit := tolerance * (1 + math.Abs(objective(p, r.Value)))
	for k, z := range r.Multiplier {
		below, above := r.Value[k]-p.Lower[k], p.Upper[k]-r.Value[k]
		if min(below, above) < -tolerance || z*min(below, 1) > limit || -z*min(above, 1) > limit {
			t.Fatalf("entry %d in [%g, %g] has value %g and multiplier %g", k, p.Lower[k], p.Upper[k], r.Value[k], z)
		}
	}
}

// planted returns a degenerate problem with every kind of bound, costs on its
// rows, a repeated row and a singular Q, and its optimal objective.
func planted(random *rand.Rand) (*guide.Problem, float64) {
	var d draft
	n := random.IntN(12)
	small := func() float64 { return float64(random.IntN(7) - 3) }
	combination := func() terms {
		t := terms{}
		for range random.IntN(n + 1) {
			t[random.IntN(n)] = small()
		}
		return t
	}
	for range n {
		d.column(0, 0, 0)
	}
	for range random.IntN(3) {
		d.square(1, combination())
	}
	for range random.IntN(8) {
		t := combination()
		for range 1 + random.IntN(4)/3 {
			d.row(0, 0, t)
		}
	}
	p := d.problem()
	value, multiplier, price := make([]float64, len(p.Cost)), make([]float64, len(p.Cost)), make([]float64, p.A.Rows)
	for k := range value {
		if value[k] = small(); k >= n {
			value[k] = guide.ColumnDot(p.A.Transpose(), k-n, value)
		}
		gaps := []float64{0, 0, 2, 1e30, inf, inf}
		p.Lower[k], p.Upper[k] = value[k]-gaps[random.IntN(6)], value[k]+gaps[random.IntN(6)]
		if z := small(); z > 0 && p.Lower[k] == value[k] || z < 0 && p.Upper[k] == value[k] {
			multiplier[k] = z
		}
		if k >= n {
			p.Cost[k] = small()
			price[k-n] = p.Cost[k] - multiplier[k]
		}
	}
	for j := range n {
		if p.Cost[j] = multiplier[j] - guide.ColumnDot(p.A, j, price); p.Q != nil {
			p.Cost[j] -= guide.ColumnDot(p.Q, j, value)
		}
	}
	return p, objective(p, value)
}

func TestPlantedOptima(t *testing.T) {
	for seed := range uint64(2000) {
		p, want := planted(rand.New(rand.NewPCG(seed, 0)))
		r := Run(t.Context(), p)
		got, tolerance := objective(p, r.Value), 1e-6*(1+math.Abs(want))
		for _, v := range r.Value {
			tolerance += 1e-14 * math.Abs(v) // an unbounded optimal set draws the point far out
		}
		if r.Verdict != guide.Optimal || !(math.Abs(got-want) < tolerance) {
			t.Errorf("seed %d: verdict %d and objective %g, want %g", seed, r.Verdict, got, want)
			continue
		}
		requireOptimal(t, p, r)
	}
}

func TestEachMethodReachesTheOptimum(t *testing.T) {
	for _, p := range []*guide.Problem{convexFit(50, math.Sqrt), landing(20, 5), heatedPlate(8), tangle(40, 20)} {
		want := objective(p, Run(t.Context(), p).Value)
		for _, method := range []kktMethod{fullMethod, rangeSpaceMethod} {
			f := newForm(p)
			r := f.follow(t.Context(), settings{plan: planners[method], proximalWeight: 1e-16, startScale: 1})
			if got := objective(p, f.restore(r.at).Value); r.verdict != guide.Optimal || math.Abs(got-want) > 1e-9*math.Abs(want) {
				t.Errorf("method %d: verdict %d and objective %g, want %g", method, r.verdict, got, want)
			}
		}
	}
}

func TestIllConditionedFamilies(t *testing.T) {
	for name, p := range map[string]*guide.Problem{
		"convex fit":   convexFit(10000, func(x float64) float64 { return math.Sin(6 * x) }),
		"landing":      landing(2000, 10),
		"heated plate": heatedPlate(40),
		"tangle":       tangle(600, 450),
		"moments":      moments(2000, 18),
	} {
		t.Run(name, func(t *testing.T) {
			r := Run(t.Context(), p)
			requireOptimal(t, p, r)
			if again := Run(t.Context(), p); !slices.Equal(again.Value, r.Value) {
				t.Error("a second run gave another point")
			}
		})
	}
}

func TestStatesTellTinySlacksFromActiveBounds(t *testing.T) {
	var d draft
	d.column(1e-6, 0, 5)
	d.column(-1, 0, 5)
	d.square(1, terms{d.column(-1e-5, 0, 5): 1})
	d.column(0, 2, 2)
	d.row(-inf, 20, terms{0: 1, 1: 1, 2: 1})
	want := []guide.State{guide.AtLower, guide.AtUpper, guide.Basic, guide.AtLower, guide.Basic}
	if got := Run(t.Context(), d.problem()).States; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestProblemsWithoutAnOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		complete func(*draft)
		want     guide.Verdict
	}{
		"row beyond the bounds": {func(d *draft) { d.row(-inf, -1, terms{0: 1, 1: 1}) }, guide.Infeasible},
		"contradictory twins":   {func(d *draft) { d.row(1, 1, terms{0: 1, 1: 1}); d.row(2, 2, terms{0: 1, 1: 1}) }, guide.Infeasible},
		"empty row":             {func(d *draft) { d.row(1, 2, nil) }, guide.Infeasible},
		"infeasible with a ray": {func(d *draft) { d.row(-inf, -1e-3, terms{1: 1}) }, guide.Infeasible},
		"linear ray":            {func(d *draft) { d.row(1, 1, terms{0: 1, 1: -1}) }, guide.Unbounded},
		"flat direction of Q":   {func(d *draft) { d.square(1, terms{0: 1, 1: -1}) }, guide.Unbounded},
	} {
		var d draft
		d.column(-1, 0, inf)
		d.column(0, 0, inf)
		c.complete(&d)
		if got := Run(t.Context(), d.problem()).Verdict; got != c.want {
			t.Errorf("%s: verdict %d, want %d", name, got, c.want)
		}
	}
}

func TestExtremeNumbersEndTheRun(t *testing.T) {
	extremes := []float64{inf, -inf, math.MaxFloat64, -1e300, 1e-300, 5e-324}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		p, _ := planted(random)
		for _, numbers := range [][]float64{p.A.Value, p.Cost} {
			if len(numbers) > 0 {
				numbers[random.IntN(len(numbers))] = extremes[random.IntN(len(extremes))]
			}
		}
		if r := Run(t.Context(), p); len(r.Value) != len(p.Cost) || len(r.States) != len(p.Cost) {
			t.Fatalf("seed %d: the result is incomplete", seed)
		}
	}
}

func TestStopsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := tangle(100, 50)
	if r := Run(ctx, p); r.Verdict != guide.Stalled || r.Iterations != 0 || len(r.Value) != len(p.Cost) {
		t.Errorf("verdict %d after %d iterations", r.Verdict, r.Iterations)
	}
}

func BenchmarkFamilies(b *testing.B) {
	for name, p := range map[string]*guide.Problem{
		"fit": convexFit(10000, math.Sqrt), "plate": heatedPlate(200), "tangle": tangle(5000, 2500), "small": tangle(100, 50),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Run(b.Context(), p)
			}
		})
	}
}
