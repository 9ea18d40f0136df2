// When costs and bounds move in proportion to a parameter t, the conditions for an
// optimum are linear in (x, y, t), but for complementarity. Without that they hold
// exactly for the t that have an optimum. And once it is settled which sides are
// held and which multipliers are zero, complementarity is linear too. So the
// stretch over which one such pattern lasts is found by two LPs, for a QP as for an LP.

package face

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Rates say how quickly the data of a problem move with t, which is 0 for the problem itself.
type Rates struct {
	Costs        []rational.Number // by column, of the minimisation
	Lower, Upper []rational.Number // by entry; the two are equal if a side is infinite
}

// A pattern says of each entry which side is held, if any, and what sign its multiplier may have.
type pattern struct {
	held  []model.Sides
	signs []model.Bounds
}

// anyPattern leaves out complementarity.
func anyPattern(p *optimum.Problem) pattern {
	free := pattern{make([]model.Sides, len(p.Bounds)), make([]model.Bounds, len(p.Bounds))}
	for k, b := range p.Bounds {
		free.signs[k] = modelmath.MultiplierSigns(b)
	}
	return free
}

// patternOf returns a pattern that the optimum has. Where a side has neither a slack nor a
// multiplier, it stays held if only costs move, since x then stands still in an LP.
func (r Rates) patternOf(o Optimum) pattern {
	moves := func(rate rational.Number) bool { return !rate.IsZero() }
	holdsTies := !slices.ContainsFunc(r.Lower, moves) && !slices.ContainsFunc(r.Upper, moves)
	found := anyPattern(o.Problem)
	for k, b := range o.Bounds {
		switch sign := o.multipliers.Num[k].Sign(); {
		case r.staysFixed(k, b):
		case sign > 0 || sign == 0 && holdsTies && IsTight(o.values, k, b.Lower):
			found.held[k], found.signs[k] = model.LowerSide, Up.halfLine()
		case sign < 0 || sign == 0 && holdsTies && IsTight(o.values, k, b.Upper):
			found.held[k], found.signs[k] = model.UpperSide, Down.halfLine()
		default:
			found.signs[k] = atZero()
		}
	}
	return found
}

func (r Rates) staysFixed(k int, b model.Bounds) bool {
	return b.IsFixed() && r.Lower[k].Equal(r.Upper[k])
}

// Signs returns the sign of each entry's multiplier at an optimum, or 0 if any sign suits it for all t.
func (r Rates) Signs(p *optimum.Problem, known certify.Term) []int {
	multipliers, signs := At(p, known).multipliers, make([]int, len(p.Bounds))
	for k, b := range p.Bounds {
		if !r.staysFixed(k, b) {
			signs[k] = multipliers.Num[k].Sign()
		}
	}
	return signs
}

// holding returns b with the held side as an equation.
func holding(b model.Bounds, held model.Sides) model.Bounds {
	switch {
	case held == model.LowerSide && b.Lower.Finite:
		b.Upper = b.Lower
	case held == model.UpperSide && b.Upper.Finite:
		b.Lower = b.Upper
	}
	return b
}

// conditions returns a pattern as linear forms in x, y and t, with the bounds of those
// variables and then of the forms.
func (r Rates) conditions(p *optimum.Problem, pat pattern) (*padic.Sparse, []model.Bounds) {
	n, m := p.Size()
	forms := sparse.New[rational.Number](n+m+1, n+m, 2*len(p.A.Index))
	bounds := slices.Concat(make([]model.Bounds, n), pat.signs[n:], make([]model.Bounds, 1))
	addTerms := func(a *padic.Sparse, column, offset int) {
		index, values := a.Column(column)
		for t, i := range index {
			forms.Add(offset+int(i), values[t])
		}
	}
	endForm := func(rate rational.Number, b model.Bounds) {
		if !rate.IsZero() {
			forms.Add(n+m, rate)
		}
		forms.EndColumn()
		bounds = append(bounds, b)
	}
	addValue := func(k int, rate rational.Number, b model.Bounds) {
		if k < n {
			forms.Add(k, rational.Int(1))
		} else {
			addTerms(p.Rows(), k-n, 0)
		}
		endForm(rate.Neg(), holding(b, pat.held[k]))
	}
	for k, b := range p.Bounds {
		switch {
		case !r.Lower[k].Equal(r.Upper[k]):
			addValue(k, r.Lower[k], model.Bounds{Lower: b.Lower})
			addValue(k, r.Upper[k], model.Bounds{Upper: b.Upper})
		case k < n && r.Lower[k].IsZero():
			bounds[k] = holding(b, pat.held[k])
		default:
			addValue(k, r.Lower[k], b)
		}
	}
	prices := negated(p.A)
	for j := range n {
		addTerms(p.Q, j, 0)
		addTerms(prices, j, n)
		endForm(r.Costs[j], modelmath.Shifted(pat.signs[j], p.Cost.At(j).Neg()))
	}
	return forms, bounds
}

// DomainModel returns a model whose last column is t. It is feasible for just those t at which p has an optimum.
func (r Rates) DomainModel(p *optimum.Problem) *model.Model {
	forms, bounds := r.conditions(p, anyPattern(p))
	return ModelOf(forms.Transpose(), bounds)
}

// A Stretch is an interval of t around 0, with an x and a y at each end that is finite.
type Stretch struct {
	model.Bounds
	From, To certify.Term
}

// Domain returns the t that have an optimum, given one at 0.
func (r Rates) Domain(ctx context.Context, p *optimum.Problem, known certify.Term) (model.Bounds, error) {
	s, err := r.stretch(ctx, p, anyPattern(p), known, model.Bounds{})
	return s.Bounds, err
}

// Piece returns the stretch, within limits, over which the pattern of an optimum
// at 0 lasts. Every point on the line between its ends is an optimum for its t.
func (r Rates) Piece(ctx context.Context, p *optimum.Problem, known certify.Term, limits model.Bounds) (Stretch, error) {
	return r.stretch(ctx, p, r.patternOf(At(p, known)), known, limits)
}

func (r Rates) stretch(
	ctx context.Context, p *optimum.Problem, pat pattern, known certify.Term, limits model.Bounds,
) (s Stretch, err error) {
	n, m := p.Size()
	forms, bounds := r.conditions(p, pat)
	bounds[n+m] = limits
	origin := vectors.Concat(vectors.Concat(known.X, known.Y), rational.NewVector(1))
	values, err := numbers(ctx, vectors.Concat(origin, padic.Apply(forms, origin)))
	if err != nil {
		return s, err
	}
	spans := newSpans(forms.Transpose(), movesFrom(values, bounds))
	s.Bounds, err = bothWays(func(d Direction) (model.Bound, error) {
		reach, move, err := spans.extreme(ctx, n+m, d)
		whole, end := move.dense(len(bounds)), &s.To
		if d == Down {
			end = &s.From
		}
		end.X = vectors.Reduced(ctx, vectors.Sum(known.X, vectors.Slice(whole, 0, n)))
		end.Y = vectors.Reduced(ctx, vectors.Sum(known.Y, vectors.Slice(whole, n, n+m)))
		return reach, err
	})
	return s, err
}
