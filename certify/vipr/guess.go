package vipr

// What is worked out here is only a hint. If it is wrong, a valid proof is rejected, and never the reverse.

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// LastUses reads a proof, and returns for each constraint the index of the last
// that refers to it. SCIP does not write those. It returns nil if the proof cannot be read.
func LastUses(ctx context.Context, r io.Reader) []int32 {
	in := newScanner(r)
	p, err := in.problem(ctx)
	if err != nil {
		return nil
	}
	in.skims = true
	last := make([]int32, len(p.constraints))
	for range p.derivations {
		s, err := in.step(len(last))
		if err != nil || ctx.Err() != nil {
			return last
		}
		last = append(last, 0)
		for _, t := range s.terms {
			if t.index < s.index {
				last[t.index] = int32(s.index)
			}
		}
	}
	return last
}

// guessWeights completes a step, from the problem's constraints and those that the step lists.
func (c *checker) guessWeights(ctx context.Context, s *step) ([]term, error) {
	if c.Complete == nil {
		return nil, errCannotComplete
	}
	terms := slices.Clone(s.terms)
	for _, given := range c.constraints {
		terms = append(terms, term{constraint: given})
	}
	lp := &model.Model{Columns: make([]model.Column, len(c.variables))}
	for j := range lp.Columns {
		lp.Columns[j].Name = strconv.Itoa(j)
	}
	for i, t := range terms {
		l := t.linear()
		bounds := map[sense]func(rational.Number) model.Bounds{atMost: model.AtMost, equal: model.Exactly, atLeast: model.AtLeast}
		lp.Rows = append(lp.Rows, model.Row{Name: strconv.Itoa(i), Bounds: bounds[t.sense](l.right())})
		for k, j := range l.variables {
			lp.Columns[j].Entries = append(lp.Columns[j].Entries, model.Entry{Row: i, Value: l.at(k)})
		}
	}
	sign, claim := rational.Int(1), s.linear()
	if s.sense == atMost {
		sign = sign.Neg()
	}
	for k, j := range claim.variables {
		lp.Columns[j].Cost = claim.at(k).Mul(sign)
	}
	weights, err := c.Complete(ctx, lp)
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot complete the step: %w", err)
	case weights.Len() != len(terms):
		return nil, fault("it is incomplete, and the constraints that it may use put no bound on its left-hand side")
	}
	for i := range terms {
		terms[i].weight = weights.At(i).Mul(sign).String()
	}
	return terms, nil
}
