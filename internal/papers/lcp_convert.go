package papers

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// ErrNotSymmetric says that a problem is that of no model.
var ErrNotSymmetric = errors.New("the matrix M is not symmetric, so no LP or QP states this LCP; " +
	"cube show, find and compare take it as it is")

// quadraticModel returns "minimise qᵀx + ½xᵀMx for x ≥ 0", whose optimum solves a symmetric p.
func (p *LCP) quadraticModel() *model.Model {
	m := p.variables()
	for i, row := range p.M {
		m.Columns[i].Cost = p.Q[i]
		for j := i; j < len(row); j++ {
			if !row[j].IsZero() {
				m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: i, J: j, Value: row[j]})
			}
		}
	}
	return m
}

// LP returns, for a symmetric p, a model "Ax = b, x ≥ 0" with AᵀA = M and
// Aᵀb = −q. It has the cube of p's QP, and the x₀ of its sink solves p. It is
// infeasible unless q + Mx₀ = 0.
//
// The Cholesky factor would be such an A, but is irrational. So each pivot of
// M = L·D·Lᵀ is written as a sum of rational squares s², and each s gives a row
// s·Lᵀ of its own.
func (p *LCP) LP(ctx context.Context) (*model.Model, error) {
	m, n, bordered := p.variables(), len(p.Q), gradient(p.quadraticModel())
	for k := range n {
		// Row k of [D·Lᵀ, L⁻¹q] is that of [M q] with the earlier variables solved for.
		reduced, err := schurComplement(ctx, bordered, sparse.All(k), []int{k})
		if err != nil {
			return nil, err
		}
		row := reduced[0]
		for _, s := range squareRoots(row[k]) {
			scale, i := s.Quo(row[k]), len(m.Rows)
			b := scale.Mul(row[n]).Neg()
			m.Rows = append(m.Rows, model.Row{Name: "r" + strconv.Itoa(i+1), Bounds: model.Exactly(b)})
			for j := k; j < n; j++ {
				if !row[j].IsZero() {
					m.Columns[j].Entries = append(m.Columns[j].Entries, model.Entry{Row: i, Value: scale.Mul(row[j])})
				}
			}
		}
	}
	return m, nil
}

// schurComplement returns the kept rows of [M q], each less the combination of
// the pivot rows that makes it zero in the pivot columns.
func schurComplement(ctx context.Context, bordered [][]rational.Number, pivots, kept []int,
) ([][]rational.Number, error) {
	block := submatrix(bordered, pivots).Transpose()
	pivotRows := tabulate(len(bordered)+1, len(pivots), func(j, k int) rational.Number {
		return bordered[pivots[k]][j]
	})
	reduced := make([][]rational.Number, len(kept))
	for k, i := range kept {
		weights, err := block.Solve(ctx, rational.VectorOf(sparse.Gather(bordered[i], pivots)))
		if err != nil {
			return nil, err
		}
		combination, err := pivotRows.Apply(weights)
		if err != nil {
			return nil, err
		}
		for j, entry := range bordered[i] {
			reduced[k] = append(reduced[k], entry.Sub(combination.At(j)))
		}
	}
	return reduced, nil
}

// squareRoots returns numbers whose squares add up to x > 0. Each greedy step
// halves the length of what is left.
func squareRoots(x rational.Number) []rational.Number {
	var roots []rational.Number
	den := x.Den(new(big.Int))
	rest := x.Num(new(big.Int))
	rest.Mul(rest, den)
	for rest.Sign() > 0 {
		root := new(big.Int).Sqrt(rest)
		roots = append(roots, rational.FromFraction(root, den))
		rest.Sub(rest, root.Mul(root, root))
	}
	return roots
}

func (p *LCP) variables() *model.Model {
	m, bounds := &model.Model{Name: "lcp"}, model.AtLeast(rational.Number{})
	for j := range p.Q {
		m.Columns = append(m.Columns, model.Column{Name: "x" + strconv.Itoa(j+1), Bounds: bounds})
	}
	return m
}

// LCPOf returns the problem whose cube is that of the convex model m at the
// given ε > 0. Its variables are the slacks of the cube's directions. On
// standard form, M = AᵀA + εQ + ε²I and q = εc − Aᵀb.
func LCPOf(ctx context.Context, m *model.Model, epsilon rational.Number) (*LCP, error) {
	box, err := RegularizedModel(m, epsilon)
	if err != nil {
		return nil, err
	}
	if len(box.Columns) > maxLCPSize {
		return nil, fmt.Errorf("the model has %d columns and inequality rows, and an LCP takes at most %d",
			len(box.Columns), maxLCPSize)
	}
	rows := gradient(box)
	var kept, free []int
	for j, column := range box.Columns {
		switch {
		case column.Directions() == model.LowerSide|model.UpperSide:
			return nil, fmt.Errorf("%q has two different finite bounds, which no LCP with the same cube can express",
				column.Name)
		case column.Lower.Finite:
			shift(rows, j, column.Lower.Value)
		case column.Upper.Finite:
			shift(rows, j, column.Upper.Value)
			mirror(rows, j)
		default:
			free = append(free, j)
		}
		if column.Directions() != 0 {
			kept = append(kept, j)
		}
	}
	reduced, err := schurComplement(ctx, rows, free, kept)
	if err != nil {
		return nil, err
	}
	p := new(LCP)
	for _, row := range reduced {
		p.M, p.Q = append(p.M, sparse.Gather(row, kept)), append(p.Q, row[len(rows)])
	}
	return p, nil
}

// gradient returns [Q c] of a minimisation.
func gradient(m *model.Model) [][]rational.Number {
	rows := make([][]rational.Number, len(m.Columns))
	for j, column := range m.Columns {
		rows[j] = append(make([]rational.Number, len(rows), len(rows)+1), column.Cost)
	}
	for _, q := range m.Quadratic {
		rows[q.I][q.J], rows[q.J][q.I] = q.Value, q.Value
	}
	return rows
}

// shift measures variable j from the given origin.
func shift(rows [][]rational.Number, j int, origin rational.Number) {
	for _, row := range rows {
		row[len(rows)] = row[len(rows)].Add(row[j].Mul(origin))
	}
}

// mirror negates variable j.
func mirror(rows [][]rational.Number, j int) {
	for _, row := range rows {
		row[j] = row[j].Neg()
	}
	for k := range rows[j] {
		rows[j][k] = rows[j][k].Neg()
	}
}
