package analysis

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/vectors"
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

// A seriesTerm is one coefficient of the value and the multiplier of every entry.
type seriesTerm struct {
	value, multiplier rational.Vector
}

// read returns the coefficients of the given power of ε at the sink.
func (pm *provedModel) read(power int) seriesTerm {
	p, term := pm.problem, pm.proof.Terms[power+1]
	rowValues := p.RowForms().Apply(term.X)
	reducedCosts := vectors.Sum(p.QForms().Apply(term.X), p.ColumnForms().Apply(vectors.Negated(term.Y)))
	if power >= 0 {
		before := pm.proof.Terms[power]
		rowValues, reducedCosts = vectors.Sum(rowValues, before.Y), vectors.Sum(reducedCosts, before.X)
	}
	if power == 0 {
		reducedCosts = vectors.Sum(reducedCosts, p.Cost)
	}
	return seriesTerm{vectors.Concat(term.X, rowValues), vectors.Concat(reducedCosts, term.Y)}
}

// ties reads the deciding powers off the certificate. That proves each side
// decided before the last term, or else tied for ever.
func (pm *provedModel) ties(ctx context.Context) (*Ties, error) {
	open := pm.cubeSides()
	ties := &Ties{Sides: len(open)}
	for power := -1; power < len(pm.proof.Terms)-2 && len(open) > 0; power++ {
		r := pm.read(power)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var decided []Tie
		open = slices.DeleteFunc(open, func(d cubeSide) bool {
			isDecided := d.isDecidedBy(r, power)
			if isDecided && power > 0 {
				decided = append(decided, Tie{d.Side, d.released, power})
			}
			return isDecided
		})
		ties.Tied = append(decided, ties.Tied...)
	}
	for _, d := range open {
		ties.Tied = append(ties.Tied, Tie{d.Side, d.released, 0})
	}
	return ties, nil
}

// A cubeSide is a side that spans the cube.
type cubeSide struct {
	Side
	entry    int
	bound    model.Bound
	released bool
}

func (pm *provedModel) cubeSides() []cubeSide {
	var all []cubeSide
	released := slices.Concat(pm.proof.Sink.Columns, pm.proof.Sink.Rows)
	for k, b := range pm.problem.Bounds {
		if b.Directions()&model.LowerSide != 0 {
			all = append(all, cubeSide{pm.side(k, false), k, b.Lower, released[k]&model.LowerSide != 0})
		}
		if b.Directions()&model.UpperSide != 0 {
			all = append(all, cubeSide{pm.side(k, true), k, b.Upper, released[k]&model.UpperSide != 0})
		}
	}
	return all
}

func (d cubeSide) isDecidedBy(r seriesTerm, power int) bool {
	switch {
	case !d.released:
		return r.multiplier.Num[d.entry].Sign() != 0
	case power == 0:
		return !face.IsTight(r.value, d.entry, d.bound)
	}
	return r.value.Num[d.entry].Sign() != 0
}
