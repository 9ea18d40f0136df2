package birkhoff_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// randomMatrix has few distinct values in most draws, so ties and reducible supports are common.
func randomMatrix(random *rand.Rand, n int) [][]rational.Number {
	values, den := []int64{2, 3, 5, 10_000}[random.IntN(4)], []int64{1, 2, 7, 10_000}[random.IntN(4)]
	rows := make([][]rational.Number, n)
	for i := range rows {
		for range n {
			rows[i] = append(rows[i], rational.New(random.Int64N(values)-1, den))
		}
	}
	return rows
}

func TestAgreesWithTheGeneralSolver(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 3000 {
		n := 1 + trial%5
		rows := randomMatrix(random, n)
		p, err := birkhoff.Project(t.Context(), rows, 0)
		if err != nil {
			t.Fatalf("%v: %v", rows, err)
		}
		general, err := uso.Solve(t.Context(), p.Model, uso.Options{Prove: certify.Answer})
		if err != nil {
			t.Fatalf("%v: %v", rows, err)
		}
		if err := p.CheckDecomposition(p.Decompose()); err != nil {
			t.Fatalf("%v: %v", rows, err)
		}
		var distance rational.Number
		for k := range n * n {
			difference := general.X.At(k).Sub(rows[k/n][k%n])
			distance = distance.Add(difference.Mul(difference))
		}
		if !p.X.Equal(general.X) || !p.SquaredDistance.Equal(distance) {
			t.Fatalf("%v: the squared distance is %v, want %v", rows, p.SquaredDistance, distance)
		}
	}
}

func TestEveryLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 90 {
		level := certify.Answer + certify.Level(trial%3)
		p, err := birkhoff.Project(t.Context(), randomMatrix(random, 1+trial%7), level)
		if err == nil {
			err = certify.Check(t.Context(), p.Model, p.Certificate)
		}
		if err != nil || p.Certificate.Proves < level {
			t.Fatalf("trial %d at %s: %v", trial, level, err)
		}
	}
}

func TestOnlyTrueDecompositionsPass(t *testing.T) {
	half := rational.New(1, 2)
	p, err := birkhoff.Project(t.Context(), [][]rational.Number{{half, half}, {half, half}}, 0)
	if err != nil {
		t.Fatal(err)
	}
	type parts map[string][]int
	same, swapped := []int{0, 1}, []int{1, 0}
	for i, tc := range []struct {
		isTrue bool
		parts  parts
	}{
		{true, parts{"1/2": same, "0.5": swapped}},
		{true, parts{"1/2": same, "1/7": swapped, "5/14": swapped}},
		{false, parts{"1/2": same}},
		{false, parts{"1/3": same, "2/3": swapped}},
		{false, parts{"1/2": same, "1": swapped, "-1/2": swapped}},
		{false, parts{"1/2": {0, 0}, "0.5": {1, 1}}},
		{false, parts{"1/2": same, "0.5": swapped, "1": {}}},
		{false, parts{"1": {0, 2}}},
	} {
		err := p.CheckDecomposition(func(yield func(rational.Number, []int) bool) {
			for weight, permutation := range tc.parts {
				if !yield(rational.MustParse(weight), permutation) {
					return
				}
			}
		})
		if (err == nil) != tc.isTrue {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestOnlySquaresAreProjected(t *testing.T) {
	for _, rows := range [][][]rational.Number{nil, {{}}, {{{}, {}}, {{}}}} {
		if _, err := birkhoff.Project(t.Context(), rows, 0); !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%v: %v", rows, err)
		}
	}
}

func TestAnUnknownLevelIsRefused(t *testing.T) {
	for _, level := range []certify.Level{-1, certify.Sink + 1} {
		if p, err := birkhoff.Project(t.Context(), [][]rational.Number{{{}}}, level); p != nil || err == nil {
			t.Errorf("level %d gives %v, %v", level, p, err)
		}
	}
}

func TestTheZeroProjectionHasNoParts(t *testing.T) {
	for weight := range new(birkhoff.Projection).Decompose() {
		t.Errorf("got the weight %v", weight)
	}
}

func TestAModelThatCannotFitIsNotBuilt(t *testing.T) {
	const n = 1000
	rows := slices.Repeat([][]rational.Number{make([]rational.Number, n)}, n)
	ctx, release := machine.WithLimit(t.Context(), 300<<20)
	defer release()
	nearest, err := birkhoff.Find(ctx, rows)
	if err != nil || !nearest.Row(n-1).At(0).Equal(rational.New(1, n)) {
		t.Fatalf("the zero matrix is not projected on the uniform one: %v", err)
	}
	if _, err := nearest.Certify(ctx, certify.Answer); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the memory limit", err)
	}
}
