// MERGED: Package perturb is Jaggi's random perturbation of the cost to c + Aᵀp.
//
// On the feasible set it adds the constant pᵀb, so the optimal x stay and the
// duals move by p. For an LP in standard form without a zero column, it makes
// every entry of t(J) non-zero for almost all p, so that three coefficients
// decide each downward edge. The cube itself may change.

package papers

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// grid is the number of values that an entry of p can take. An edge is left
// undecided by at most one of them, whatever the other entries are.
const grid = 1_000_000_000_000

// A perturbedModel is a model with the cost c + Aᵀp, in the model's own sense.
type perturbedModel struct {
	Model *model.Model

	// P is in (0, 1] for an equation. It is 0 for any other row, whose value is not constant.
	P []rational.Number

	original *model.Model
}

// perturb draws p. The perturbed model shares all but its costs with m.
func perturb(m *model.Model, seed uint64) *perturbedModel {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &perturbedModel{Model: new(*m), P: make([]rational.Number, len(m.Rows)), original: m}
	for i, row := range m.Rows {
		if row.IsFixed() {
			p.P[i] = rational.New(1+random.Int64N(grid), grid)
		}
	}
	p.Model.Columns = slices.Clone(m.Columns)
	for j := range p.Model.Columns {
		column := &p.Model.Columns[j]
		for _, a := range column.Entries {
			column.Cost = column.Cost.Add(a.Value.Mul(p.P[a.Row]))
		}
	}
	return p
}

// Solve returns the perturbed model's sink, and from it a checked certificate
// for the original model. That proves only the answer: the duals need not be the shortest.
func (p *perturbedModel) Solve(ctx context.Context) (*certify.Certificate, certify.Vertex, error) {
	result, err := uso.Solve(ctx, p.Model, uso.Options{Prove: certify.Sink})
	if err != nil {
		return nil, certify.Vertex{}, err
	}
	c := p.mapBack(result)
	if err := certify.Check(ctx, p.original, c); err != nil {
		return nil, certify.Vertex{}, fmt.Errorf("checking the answer for the original model: %w", err)
	}
	return c, result.Certificate.Sink, nil
}

func (p *perturbedModel) mapBack(result *uso.Result) *certify.Certificate {
	m, terms := p.original, result.Certificate.Terms
	zero := certify.Term{X: rational.NewVector(len(m.Columns)), Y: rational.NewVector(len(m.Rows))}
	c := &certify.Certificate{Status: result.Status, Proves: certify.Answer, Terms: []certify.Term{zero, zero}}
	switch result.Status {
	case certify.Infeasible:
		c.Terms[0].Y = terms[0].Y
	case certify.Unbounded:
		c.Terms[0].X, c.Terms[1].X = result.Ray, result.X
	default:
		c.Objective = result.Objective
		y := make([]rational.Number, len(m.Rows))
		for i, shift := range p.P {
			c.Objective = c.Objective.Sub(shift.Mul(m.Rows[i].Lower.Value))
			if m.Maximize { // terms belong to the minimisation
				shift = shift.Neg()
			}
			y[i] = terms[1].Y.At(i).Sub(shift)
		}
		c.Terms[1] = certify.Term{X: result.X, Y: rational.VectorOf(y)}
	}
	return c
}
