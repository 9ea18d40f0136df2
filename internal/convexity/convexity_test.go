package convexity_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A draft is the lower triangle of Q while it is being summed.
type draft struct {
	model.Model
	place map[[2]int]int
}

func newDraft(n int) *draft {
	d := &draft{place: map[[2]int]int{}}
	for j := range n {
		d.Columns = append(d.Columns, model.Column{Name: fmt.Sprint("x", j)})
	}
	return d
}

func (d *draft) add(i, j int, value rational.Number) {
	p, found := d.place[[2]int{i, j}]
	if !found {
		p, d.place[[2]int{i, j}] = len(d.Quadratic), len(d.Quadratic)
		d.Quadratic = append(d.Quadratic, model.QuadraticEntry{I: i, J: j})
	}
	d.Quadratic[p].Value = d.Quadratic[p].Value.Add(value)
}

// addSquare adds weight·vvᵀ, where v has the values at the columns, which may repeat.
func (d *draft) addSquare(weight rational.Number, columns []int, values []int64) {
	for a, i := range columns {
		for b, j := range columns {
			if i >= j {
				d.add(i, j, weight.Mul(rational.Int(values[a]*values[b])))
			}
		}
	}
}

func (d *draft) addRandomSquare(random *rand.Rand, weight rational.Number, length int) {
	columns, values := random.Perm(len(d.Columns))[:length], make([]int64, length)
	for p := range values {
		values[p] = random.Int64N(19) - 9
	}
	d.addSquare(weight, columns, values)
}

// cvxqp is the singular Hessian of the CVXQP family.
func cvxqp(n int) *model.Model {
	d := newDraft(n)
	for i := 1; i <= n; i++ {
		d.addSquare(rational.Int(int64(i)), []int{i - 1, (2*i - 1) % n, (3*i - 1) % n}, []int64{1, 1, 1})
	}
	return &d.Model
}

// denseComparison has random signs, and is dominant by the given surplus once
// column j is scaled by 1 + j mod spread.
func denseComparison(n, spread int, surplus int64) *model.Model {
	random := rand.New(rand.NewPCG(1, 1))
	m := &newDraft(n).Model
	sums := make([]int64, n)
	scale := func(j int) int64 { return int64(1 + j%spread) }
	for i := range n {
		for j := range i {
			value := random.Int64N(2e6) - 1e6
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: i, J: j, Value: rational.New(value, 1e6)})
			sums[i] += max(value, -value) * scale(j)
			sums[j] += max(value, -value) * scale(i)
		}
	}
	for j, sum := range sums {
		m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: j, J: j, Value: rational.New(sum+surplus, 1e6*scale(j))})
	}
	return m
}

// lowRank is a dense sum of few squares, as a covariance matrix from few samples is.
func lowRank(n, rank int) *model.Model {
	random, d := rand.New(rand.NewPCG(2, 2)), newDraft(n)
	for range rank {
		d.addRandomSquare(random, rational.New(1, 1000), n)
	}
	return &d.Model
}

func nearlySingular(n int, leastEigenvalue string) *model.Model {
	m := lowRank(n, n/2)
	for p, q := range m.Quadratic {
		if q.I == q.J {
			m.Quadratic[p].Value = q.Value.Add(rational.MustParse(leastEigenvalue))
		}
	}
	return m
}

func hilbert(n int) *model.Model {
	d := newDraft(n)
	for i := range n {
		for j := range i + 1 {
			d.add(i, j, rational.New(1, int64(i+j+1)))
		}
	}
	return &d.Model
}

// prove checks whichever outcome Prove gives, and names it.
func prove(t testing.TB, m *model.Model) string {
	t.Helper()
	witness, err := convexity.Prove(t.Context(), m)
	if refusal, ok := errors.AsType[*convexity.Error](err); ok {
		var sum rational.Number
		for _, q := range m.Quadratic {
			term := q.Value.Mul(refusal.Direction.At(q.I)).Mul(refusal.Direction.At(q.J))
			if sum = sum.Add(term); q.I != q.J {
				sum = sum.Add(term)
			}
		}
		if sum.IsZero() || (sum.Sign() > 0) != m.Maximize {
			t.Fatalf("the curvature along the direction is %v", sum)
		}
		return "refused"
	}
	if err == nil {
		err = certify.CheckConvexity(t.Context(), m, witness)
	}
	switch {
	case err != nil:
		t.Fatal(err)
	case witness == nil:
		return "none"
	case len(witness.Kernel) > 0:
		return "kernel"
	case len(witness.Factor) > 0:
		return "factor"
	}
	return "scale"
}

func TestEachKindOfWitness(t *testing.T) {
	for name, tc := range map[string]struct {
		model *model.Model
		want  string
	}{
		"dominant":             {denseComparison(60, 1, 1), "none"},
		"barely dominant":      {denseComparison(60, 1, 0), "none"},
		"not quite dominant":   {denseComparison(60, 1, -1), "factor"},
		"comparison":           {denseComparison(60, 7, 1000), "scale"},
		"singular comparison":  {denseComparison(60, 7, 0), "scale"},
		"full rank":            {lowRank(40, 60), "factor"},
		"low rank":             {lowRank(40, 5), "kernel"},
		"cvxqp":                {cvxqp(1000), "kernel"},
		"ill conditioned":      {hilbert(30), "factor"},
		"beyond any precision": {nearlySingular(12, "1e-2000"), "none"},
		"barely indefinite":    {nearlySingular(40, "-1e-25"), "refused"},
	} {
		if got := prove(t, tc.model); got != tc.want {
			t.Errorf("%s: the witness is %s, want %s", name, got, tc.want)
		}
	}
}

