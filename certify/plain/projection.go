package plain

// This file stands apart from the rest: it checks the nearest doubly stochastic
// matrix without the model of n² columns that a certificate would need.
//
// For any potentials u and v, the matrix X[i][j] = max(0, G[i][j] + u[i] + v[j])
// minimises ½‖X - G‖² - Σ u[i]·(row i of X) - Σ v[j]·(column j of X) over X ≥ 0.
// The two sums are the same for all doubly stochastic matrices. So if X is one of
// those, it is the nearest to G.

import (
	"context"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// A Projection is the doubly stochastic matrix X nearest to a matrix G, as
// [CheckProjection] has accepted it. It computes X's rows when they are asked
// for, since their fractions can take a hundred times the memory of G.
type Projection struct {
	N               int             // the number of rows and of columns
	Positive        int             // the number of entries that are not 0
	Potentials      rational.Vector // u and then v; read-only
	SquaredDistance rational.Number

	g          [][]rational.Number
	den        *big.Int // the least common denominator of G
	factor     *big.Int // brings that to the denominator of the potentials
	isPositive []bool
}

// CheckProjection returns the projection of the square matrix g if the potentials
// prove it. Their denominator must be a multiple of every one in g. Otherwise the
// error is a [*certify.Rejection] or the cause of ctx's end. The result keeps g.
func CheckProjection(ctx context.Context, g [][]rational.Number, potentials rational.Vector) (*Projection, error) {
	n := len(g)
	p := &Projection{N: n, Potentials: potentials, g: g, isPositive: make([]bool, n*n)}
	if err := p.findDenominators(ctx); err != nil {
		return nil, err
	}
	sums := make([]big.Int, 2*n)
	var at entryAt
	var squares, overlap, product big.Int // ‖G‖² and ⟨G, X⟩, as numerators
	for i := range n {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		for j := range n {
			given, x := at.numerators(p, i, j)
			squares.Add(&squares, product.Mul(given, given))
			if x.Sign() > 0 {
				p.isPositive[i*n+j], p.Positive = true, p.Positive+1
				overlap.Add(&overlap, product.Mul(given, x))
				sums[i].Add(&sums[i], x)
				sums[n+j].Add(&sums[n+j], x)
			}
		}
	}
	total := new(big.Int)
	for line := range sums {
		if sums[line].Cmp(potentials.Den) != 0 {
			return nil, &certify.Rejection{Reason: "a row or column does not sum to 1"}
		}
		total.Add(total, &potentials.Num[line])
	}
	// ‖X‖² = ⟨G, X⟩ + Σ potentials, so ‖X - G‖² = ‖G‖² - ⟨G, X⟩ + Σ potentials.
	total.Mul(total, p.den)
	total.Sub(total, &overlap)
	total.Add(total, squares.Mul(&squares, p.factor))
	p.SquaredDistance = rational.FromFraction(total, product.Mul(p.den, potentials.Den))
	return p, nil
}

// findDenominators also checks the shapes.
func (p *Projection) findDenominators(ctx context.Context) error {
	if p.N == 0 || p.Potentials.Len() != 2*p.N || p.Potentials.Den == nil || p.Potentials.Den.Sign() <= 0 {
		return &certify.Rejection{Reason: "there must be a potential for each row and column"}
	}
	p.den = big.NewInt(1)
	var den, quotient, rest big.Int
	for _, row := range p.g {
		if len(row) != p.N {
			return &certify.Rejection{Reason: "the matrix is not square"}
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for _, x := range row {
			if quotient.QuoRem(p.den, x.Den(&den), &rest); rest.Sign() != 0 {
				p.den.Mul(p.den, den.Quo(&den, rest.GCD(nil, nil, &rest, &den)))
			}
		}
	}
	if p.factor, _ = new(big.Int).QuoRem(p.Potentials.Den, p.den, &rest); rest.Sign() != 0 {
		return &certify.Rejection{Reason: "the potentials' denominator is no multiple of the matrix's"}
	}
	return nil
}

// Row returns row i of X, over the denominator of the potentials.
func (p *Projection) Row(i int) rational.Vector {
	row := rational.Vector{Num: make([]big.Int, p.N), Den: p.Potentials.Den}
	var at entryAt
	for j := range row.Num {
		if p.isPositive[i*p.N+j] {
			_, x := at.numerators(p, i, j)
			row.Num[j].Set(x)
		}
	}
	return row
}

// An entryAt is the room for computing one entry after another.
type entryAt struct{ given, x, part, quotient, rest big.Int }

// numerators returns G[i][j] over G's denominator, and G[i][j] + u[i] + v[j] over
// that of the potentials. The next call overwrites them.
func (e *entryAt) numerators(p *Projection, i, j int) (given, x *big.Int) {
	e.quotient.QuoRem(p.den, p.g[i][j].Den(&e.part), &e.rest)
	e.given.Mul(p.g[i][j].Num(&e.part), &e.quotient)
	e.x.Mul(&e.given, p.factor)
	e.x.Add(&e.x, &p.Potentials.Num[i])
	return &e.given, e.x.Add(&e.x, &p.Potentials.Num[p.N+j])
}
