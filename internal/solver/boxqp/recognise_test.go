package boxqp

import (
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The models sit on the edge of the class, or a hair to either side of it. The
// reference is certify's exact elimination of the comparison matrix.
func TestRecognitionIsExact(t *testing.T) {
	r, nudges := rand.New(rand.NewPCG(1, 1)), numbers(t, "0 1e-30 -1e-30 1e-9 -1e-9 -1/3")
	verdicts := map[bool]int{}
	for seed := range uint64(2000) {
		m := SmallBoxQP(9, seed)
		if m.Maximize || m.IsLinear() {
			continue
		}
		entry := &m.Quadratic[r.IntN(len(m.Quadratic))]
		entry.Value = entry.Value.Add(nudges[r.IntN(len(nudges))].Mul(entry.Value))
		comparison := &model.Model{Columns: m.Columns}
		for _, q := range m.Quadratic {
			if q.I != q.J {
				q.Value = q.Value.Abs().Neg()
			}
			comparison.Quadratic = append(comparison.Quadratic, q)
		}

		got := true
		for _, block := range shift(m).parts(allBut(len(m.Columns))) {
			d, err := block.recognise(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if got = got && d.Len() > 0; got {
				checkWitness(t, block.problem, d)
			}
		}
		if want := certify.CheckConvexity(t.Context(), comparison, nil) == nil; got != want {
			t.Fatalf("seed %d: recognised %v, want %v\n%s", seed, got, want, describe(m))
		}
		verdicts[got]++
	}
	if min(verdicts[true], verdicts[false]) < 100 {
		t.Errorf("the verdicts %v are one-sided", verdicts)
	}
}

// checkWitness checks d, and that its p meets (4.1) on a random set of variables.
func checkWitness(t *testing.T, p *problem, witness rational.Vector) {
	t.Helper()
	r := rand.New(rand.NewPCG(uint64(len(p.m.Index)), 2))
	d, step, chosen := vectors.Entries(witness), make([]rational.Number, p.size()), make([]bool, p.size())
	for i := range d {
		margin := p.diagonal[i].Mul(d[i]).Mul(rational.Int(2))
		index, values := p.m.Column(i)
		for k, j := range index {
			margin = margin.Sub(values[k].Abs().Mul(d[j]))
		}
		if d[i].Sign() <= 0 || margin.Sign() < 0 {
			t.Fatalf("d = %v fails in row %d", d, i)
		}
		step[i], chosen[i] = p.stepEntry(i, d), i > 0 && r.IntN(3) > 0
	}
	p = p.withCosts(step)
	x, err := p.stationary(t.Context(), chosen)
	if err != nil {
		t.Fatal(err)
	}
	for i := range d {
		if x.Num[i].Sign() > 0 || p.gradientSign(i, x) < 0 {
			t.Fatalf("p = %v is no n-step vector", step)
		}
	}
}

func TestSumAgreesWithPlainArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	draw := func() rational.Number {
		return rational.New((r.Int64()-1<<62)>>r.IntN(64), 1+r.Int64()>>(1+r.IntN(100)))
	}
	for range 500 {
		var total sum
		var want rational.Number
		for range 10 {
			x, y := draw(), draw()
			total.addMagnitude(&x)
			total.addProduct(x, y)
			want = want.Add(x.Abs()).Add(x.Mul(y))
		}
		if got := total.value(); !got.Equal(want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
