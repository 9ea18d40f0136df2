package series

import (
	"context"
	"fmt"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/bareiss"
	"github.com/uso-exact/uso/rational"
)

// A Point is the solution at one vertex for one explicit ε.
type Point struct {
	X, Y rational.Vector

	// Edges have the signs at this ε, and Power 0.
	Edges []Edge
}

// Solve solves the system at the vertex v for an explicit ε. That must be
// positive, or zero where M_J is regular.
func (s *System) Solve(ctx context.Context, v certify.Vertex, epsilon rational.Number) (*Point, error) {
	if epsilon.Sign() < 0 {
		return nil, fmt.Errorf("ε = %v is negative", epsilon)
	}
	vs, err := s.at(v)
	if err != nil {
		return nil, err
	}
	num, den := epsilon.Num(new(big.Int)), epsilon.Den(new(big.Int))
	t, err := vs.solveAt(ctx, num, den)
	if err != nil {
		return nil, err
	}
	solution := vs.publish(t, true)
	p := &Point{X: solution.X, Y: solution.Y}
	var sum bareiss.Sum
	var value, slope big.Int
	for _, f := range vs.edgeFunctions() {
		addForm(&sum, f.form, t.z)
		sum.Add(f.constant, t.scale)
		sum.Add(sum.Take(&value), den)
		sum.Add(slope.Mul(f.slope, num), t.scale)
		p.Edges = append(p.Edges, Edge{Released: f.released, Sign: f.sign * sum.Take(&value).Sign()})
	}
	return p, nil
}

// solveAt returns the unknowns at ε = num/den.
func (vs *vertexSystem) solveAt(ctx context.Context, num, den *big.Int) (term, error) {
	matrix, rhs := vs.block(vs.unknowns, vs.unknowns), bareiss.Zeros(len(vs.unknowns))
	shift := new(big.Int).Mul(vs.matrixScale, num)
	for i, k := range vs.unknowns {
		for j := range vs.unknowns {
			matrix.At(i, j).Mul(matrix.At(i, j), den)
		}
		matrix.At(i, i).Add(matrix.At(i, i), shift)
		rhs[i].Mul(&vs.rhs[k], den)
	}
	inverse, err := bareiss.NewPseudoinverse(ctx, matrix)
	if err != nil {
		return term{}, err
	}
	if inverse.Rank() < len(vs.unknowns) {
		return term{}, fmt.Errorf("the system at a vertex is singular for ε = %v", rational.FromFraction(num, den))
	}
	t := term{make([]big.Int, len(vs.entries)), inverse.Denominator()}
	for i, z := range inverse.Apply(rhs) {
		t.z[vs.unknowns[i]] = z
	}
	return t, nil
}

// SafeEpsilon returns a power of ten such that it, and every smaller positive
// ε, orients each edge of the cube as the limit does. It visits no vertex.
//
// By Cramer's rule, the function that decides an edge is a positive multiple of
// the determinant of the scaled M_J + εI bordered by one row and by r. That is
// a polynomial in ε with integer coefficients, and the sum of their magnitudes
// is at most the product H of the columns' 1-norms. For ε < 1/H, the lowest
// term therefore outweighs the rest.
func (s *System) SafeEpsilon() rational.Number {
	one := big.NewInt(1)
	bound, border := big.NewInt(1), big.NewInt(1)
	for _, e := range s.entries {
		// The diagonal ε and the bordering row add at most matrixScale each.
		norm := new(big.Int).Lsh(s.matrixScale, 1)
		for _, a := range e.row {
			norm.Add(norm, new(big.Int).Abs(a.value))
		}
		bound.Mul(bound, norm)
		// A cost or bound enters the last column at most through its whole column of M.
		data := new(big.Int)
		for _, x := range [...]*big.Int{e.cost, e.lower, e.upper} {
			data.Add(data, new(big.Int).Abs(x))
		}
		border.Add(border, data.Mul(data, norm))
	}
	digits := big.NewInt(int64(len(bound.Mul(bound, border).String())))
	return rational.FromFraction(one, new(big.Int).Exp(big.NewInt(10), digits, nil))
}
