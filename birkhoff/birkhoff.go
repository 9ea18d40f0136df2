package birkhoff

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Projection is a result that [certify.Check] has accepted.
type Projection struct {
	// X is the nearest doubly stochastic matrix, which is unique. Its entry in
	// row i and column j is X.At(i*N + j).
	X rational.Vector
	N int

	SquaredDistance rational.Number

	// Model is the projection as a quadratic program in the entries of X, and
	// Certificate proves its optimum.
	Model       *model.Model
	Certificate *certify.Certificate
}

// Project returns the projection of the matrix with the given rows.
//
// The level [certify.Answer], which 0 also means, proves X and the distance. The
// higher ones only make the dual values canonical, and take the general solver
// over all N² entries. If ctx ends during that, Project returns its cause and
// the highest level proved so far. For a matrix that is empty or not square, the
// error wraps [model.ErrInvalid].
//
// The model and the certificate take about 700 bytes for each entry. [Find] does without them.
func Project(ctx context.Context, rows [][]rational.Number, prove certify.Level) (*Projection, error) {
	nearest, err := Find(ctx, rows)
	if err != nil {
		return nil, err
	}
	return nearest.Certify(ctx, prove)
}

// A Nearest is the nearest doubly stochastic matrix, proved, in a form that takes
// little memory. It computes each row when asked.
type Nearest struct {
	*plain.Projection
	rows [][]rational.Number
}

// Find is [Project] without the model and the certificate. The result keeps the rows.
func Find(ctx context.Context, rows [][]rational.Number) (*Nearest, error) {
	n := len(rows)
	if n == 0 {
		return nil, fmt.Errorf("%w: the matrix has no rows", model.ErrInvalid)
	}
	for i, row := range rows {
		if len(row) != n {
			return nil, fmt.Errorf("%w: the matrix has %d rows, but rows[%d] has %d entries",
				model.ErrInvalid, n, i, len(row))
		}
	}
	projection, err := solveProjection(ctx, rows)
	if err != nil {
		return nil, err
	}
	return &Nearest{projection, rows}, nil
}

// matrixBytes returns what all the rows take together.
func (n *Nearest) matrixBytes() float64 {
	const perEntry, perNumber = 32, 48 // a big.Int, and the spare words of its digits
	return float64(perEntry*n.N*n.N + n.Positive*(perNumber+n.Potentials.Den.BitLen()/8))
}

// whole returns a projection with neither model nor certificate. It first asks
// for the memory of the matrix, and for so many bytes beside it.
func (n *Nearest) whole(ctx context.Context, otherBytes float64) (*Projection, error) {
	if err := machine.Reserve(ctx, n.matrixBytes()+otherBytes); err != nil {
		return nil, err
	}
	x := rational.Vector{Num: make([]big.Int, 0, n.N*n.N), Den: n.Potentials.Den}
	for i := 0; i < n.N && ctx.Err() == nil; i++ {
		x.Num = append(x.Num, n.Row(i).Num...)
	}
	return &Projection{X: x, N: n.N, SquaredDistance: n.SquaredDistance}, context.Cause(ctx)
}

// Certify returns what [Project] does.
func (n *Nearest) Certify(ctx context.Context, prove certify.Level) (*Projection, error) {
	prove = cmp.Or(prove, certify.Answer)
	if prove < certify.Answer || prove > certify.Sink {
		return nil, fmt.Errorf("there is no proof level %d", prove)
	}
	p, err := n.whole(ctx, modelBytes*float64(n.N*n.N))
	if err != nil {
		return nil, err
	}
	p.Model, p.Certificate = modelOf(n.rows), certificateOf(n.Projection, p.X)
	if err := certify.Check(ctx, p.Model, p.Certificate); err != nil {
		return nil, err
	}
	if prove == certify.Answer {
		return p, nil
	}
	general, err := uso.Solve(ctx, p.Model, uso.Options{Prove: prove})
	if general != nil {
		p.Certificate = general.Certificate
	}
	return p, err
}
