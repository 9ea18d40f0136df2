package face

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func vectorOf(values ...int64) rational.Vector {
	numbers := make([]rational.Number, len(values))
	for k, v := range values {
		numbers[k] = rational.Int(v)
	}
	return rational.VectorOf(numbers)
}

// The check looks at only a part of the LP, and must not miss what lies beside it.
func TestCheckRejectsFalseSolutions(t *testing.T) {
	// The entries are x, y ≥ 0, x - y ≤ 1 and x + y ≤ 3, so x reaches 2.
	a := sparse.Collect(2, 2, func(add func(i, j int, v rational.Number)) {
		add(0, 0, rational.Int(1))
		add(0, 1, rational.Int(-1))
		add(1, 0, rational.Int(1))
		add(1, 1, rational.Int(1))
	})
	nonNegative := Up.halfLine()
	p := newPolyhedron(a, []model.Bounds{nonNegative, nonNegative, model.AtMost(rational.Int(1)), model.AtMost(rational.Int(3))})
	lp := farthest(0, Up)
	reach := func(v int64) model.Bound { return model.Bound{Value: rational.Int(v), Finite: true} }
	best, err := p.maximize(t.Context(), lp)
	if err != nil || !best.reach.Value.Equal(rational.Int(2)) {
		t.Fatalf("x reaches %v, %v", best.reach, err)
	}
	firstRow, secondRow := sparseVector{[]int{0}, vectorOf(-1)}, sparseVector{[]int{1}, vectorOf(-1)}
	for name, s := range map[string]solution{
		"the origin":                 {reach(0), sparseVector{}, sparseVector{}},
		"y could still help":         {reach(1), sparseVector{[]int{0, 2, 3}, vectorOf(1, 1, 1)}, firstRow},
		"the first row is left out":  {reach(3), sparseVector{[]int{0, 3}, vectorOf(3, 3)}, secondRow},
		"a ray that leaves out rows": {model.Bound{}, sparseVector{[]int{0}, vectorOf(1)}, sparseVector{}},
		"an empty ray":               {},
	} {
		_, err := p.check(t.Context(), lp, s)
		_, isRejected := errors.AsType[*certify.Rejection](err)
		if !isRejected {
			t.Errorf("%s is not rejected", name)
		}
	}
}

func randomPolyhedron(random *rand.Rand) *polyhedron {
	n, m := 1+random.IntN(10), random.IntN(10)
	a := sparse.New[rational.Number](m, n, 0)
	for range n {
		for i := range m {
			if random.IntN(3) == 0 {
				a.Add(i, rational.New(2*random.Int64N(4)-3, 2))
			}
		}
		a.EndColumn()
	}
	bounds := make([]model.Bounds, n+m)
	for k := range bounds {
		bounds[k].Lower = model.Bound{Value: rational.Int(-random.Int64N(2)), Finite: random.IntN(4) > 0}
		bounds[k].Upper = model.Bound{Value: rational.Int(random.Int64N(3)), Finite: random.IntN(3) > 0}
	}
	return newPolyhedron(a, bounds)
}

// No reduction may change a reach, and on such easy data few guesses may need the general solver.
func TestSpansAgreeWithWholeLPs(t *testing.T) {
	ctx, asked, wrongGuesses := t.Context(), 0, 0
	for seed := range uint64(60) {
		p := randomPolyhedron(rand.New(rand.NewPCG(seed, 1)))
		spans := newSpans(p.a, p.bounds)
		if err := spans.Shrink(ctx); err != nil {
			t.Fatal(err)
		}
		for side := range 2 * len(p.bounds) {
			k, d := side/2, [...]Direction{Down, Up}[side%2]
			lp := farthest(k, d)
			outline := p.guess(ctx, lp)
			quick, err := p.solveOutline(ctx, lp, outline)
			asked++
			if err == nil {
				_, err = p.check(ctx, lp, quick)
			}
			if err != nil {
				wrongGuesses++
			}
			want, wholeErr := p.solveWhole(ctx, lp, outline)
			got, err := spans.reach(ctx, k, d)
			if err := errors.Join(err, wholeErr); err != nil {
				t.Fatal(err)
			}
			if got.Finite != want.reach.Finite || !got.Value.Equal(want.reach.Value) {
				t.Errorf("seed %d: entry %d reaches %v in direction %d, not %v", seed, k, want.reach, d, got)
			}
		}
	}
	if wrongGuesses > asked/100 {
		t.Errorf("%d of %d guesses were wrong", wrongGuesses, asked)
	}
}
