package guidetest

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// tolerance is far above the rounding errors of the small problems that tests use, and far below their data.
const tolerance = 1e-8

// A vertex is the basis of an LP, worked out from first principles in dense arithmetic.
type vertex struct {
	*guide.Problem
	tableau           map[int][]float64 // the rows of B⁻¹[A -I], by basic entry
	value, multiplier []float64
}

func newVertex(p *guide.Problem, basis guide.Basis) (*vertex, error) {
	rows, err := tableau(p, basis)
	if err != nil {
		return nil, err
	}
	v := &vertex{p, rows, make([]float64, len(basis)), slices.Clone(p.Cost)}
	for k, state := range basis {
		v.value[k] = [...]float64{guide.AtLower: p.Lower[k], guide.AtUpper: p.Upper[k], guide.AtZero: 0}[state]
		if !finite(v.value[k]) || state == guide.AtZero && (finite(p.Lower[k]) || finite(p.Upper[k])) {
			return nil, fmt.Errorf("entry %d cannot be in state %d", k, state)
		}
	}
	for b, row := range rows {
		for k, alpha := range row {
			v.multiplier[k] -= p.Cost[b] * alpha
			if basis[k] != guide.Basic {
				v.value[b] -= alpha * v.value[k]
			}
		}
	}
	return v, nil
}

func tableau(p *guide.Problem, basis guide.Basis) (map[int][]float64, error) {
	m, n := p.A.Rows, p.A.Columns()
	basic := sparse.Where(len(basis), func(k int) bool { return basis[k] == guide.Basic })
	if len(basic) != m {
		return nil, fmt.Errorf("%d entries are basic, want %d", len(basic), m)
	}
	rows := map[int][]float64{}
	if m == 0 {
		return rows, nil
	}
	all, square := mat.NewDense(m, len(basis), nil), mat.NewDense(m, m, nil)
	for j := range n {
		index, values := p.A.Column(j)
		for e, i := range index {
			all.Set(int(i), j, values[e])
		}
	}
	for i := range m {
		all.Set(i, n+i, -1)
	}
	for position, k := range basic {
		square.SetCol(position, mat.Col(nil, k, all))
	}
	if all.Solve(square, all) != nil {
		return nil, errors.New("the basis is singular")
	}
	for position, k := range basic {
		rows[k] = all.RawRowView(position)
	}
	return rows, nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (v *vertex) canMove(k int, change float64) bool {
	return change > tolerance && v.value[k] < v.Upper[k] || change < -tolerance && v.value[k] > v.Lower[k]
}

func (v *vertex) violation(k int) float64 {
	return v.value[k] - min(max(v.value[k], v.Lower[k]), v.Upper[k])
}

func (v *vertex) showsOptimal() error {
	for k, value := range v.value {
		if math.Abs(v.violation(k)) > tolerance || v.canMove(k, -v.multiplier[k]) {
			return fmt.Errorf("entry %d has value %g and multiplier %g", k, value, v.multiplier[k])
		}
	}
	return nil
}

func (v *vertex) showsInfeasible(witness int) error {
	if math.Abs(v.violation(witness)) < tolerance {
		return fmt.Errorf("witness %d is feasible", witness)
	}
	for k, alpha := range v.tableau[witness] {
		if k != witness && v.canMove(k, alpha*math.Copysign(1, v.violation(witness))) {
			return fmt.Errorf("entry %d can help witness %d", k, witness)
		}
	}
	return nil
}

func (v *vertex) showsUnbounded(witness int) error {
	sign := -math.Copysign(1, v.multiplier[witness])
	blocked := func(k int, rate float64) bool {
		return rate > tolerance && finite(v.Upper[k]) || rate < -tolerance && finite(v.Lower[k])
	}
	if math.Abs(v.multiplier[witness]) < tolerance || blocked(witness, sign) {
		return fmt.Errorf("witness %d does not improve without end", witness)
	}
	for b, row := range v.tableau {
		if blocked(b, -sign*row[witness]) {
			return fmt.Errorf("entry %d stops witness %d", b, witness)
		}
	}
	return nil
}

// Optimal reports whether a list of states is an optimal basis of an LP, and returns its multipliers.
func Optimal(p *guide.Problem, basis guide.Basis) (multiplier []float64, ok bool) {
	v, err := newVertex(p, basis)
	if err != nil {
		return nil, false
	}
	return v.multiplier, v.showsOptimal() == nil
}

// CheckBasis ends the test unless the states are a non-singular basis of an LP.
func CheckBasis(t testing.TB, p *guide.Problem, basis guide.Basis) {
	t.Helper()
	if _, err := tableau(p, basis); err != nil {
		t.Fatal(err)
	}
}

// Check ends the test unless the basis of a guess for an LP shows its verdict.
func Check(t testing.TB, p *guide.Problem, g guide.Guess) {
	t.Helper()
	v, err := newVertex(p, g.Basis)
	switch {
	case err != nil:
	case g.Verdict == guide.Optimal:
		err = v.showsOptimal()
	case g.Verdict == guide.Infeasible:
		err = v.showsInfeasible(g.Witness)
	case g.Verdict == guide.Unbounded:
		err = v.showsUnbounded(g.Witness)
	default:
		err = errors.New("the solve stalled")
	}
	if err != nil {
		t.Fatal(err)
	}
}
