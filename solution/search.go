// Where an answer does not itself show how the data must move, the least move
// is the optimum of another model, which is solved and proved like any.

package solution

import (
	"context"
	"strconv"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A search is such a model while it is built.
type search struct{ model.Model }

func (s *search) addColumn(cost rational.Number, bounds model.Bounds, entries []model.Entry) int {
	k := len(s.Columns)
	s.Columns = append(s.Columns, model.Column{Name: strconv.Itoa(k), Cost: cost, Bounds: bounds, Entries: entries})
	return k
}

// addRow takes the terms as entries whose Row is a column.
func (s *search) addRow(bounds model.Bounds, terms ...model.Entry) {
	i := len(s.Rows)
	s.Rows = append(s.Rows, model.Row{Name: strconv.Itoa(i), Bounds: bounds})
	for _, term := range terms {
		s.Columns[term.Row].Entries = append(s.Columns[term.Row].Entries, model.Entry{Row: i, Value: term.Value})
	}
}

// normal returns the coefficients of the columns in a side's slack, given the rows of A.
func (s side) normal(rows [][]model.Entry) []model.Entry {
	if !s.IsRow {
		return []model.Entry{{Row: s.Index, Value: s.inward}}
	}
	return signedTerms(rows[s.Index], s.inward)
}

func signedTerms(terms []model.Entry, sign rational.Number) []model.Entry {
	return sparse.Mapped(terms, func(term model.Entry) model.Entry {
		return model.Entry{Row: term.Row, Value: term.Value.Mul(sign)}
	})
}

// findNearlyFeasible returns a point with the least δ such that it is feasible
// once each bound b has moved outwards by δ·max(1, |b|).
func findNearlyFeasible(ctx context.Context, m *model.Model) ([]Value, error) {
	var s search
	for range m.Columns {
		s.addColumn(rational.Number{}, model.Bounds{}, nil)
	}
	delta := s.addColumn(rational.Int(1), model.AtLeast(rational.Number{}), nil)
	rows := constraints(m).byRow()
	for side := range finiteSides(m) {
		terms := append(side.normal(rows), model.Entry{Row: delta, Value: sizeOf(side.Value)})
		s.addRow(model.AtLeast(side.Value.Mul(side.inward)), terms...)
	}
	result, err := solve(ctx, &s.Model)
	if err != nil {
		return nil, err
	}
	return Exact(result.X)[:delta], nil
}

// moveToOptimal finds the move that makes the point optimal, beyond that which makes it feasible.
func (l moveLimits) moveToOptimal(ctx context.Context) (most Move, ok bool, err error) {
	if l.isTooFarFromOptimal() {
		return Move{}, false, nil
	}
	s, tightenings := l.optimalitySearch()
	result, err := solve(ctx, &s.Model)
	if err != nil || result.Status != certify.Optimal || result.Objective.Cmp(l.allowedGap()) > 0 {
		return Move{}, false, err
	}
	gapIfUnmoved := result.Objective
	for column, move := range tightenings {
		if multiplier := result.X.At(column); !multiplier.IsZero() {
			most, gapIfUnmoved = most.larger(move), gapIfUnmoved.Add(multiplier.Mul(move.Amount))
		}
	}
	if gapIfUnmoved.Cmp(l.allowedGap()) <= 0 {
		most = Move{}
	}
	// All costs move by δ. The one to name is that on which δ depends most, by the duals of its two rows.
	costs, heaviest := Move{IsCost: true, Relative: result.X.At(0)}, rational.Number{}
	for k, size := range l.costSizes {
		if weight := larger(result.Duals.At(2*k).Abs(), result.Duals.At(2*k+1).Abs()).Mul(size); weight.Cmp(heaviest) > 0 {
			heaviest, costs.Index, costs.Amount = weight, k, costs.Relative.Mul(size)
		}
	}
	return most.larger(costs), true, nil
}

// optimalitySearch looks for the multipliers that prove a point x optimal for
// moved data. With g the gradient at x, it asks for
//
//	|g + Qd - Aᵀy - z| ≤ δ·(size of the cost)  in each column,
//
// where y and z hold rows and columns at their bounds, and d is any step. By
// duality, x is then within
//
//	gap = ½dᵀQd + Σ |multiplier|·(slack of its bound)
//
// of the optimum once the costs have moved by δ. A bound that may move to x
// counts as having no slack. The gap and δ share the tolerance: the search
// minimises gap + δ·(allowed gap)/tolerance, and x passes if that is an allowed gap.
//
// The search's columns are δ, a multiplier for each finite side, and d. Its rows
// 2k and 2k+1 are the two sides of column k's absolute value. The second result
// gives, for each column up to d, the move inwards that its multiplier relies on.
func (l moveLimits) optimalitySearch() (s search, tightenings []Move) {
	nonNegative := model.AtLeast(rational.Number{})
	delta := s.addColumn(l.allowedGap().Quo(l.tolerance), nonNegative, nil)
	for k, size := range l.costSizes {
		g, rounding := l.gradient[k].Mul(l.sense), l.gradient[k].Rounding
		s.addRow(model.AtLeast(g.Sub(rounding)), model.Entry{Row: delta, Value: size})
		s.addRow(model.AtMost(g.Add(rounding)), model.Entry{Row: delta, Value: size.Neg()})
	}
	rows, tightenings := constraints(l.model).byRow(), []Move{{}}
	for side := range finiteSides(l.model) {
		slack, tightening := l.slack(side), Move{}
		if move, isAllowed := l.moveBound(side); isAllowed {
			if slack.Sign() > 0 {
				tightening = move
			}
			slack = rational.Number{}
		}
		s.addColumn(slack, nonNegative, inBothRows(side.normal(rows)))
		tightenings = append(tightenings, tightening)
	}
	if l.model.IsLinear() {
		return s, tightenings
	}
	first := len(s.Columns)
	for _, terms := range hessian(l.model).byRow() {
		s.addColumn(rational.Number{}, model.Bounds{}, inBothRows(signedTerms(terms, l.sense.Neg())))
	}
	for _, q := range l.model.Quadratic {
		s.Quadratic = append(s.Quadratic, model.QuadraticEntry{I: first + q.I, J: first + q.J, Value: q.Value.Mul(l.sense)})
	}
	return s, tightenings
}

// inBothRows turns the term of each column k into entries of the rows 2k and 2k+1.
func inBothRows(terms []model.Entry) []model.Entry {
	entries := make([]model.Entry, 0, 2*len(terms))
	for _, term := range terms {
		entries = append(entries, model.Entry{Row: 2 * term.Row, Value: term.Value})
		entries = append(entries, model.Entry{Row: 2*term.Row + 1, Value: term.Value})
	}
	return entries
}
