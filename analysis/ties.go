package analysis

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Tie is a degenerate side: its slack and its multiplier both vanish as ε
// goes to 0.
type Tie struct {
	Side
	Released bool // at the sink; otherwise it is active
	Power    int  // the first power of ε at which it has a slack or a multiplier; 0 if none has
}

// Ties are the tied sides of the sink: the latest to be decided first, and
// those that never are last. They are read off a certified series, by code
// outside the checker.
type Ties struct {
	Sides int // how many there are, tied or not: the dimension of the cube
	Tied  []Tie
}

// read returns the coefficient of the given power of ε in the value and in the
// multiplier of every entry at the sink.
func (pm *provedModel) read(power int) (values, multipliers rational.Vector) {
	p, term := pm.problem, pm.proof.Terms[power+1]
	rowValues := p.Activities(term.X)
	reducedCosts := vectors.Sum(padic.Apply(p.Q, term.X), padic.Apply(p.A, vectors.Negated(term.Y)))
	if power >= 0 {
		before := pm.proof.Terms[power]
		rowValues, reducedCosts = vectors.Sum(rowValues, before.Y), vectors.Sum(reducedCosts, before.X)
	}
	if power == 0 {
		reducedCosts = vectors.Sum(reducedCosts, p.Cost)
	}
	return vectors.Concat(term.X, rowValues), vectors.Concat(reducedCosts, term.Y)
}

// ties reads the deciding powers off the certificate. That proves each side
// decided before the last term, or else tied for ever.
func (pm *provedModel) ties(ctx context.Context) (*Ties, error) {
	var open []Tie
	for k, released := range slices.Concat(pm.proof.Sink.Columns, pm.proof.Sink.Rows) {
		for _, side := range [...]model.Sides{model.LowerSide, model.UpperSide} {
			if pm.problem.Bounds[k].Directions()&side != 0 {
				place := modelmath.PlaceOf(pm.model, k)
				open = append(open, Tie{Side: Side{place, side == model.UpperSide}, Released: released&side != 0})
			}
		}
	}
	ties := &Ties{Sides: len(open)}
	for power := -1; power < len(pm.proof.Terms)-2 && len(open) > 0; power++ {
		values, multipliers := pm.read(power)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var decided []Tie
		open = slices.DeleteFunc(open, func(t Tie) bool {
			k := modelmath.EntryOf(pm.model, t.Place)
			isDecided := values.Num[k].Sign() != 0
			if !t.Released {
				isDecided = multipliers.Num[k].Sign() != 0
			} else if power == 0 {
				isDecided = !face.IsTight(values, k, t.bound(pm.model))
			}
			if isDecided && power > 0 {
				decided = append(decided, Tie{t.Side, t.Released, power})
			}
			return isDecided
		})
		ties.Tied = append(decided, ties.Tied...)
	}
	ties.Tied = append(ties.Tied, open...)
	return ties, nil
}
