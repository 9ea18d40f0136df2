package levels

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// farkasFromWitness returns the row of the basis inverse that belongs to the
// guess's witness if that is a Farkas vector, and else a zero vector.
func farkasFromWitness(ctx context.Context, p *optimum.Problem, guess guide.Guess) (rational.Vector, error) {
	n, m := p.Size()
	// The vector is the y of the objective "value of the witness".
	costs := make([]rational.Number, n)
	if guess.Witness < n {
		costs[guess.Witness] = rational.Int(1)
	} else {
		index, values := p.Rows().Column(guess.Witness - n)
		for k, j := range index {
			costs[j] = values[k]
		}
	}
	dualOnly := &optimum.Problem{
		Matrices: p.Matrices, Cost: rational.VectorOf(costs), Shift: rational.NewVector(m),
		Bounds: make([]model.Bounds, n+m),
	}
	if !p.IsLinear() {
		dualOnly.Matrices = optimum.NewMatrices(p.A, nil)
	}
	point, err := dualOnly.Solve(ctx, guess.Basis)
	if err != nil {
		return rational.Vector{}, err
	}
	y := point.Y
	if guess.Witness >= n {
		i := guess.Witness - n
		y.Num[i] = *new(big.Int).Sub(&y.Num[i], y.Den)
	}
	for _, candidate := range [2]rational.Vector{y, vectors.Negated(y)} {
		if LeastMove(p, candidate).Num[0].Sign() > 0 {
			return candidate, nil
		}
	}
	return rational.NewVector(m), nil
}

// LeastMove returns, as a vector of one entry, how far some row must move to end
// the contradiction that the weights y show. It is positive only for a Farkas vector.
func LeastMove(p *optimum.Problem, y rational.Vector) rational.Vector {
	move := rational.NewVector(1)
	multipliers := vectors.Concat(padic.Apply(p.A, vectors.Negated(y)), y)
	bounds := make([]rational.Number, len(p.Bounds))
	for k, b := range p.Bounds {
		sign := multipliers.Num[k].Sign()
		if sign == 0 {
			continue
		}
		side := modelmath.Side(b, sign)
		if !side.Finite {
			return move
		}
		bounds[k] = side.Value
	}
	excess, den := vectors.Dot(multipliers, rational.VectorOf(bounds))
	if excess.Sign() <= 0 {
		return move
	}
	var weight, size big.Int
	for i := range y.Num {
		weight.Add(&weight, size.Abs(&y.Num[i]))
	}
	move.Num[0].Mul(excess, y.Den)
	move.Den.Mul(den, &weight)
	return move
}
