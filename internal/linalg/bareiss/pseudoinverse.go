package bareiss

import (
	"context"
	"math/big"
)

// A Pseudoinverse is the Moore-Penrose inverse of a matrix A of any rank:
//
//	A⁺ = Rᵀ·(L·A·Rᵀ)⁻¹·L
//
// where the rows of L are a basis of A's column space and those of R a basis
// of its row space. Where a space is the whole space, its basis is the
// identity, which keeps the numbers short.
type Pseudoinverse struct {
	left, right *Matrix // nil is the identity
	core        LU
}

// NewPseudoinverse factors a, which must not change afterwards. It fails only when
// time or memory runs out.
func NewPseudoinverse(ctx context.Context, a Matrix) (*Pseudoinverse, error) {
	e, err := Factor(ctx, a)
	if err != nil {
		return nil, err
	}
	p, core := &Pseudoinverse{core: e}, a
	if e.rank < a.rows {
		p.left = basis(a.transposed(), e.columns[:e.rank])
		if core, err = product(ctx, *p.left, core); err != nil {
			return nil, err
		}
	}
	if e.rank < a.columns {
		p.right = basis(a, e.rows[:e.rank])
		if core, err = product(ctx, core, p.right.transposed()); err != nil {
			return nil, err
		}
	}
	if p.left != nil || p.right != nil {
		if p.core, err = Factor(ctx, core); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// basis returns a matrix whose rows span the same space as the listed independent rows of a.
func basis(a Matrix, rows []int) *Matrix {
	if len(rows) < a.rows {
		a = a.selectRows(rows)
	}
	return &a
}

// Rank returns the rank of A.
func (p *Pseudoinverse) Rank() int { return p.core.rank }

// Denominator returns the positive d for which [Pseudoinverse.Apply] gives d·A⁺·v.
func (p *Pseudoinverse) Denominator() *big.Int { return p.core.Denominator() }

// Apply returns the numerators of A⁺·v: the shortest x among those that bring A·x closest to v.
func (p *Pseudoinverse) Apply(v []big.Int) []big.Int {
	if p.left != nil {
		v = p.left.apply(v)
	}
	v = p.core.Solve(v)
	if p.right != nil {
		v = p.right.transposed().apply(v)
	}
	return v
}

// Transposed returns the pseudoinverse of Aᵀ, which has the same denominator.
func (p *Pseudoinverse) Transposed() *Pseudoinverse {
	return &Pseudoinverse{left: p.right, right: p.left, core: p.core.transposed()}
}
