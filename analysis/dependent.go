package analysis

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Each combination costs a solve of the whole system, and a tall model has one
// for nearly every row. So [Inspect] works out only so many in each list.
const (
	summaryCombinations = 30      // at least as many as a summary prints
	combinationWork     = 1 << 20 // and more while they pass over no more entries than this, which takes a moment
)

func affordableCombinations(m *model.Model) int {
	entries := 1 + len(m.Rows)
	for _, column := range m.Columns {
		entries += 1 + len(column.Entries)
	}
	return max(summaryCombinations, combinationWork/entries)
}

// Dependence lists rows without which the others are linearly independent. It
// rests on a rank modulo a random prime, and is not certified.
type Dependence struct {
	Rank int // of A

	// Equations are combinations of other equations. Others need an inequality
	// or a free row on one side or the other.
	Equations, Others []Combination
}

// A Combination says that the coefficients of Row are exactly those of Rows,
// times Weights. Row is empty if there are none, unless they are Omitted.
type Combination struct {
	Row     int
	Rows    []int
	Weights rational.Vector

	// Omitted says that Rows and Weights have not been worked out. [Inspect]
	// omits all but the first of a large model, and [FindDependence] none.
	Omitted bool

	// Contradicts says that all are equations, and their right-hand sides do
	// not combine in the same way.
	Contradicts bool
}

// FindDependence returns the dependent rows of m with all their combinations.
// That takes a solve of a linear system for each.
func FindDependence(ctx context.Context, m *model.Model) (*Dependence, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	d, err := dependence(ctx, m, optimum.FromModel(m), math.MaxInt)
	return d, causeOf(ctx, err)
}

// dependence works out at most so many combinations in each list.
func dependence(ctx context.Context, m *model.Model, p *optimum.Problem, most int) (*Dependence, error) {
	d := new(Dependence)
	equations := sparse.Where(len(m.Rows), func(i int) bool { return m.Rows[i].IsFixed() })
	var err error
	if d.Equations, err = combinations(ctx, p.A, equations, most); err != nil {
		return nil, err
	}
	listed := make([]bool, len(m.Rows))
	for _, c := range d.Equations {
		listed[c.Row] = true
	}
	isKept := func(i int) bool { return !listed[i] }
	if len(d.Equations) > 0 {
		basis := sparse.Where(len(m.Rows), func(i int) bool { return m.Rows[i].IsFixed() && isKept(i) })
		if err := markContradictions(ctx, m, p, basis, d.Equations); err != nil {
			return nil, err
		}
	}
	if len(equations) < len(m.Rows) {
		if d.Others, err = combinations(ctx, p.A, sparse.Where(len(m.Rows), isKept), most); err != nil {
			return nil, err
		}
	}
	d.Rank = len(m.Rows) - len(d.Equations) - len(d.Others)
	return d, nil
}

// combinations finds a basis among some rows of a, and expresses the first of the rest in it.
func combinations(ctx context.Context, a *padic.Sparse, rows []int, most int) ([]Combination, error) {
	var found []Combination
	err := padic.WithKernel(ctx, a.Select(rows, sparse.All(a.Columns())), func(k *padic.Kernel) error {
		found = make([]Combination, len(k.Free))
		for t, u := range k.Free {
			if t >= most {
				found[t] = Combination{Row: rows[u], Omitted: true}
				continue
			}
			v, err := k.Vector(ctx, u)
			if err != nil {
				return err
			}
			others := sparse.Where(v.Len(), func(i int) bool { return i != u && v.Num[i].Sign() != 0 })
			found[t] = Combination{Row: rows[u], Rows: sparse.Gather(rows, others), Weights: vectors.Gather(v, others)}
		}
		return nil
	})
	return found, err
}

// markContradictions solves the independent equations once. An equation that
// depends on them holds at all their solutions or at none.
func markContradictions(
	ctx context.Context, m *model.Model, p *optimum.Problem, independent []int, dependent []Combination,
) error {
	factors, err := padic.Factor(ctx, p.A.SelectRows(independent, sparse.All(len(m.Columns))))
	if err != nil {
		return err
	}
	if factors.Rank() < len(independent) {
		return markContradictions(padic.WithFreshPrime(ctx), m, p, independent, dependent)
	}
	sides := sparse.Mapped(independent, func(i int) rational.Number { return m.Rows[i].Lower.Value })
	x, err := factors.Solve(ctx, rational.VectorOf(sides))
	if err != nil {
		return err
	}
	activities := p.Activities(x)
	for t, c := range dependent {
		dependent[t].Contradicts = !face.IsTight(activities, c.Row, m.Rows[c.Row].Lower)
	}
	return nil
}
