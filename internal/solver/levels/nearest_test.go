package levels

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso/internal/guide/strategy"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A builder makes a problem around one point, so that it is not empty.
type builder struct {
	*rand.Rand
	point  []rational.Number
	forms  [][]rational.Number
	shift  []rational.Number
	bounds []model.Bounds
}

func (b *builder) number() rational.Number { return rational.New(b.Int64N(9)-4, 1+b.Int64N(3)) }

func (b *builder) around(value rational.Number) model.Bounds {
	lower, upper := value.Sub(rational.Int(b.Int64N(2))), value.Add(rational.Int(b.Int64N(2)))
	choices := []model.Bounds{
		model.AtLeast(lower), model.AtMost(upper), model.Between(lower, upper), model.Exactly(value),
	}
	return choices[b.IntN(len(choices))]
}

// addForms adds one form and its images under each turn of the variables by a block.
func (b *builder) addForms(form []rational.Number, block int) {
	shift := b.number()
	value := shift
	for j, a := range form {
		value = value.Add(a.Mul(b.point[j]))
	}
	bounds := b.around(value)
	for turn := 0; turn < len(form); turn += block {
		b.forms = append(b.forms, slices.Concat(form[turn:], form[:turn]))
		b.shift, b.bounds = append(b.shift, shift), append(b.bounds, bounds)
	}
}

// randomProblem has short forms, some of them multiples of others, in so many alike blocks.
func randomProblem(r *rand.Rand, blocks int) *problem {
	b, block := &builder{Rand: r}, 2+r.IntN(8)
	for range block {
		b.point = append(b.point, b.number())
		bounds := model.Bounds{}
		if r.IntN(2) == 0 {
			bounds = b.around(b.point[len(b.point)-1])
		}
		b.bounds = append(b.bounds, bounds)
	}
	b.point, b.bounds = slices.Repeat(b.point, blocks), slices.Repeat(b.bounds, blocks)
	n := len(b.point)
	for range 1 + r.IntN(block) {
		form := make([]rational.Number, n)
		for range 1 + r.IntN(4) {
			form[r.IntN(n)] = b.number()
		}
		for range 1 + r.IntN(3) {
			factor := b.number()
			b.addForms(form, block)
			for j := range form {
				form[j] = form[j].Mul(factor)
			}
		}
	}
	forms := sparse.Collect(n, len(b.forms), func(add func(j, i int, a rational.Number)) {
		for i, form := range b.forms {
			for _, j := range sparse.Where(n, func(j int) bool { return !form[j].IsZero() }) {
				add(j, i, form[j])
			}
		}
	})
	return distanceOver(polyhedron{Forms: forms, Shift: rational.VectorOf(b.shift), Bounds: b.bounds})
}

func TestReductionsKeepTheNearestPoint(t *testing.T) {
	const cases = 600
	for name, reduce := range map[string][]func(*problem) *reduction{
		"merge":            {(*problem).merge},
		"fold":             {(*problem).fold},
		"merge, then fold": {(*problem).merge, (*problem).fold},
		"fold, then merge": {(*problem).fold, (*problem).merge},
	} {
		r, applied := rand.New(rand.NewPCG(1, 2)), 0
		for seed := range cases {
			p := randomProblem(r, 1+seed%3)
			var steps []*reduction
			smaller := p
			for _, step := range reduce {
				if next := step(smaller); next != nil {
					steps, smaller = append(steps, next), next.problem
				}
			}
			got, want := solved(t, smaller), solved(t, p)
			for _, step := range slices.Backward(steps) {
				got = step.restore(got)
			}
			if !got.Equal(want) {
				t.Fatalf("%s, case %d: got %v, want %v", name, seed, got, want)
			}
			if len(steps) == len(reduce) {
				applied++
			}
		}
		if applied < cases/4 {
			t.Errorf("%s applies to only %d cases", name, applied)
		}
	}
}

func solved(t *testing.T, p *problem) rational.Vector {
	t.Helper()
	x, err := p.solveAsItIs(t.Context(), strategy.Guide{})
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func TestALargeSimplexFoldsToOneVariable(t *testing.T) {
	const n = 2 * worthReducing
	forms := sparse.New[rational.Number](n, 1, n)
	for j := range n {
		forms.Add(j, rational.Int(1))
	}
	forms.EndColumn()
	bounds := append(slices.Repeat([]model.Bounds{model.AtLeast(rational.Int(0))}, n), model.Exactly(rational.Int(1)))
	p := polyhedron{Forms: forms, Shift: rational.NewVector(1), Bounds: bounds}
	if folded := distanceOver(p).fold(); folded == nil || folded.Forms.Rows != 1 {
		t.Error("it does not fold to one variable")
	}
	x, err := nearestPoint(t.Context(), p, strategy.Guide{})
	if err != nil || !x.Equal(rational.VectorOf(slices.Repeat([]rational.Number{rational.New(1, n)}, n))) {
		t.Errorf("got %v, %v; want the centre", x, err)
	}
}

func TestMergingAChainKeepsItsNumbersShort(t *testing.T) {
	const n = 600 // each variable is the one before with interest, plus 1
	forms := sparse.New[rational.Number](n, n-1, 2*n)
	for j := range n - 1 {
		forms.Add(j, rational.New(-10001-int64(j), 10000))
		forms.Add(j+1, rational.Int(1))
		forms.EndColumn()
	}
	bounds := slices.Repeat([]model.Bounds{model.AtLeast(rational.Int(0))}, n)
	bounds = append(bounds, slices.Repeat([]model.Bounds{model.Exactly(rational.Int(1))}, n-1)...)
	p := distanceOver(polyhedron{Forms: forms, Shift: rational.NewVector(n - 1), Bounds: bounds})
	for r := p.merge(); r != nil; r = r.merge() {
		if slices.ContainsFunc(slices.Concat(r.weight, r.cost, r.Forms.Value), isLong) {
			t.Fatalf("%d variables are left, with long numbers", r.Forms.Rows)
		}
	}
}
