package solution

import (
	"context"
	"strconv"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Where an answer does not itself show how the data must move, the least move
// is the optimum of another model, which is solved and proved like any.

// A search is such a model while it is built.
type search struct{ model.Model }

func (s *search) addColumn(cost rational.Number, bounds model.Bounds, entries []model.Entry) int {
	k := len(s.Columns)
	s.Columns = append(s.Columns, model.Column{Name: strconv.Itoa(k), Cost: cost, Bounds: bounds, Entries: entries})
	return k
}

func (s *search) addRow(bounds model.Bounds) int {
	i := len(s.Rows)
	s.Rows = append(s.Rows, model.Row{Name: strconv.Itoa(i), Bounds: bounds})
	return i
}

func (s *search) addEntry(row, column int, value rational.Number) {
	s.Columns[column].Entries = append(s.Columns[column].Entries, model.Entry{Row: row, Value: value})
}

// rowsOf returns the rows of a, each as a list of entries whose Row is a's column.
func rowsOf(a matrix) [][]model.Entry {
	rows := make([][]model.Entry, a.rows)
	a.entries(func(i, k int, value rational.Number) {
		rows[i] = append(rows[i], model.Entry{Row: k, Value: value})
	})
	return rows
}

// termsAt returns the coefficients that give the value of a column or row.
func termsAt(place certify.Place, rows [][]model.Entry) []model.Entry {
	if place.IsRow {
		return rows[place.Index]
	}
	return []model.Entry{{Row: place.Index, Value: rational.Int(1)}}
}

// findNearlyFeasible returns a point with the least δ such that it is feasible
// once each bound b has moved outwards by δ·max(1, |b|).
func (j *judge) findNearlyFeasible(ctx context.Context) ([]Value, error) {
	var s search
	for range j.model.Columns {
		s.addColumn(rational.Number{}, model.Bounds{}, nil)
	}
	delta := s.addColumn(rational.Int(1), model.AtLeast(rational.Number{}), nil)
	rows := rowsOf(constraints(j.model))
	for place, bounds := range places(j.model) {
		for _, side := range sidesOf(bounds) {
			if !side.Finite {
				continue
			}
			row := s.addRow(model.AtLeast(side.Value.Mul(side.inward)))
			s.addEntry(row, delta, sizeOf(side.Value))
			for _, term := range termsAt(place, rows) {
				s.addEntry(row, term.Row, term.Value.Mul(side.inward))
			}
		}
	}
	result, err := solve(ctx, &s.Model)
	if err != nil {
		return nil, err
	}
	return Exact(result.X)[:delta], nil
}

// An optimalitySearch looks for the multipliers that prove a point x optimal
// for moved data. With g the gradient at x, it asks for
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
// minimises gap/(allowed gap) + δ/tolerance, and x passes if that is at most 1.
type optimalitySearch struct {
	search
	gauge      gauge
	allowedGap rational.Number
	delta      int       // δ's column
	snapped    []snapped // the multipliers of bounds that move inwards
}

type snapped struct {
	column int
	move   Move
}

// moveToOptimal finds the move that makes a point optimal, beyond that which makes it feasible.
func (p *point) moveToOptimal(ctx context.Context) (Move, bool, error) {
	s := optimalitySearch{gauge: p.newGauge(), allowedGap: p.allowObjective(p.objective.Number, p.objective.Rounding)}
	if s.gauge.isBeyondMoves() {
		return Move{}, false, nil
	}
	s.addCostRows()
	s.addMultipliers()
	s.addStep()
	result, err := solve(ctx, &s.Model)
	if err != nil || result.Status != certify.Optimal || result.Objective.Cmp(s.allowedGap) > 0 {
		return Move{}, false, err
	}
	most, gapIfUnmoved := Move{}, result.Objective
	for _, bound := range s.snapped {
		if multiplier := result.X.At(bound.column); !multiplier.IsZero() {
			most, gapIfUnmoved = most.larger(bound.move), gapIfUnmoved.Add(multiplier.Mul(bound.move.Amount))
		}
	}
	if gapIfUnmoved.Cmp(s.allowedGap) <= 0 {
		most = Move{}
	}
	return most.larger(s.costMove(result.X.At(s.delta), result.Duals)), true, nil
}

// addCostRows gives column k the rows 2k and 2k+1, for the two sides of its absolute value.
func (s *optimalitySearch) addCostRows() {
	p := s.gauge.point
	s.delta = s.addColumn(s.allowedGap.Quo(p.tolerance), model.AtLeast(rational.Number{}), nil)
	for k, size := range s.gauge.costSizes {
		g := p.gradient[k]
		s.addEntry(s.addRow(model.AtLeast(g.Mul(p.sense).Sub(g.Rounding))), s.delta, size)
		s.addEntry(s.addRow(model.AtMost(g.Mul(p.sense).Add(g.Rounding))), s.delta, size.Neg())
	}
}

// inCostRows returns sign·terms as entries of both rows of each column.
func inCostRows(terms []model.Entry, sign rational.Number) []model.Entry {
	entries := make([]model.Entry, 0, 2*len(terms))
	for _, term := range terms {
		value := term.Value.Mul(sign)
		entries = append(entries, model.Entry{Row: 2 * term.Row, Value: value})
		entries = append(entries, model.Entry{Row: 2*term.Row + 1, Value: value})
	}
	return entries
}

func (s *optimalitySearch) addMultipliers() {
	p := s.gauge.point
	rows := rowsOf(constraints(p.model))
	for place, bounds := range places(p.model) {
		for _, side := range sidesOf(bounds) {
			if !side.Finite {
				continue
			}
			slack := side.slack(p.value(place))
			move, mayMove := s.gauge.moveBound(place, side)
			if mayMove && slack.Sign() > 0 {
				s.snapped = append(s.snapped, snapped{len(s.Columns), move})
			}
			if mayMove {
				slack = rational.Number{}
			}
			s.addColumn(slack, model.AtLeast(rational.Number{}), inCostRows(termsAt(place, rows), side.inward))
		}
	}
}

func (s *optimalitySearch) addStep() {
	p := s.gauge.point
	if p.model.IsLinear() {
		return
	}
	first := len(s.Columns)
	for _, terms := range rowsOf(hessian(p.model)) {
		s.addColumn(rational.Number{}, model.Bounds{}, inCostRows(terms, p.sense.Neg()))
	}
	for _, q := range p.model.Quadratic {
		entry := model.QuadraticEntry{I: first + q.I, J: first + q.J, Value: q.Value.Mul(p.sense)}
		s.Quadratic = append(s.Quadratic, entry)
	}
}

// costMove names the cost on which δ depends most, by the duals of its two rows.
func (s *optimalitySearch) costMove(delta rational.Number, duals rational.Vector) Move {
	move := Move{IsCost: true, Relative: delta}
	var most rational.Number
	for k, size := range s.gauge.costSizes {
		if weight := largest(duals.At(2*k), duals.At(2*k+1)).Mul(size); weight.Cmp(most) > 0 {
			most, move.Index, move.Amount = weight, k, delta.Mul(size)
		}
	}
	return move
}