func TestOnlyTheSlowRoutesAreFallbacks(t *testing.T) {
	for name, tc := range map[string]struct {
		model *model.Model
		want  []fallback.Reason
	}{
		"low rank":             {lowRank(40, 5), nil},
		"ill conditioned":      {hilbert(30), []fallback.Reason{fallback.ConvexityFixedPoint}},
		"beyond any precision": {nearlySingular(12, "1e-2000"), []fallback.Reason{fallback.ConvexityElimination, fallback.ConvexityFixedPoint}},
	} {
		ctx, list := fallback.Record(t.Context())
		if _, err := convexity.Prove(ctx, tc.model); err != nil || !slices.Equal(list.Reasons(), tc.want) {
			t.Errorf("%s: got %v and the error %v, want %v", name, list.Reasons(), err, tc.want)
		}
	}
}

func TestRandomSumsOfSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	outcomes := map[string]int{}
	for trial := range 600 {
		n := 1 + random.IntN(24)
		d := newDraft(n)
		d.Maximize = trial%2 == 0
		unit := rational.MustParse([]string{"1", "1", "1/7", "1e-12", "1e25", "1e400", "1e-400"}[random.IntN(7)])
		if d.Maximize {
			unit = unit.Neg()
		}
		for range random.IntN(2 * n) {
			d.addRandomSquare(random, unit, 1+random.IntN(min(n, 5)))
		}
		convex := trial%3 != 0
		if !convex {
			d.addRandomSquare(random, unit.Mul(rational.MustParse(fmt.Sprint("-1e-", random.IntN(25)))), 1+random.IntN(min(n, 3)))
		}
		outcome := prove(t, &d.Model)
		if outcomes[outcome]++; convex && outcome == "refused" {
			t.Fatalf("trial %d: a sum of squares was refused", trial)
		}
	}
	if min(outcomes["none"], outcomes["factor"], outcomes["kernel"], outcomes["refused"]) < 30 {
		t.Errorf("the trials are one-sided: %v", outcomes)
	}
}

func TestDirectionsAreSimple(t *testing.T) {
	d := newDraft(3)
	d.addSquare(rational.New(1, 1000), []int{1, 2}, []int64{1001, 997})
	d.add(2, 1, rational.Int(5))
	_, err := convexity.Prove(t.Context(), &d.Model)
	refusal, _ := errors.AsType[*convexity.Error](err)
	if want := rational.VectorOf([]rational.Number{{}, rational.Int(-1), rational.Int(1)}); !refusal.Direction.Equal(want) {
		t.Errorf("the direction is %v", refusal.Direction)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := convexity.Prove(ctx, cvxqp(100)); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

func corpus(t testing.TB, each func(name string, m *model.Model)) {
	for _, c := range testutil.Corpus(t) {
		if name, isQP := strings.CutPrefix(c.Name, "maros/"); isQP && c.Nonzeros < 30_000 {
			m, err := modelfile.ReadFile(c.Path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			each(name, m)
		}
	}
}

func TestCorpus(t *testing.T) {
	corpus(t, func(name string, m *model.Model) {
		if outcome := prove(t, m); (outcome == "refused") != (name == "VALUES") {
			t.Errorf("%s: %s", name, outcome)
		}
	})
}

func benchmark(b *testing.B, name string, build func() *model.Model) {
	b.Run(name, func(b *testing.B) {
		m := build()
		var witness *certify.Convexity
		var err error
		b.Run("prove", func(b *testing.B) {
			for b.Loop() {
				witness, err = convexity.Prove(b.Context(), m)
			}
		})
		if err != nil {
			return
		}
		b.Run("check", func(b *testing.B) {
			for b.Loop() {
				if err := certify.CheckConvexity(b.Context(), m, witness); err != nil {
					b.Fatal(err)
				}
			}
		})
	})
}

func BenchmarkCorpus(b *testing.B) {
	corpus(b, func(name string, m *model.Model) { benchmark(b, name, func() *model.Model { return m }) })
}

func BenchmarkLarge(b *testing.B) {
	benchmark(b, "cvxqp-10000", func() *model.Model { return cvxqp(10_000) })
	benchmark(b, "dominant-2000", func() *model.Model { return denseComparison(2000, 1, 1e6) })
	benchmark(b, "comparison-2000", func() *model.Model { return denseComparison(2000, 7, 1e6) })
	benchmark(b, "singular-comparison-2000", func() *model.Model { return denseComparison(2000, 7, 0) })
	benchmark(b, "barely-indefinite-300", func() *model.Model { return nearlySingular(300, "-1e-17") })
	benchmark(b, "rank-50-of-300", func() *model.Model { return lowRank(300, 50) })
}

func TestAFactorThatDoesNotFitIsNotMade(t *testing.T) {
	ctx, stop := machine.WithLimit(t.Context(), 1<<20)
	defer stop()
	witness, err := convexity.Prove(ctx, cvxqp(2000))
	if witness != nil || err == nil || !strings.Contains(err.Error(), "memory limit") {
		t.Errorf("got the error %v, want one that names the memory limit", err)
	}
}
