// Solvers print numbers that follow from the point and the duals: activities,
// slacks and reduced costs. Each is a claim, and is compared with what follows.

package solution

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// details returns the stated activities and slacks, or else the stated multipliers.
func (s *Solution) details(primal bool) []Detail {
	return slices.DeleteFunc(slices.Clone(s.Details), func(d Detail) bool { return d.Kind.isPrimal() != primal })
}

// agree reports whether a stated number can be the computed one, whose terms have the given size.
// Even exact solvers print such numbers rounded.
func (j *judge) agree(stated, computed Value, size rational.Number) bool {
	allowed := j.tolerance.Mul(larger(size, sizeOf(computed.Number))).Add(stated.Rounding).Add(computed.Rounding)
	return stated.Sub(computed.Number).Abs().Cmp(allowed) <= 0
}

func (j *judge) describeMismatch(d Detail, source string, computed rational.Number) string {
	return fmt.Sprintf("the solver states the %s %s for %s, but its %s %s",
		d.Kind, long(d.Number), describePlace(j.model, d.Place), source, long(computed))
}

// judgeActivities compares the stated activities and slacks with those of a point that has passed.
func (p *point) judgeActivities() {
	details := p.Solution.details(true)
	if !p.Verdict.Accepts() || len(details) == 0 {
		return
	}
	terms := p.newMoveLimits().rowTerms
	for _, d := range details {
		stated, candidates := d.Value, p.candidatesFor(d)
		if d.Kind == Slack {
			stated.Number = stated.Abs()
		}
		matches := func(computed rational.Number) bool {
			return p.agree(stated, Value{computed, p.value(d.Place).Rounding}, at(d.Place, nil, terms))
		}
		if len(candidates) > 0 && !slices.ContainsFunc(candidates, matches) {
			p.decide(WrongActivity, p.describeMismatch(d, "point gives", candidates[0]))
			return
		}
	}
}

// candidatesFor returns what an activity or the size of a slack may be, the likeliest first.
// To many solvers a ranged row is an equation with one more column, so it may also hold at a bound.
func (p *point) candidatesFor(d Detail) (candidates []rational.Number) {
	value, bounds := p.value(d.Place).Number, boundsAt(p.model, d.Place)
	values := []rational.Number{value}
	if d.IsRow && bounds.Lower.Finite && bounds.Upper.Finite && !bounds.IsFixed() {
		values = append(values, bounds.Lower.Value, bounds.Upper.Value)
		candidates = []rational.Number{{}}
	}
	if d.Kind == Activity {
		return values
	}
	for _, bound := range []model.Bound{bounds.Upper, bounds.Lower} {
		if bound.Finite {
			candidates = slices.Insert(candidates, 0, value.Sub(bound.Value).Abs())
		}
	}
	return candidates
}

// falseMultiplier describes the first stated multiplier that is not sign times that of the duals, or returns "".
func (d dualPoint) falseMultiplier(sign rational.Number) string {
	details := d.Solution.details(false)
	if len(details) == 0 {
		return ""
	}
	sizes := d.reducedCostSizes()
	for _, stated := range details {
		computed := at(stated.Place, d.reducedCosts, d.y.values)
		if stated.Kind == LowerMarginal && computed.Sign() < 0 || stated.Kind == UpperMarginal && computed.Sign() > 0 {
			computed.Number = rational.Number{} // the other bound holds the column
		}
		computed.Number = computed.Mul(sign)
		if !d.agree(stated.Value, computed, at(stated.Place, sizes, nil)) {
			return d.describeMismatch(stated, "duals give", computed.Number)
		}
	}
	return ""
}

// reducedCostSizes is costTerms, with room for what solvers add to Q's diagonal: HiGHS adds 1e-7.
func (d dualPoint) reducedCostSizes() []rational.Number {
	sizes := d.costTerms(d.y)
	if !d.model.IsLinear() {
		for k := range sizes {
			sizes[k] = larger(sizes[k], d.x.values[k].Abs())
		}
	}
	return sizes
}

// judgeMultipliersAlone asks, of an answer without a full dual vector, whether any optimal one agrees with it.
func (p *point) judgeMultipliersAlone(ctx context.Context) error {
	if !p.Verdict.Accepts() || p.Certificate.Status != certify.Optimal || len(p.Solution.details(false)) == 0 {
		return nil
	}
	proved := p.withMultipliers(p.shortened(p.Certificate.Constant().Y))
	signs := []rational.Number{p.sense}
	if p.mayNegateMaximum() {
		signs = append(signs, p.sense.Neg())
	}
	if slices.ContainsFunc(signs, func(sign rational.Number) bool { return proved.falseMultiplier(sign) == "" }) {
		return nil
	}
	// Exact duals lie a few pivots from the proved ones, while a tolerance moves every vertex.
	for _, tolerance := range slices.CompactFunc([]rational.Number{{}, p.tolerance}, rational.Number.Equal) {
		for _, sign := range signs {
			options := uso.Options{Prove: certify.Answer, Start: dualBasis(p.basis)}
			result, err := uso.Solve(ctx, proved.otherDuals(sign, tolerance), options)
			if err != nil || result.Status == certify.Optimal {
				return err
			}
		}
	}
	p.decide(WrongDuals, "no optimal duals agree with the stated duals and reduced costs")
	return nil
}

// dualBasis returns the basis of otherDuals that complements b, or nil for nil.
func dualBasis(b *uso.Basis) *uso.Basis {
	if b == nil {
		return nil
	}
	complement := func(entries []uso.BasisEntry) (dual []uso.BasisEntry) {
		for k, entry := range entries {
			dual = append(dual, uso.BasisEntry{Name: strconv.Itoa(k), State: uso.Basic})
			if entry.State == uso.Basic {
				dual[k].State = uso.AtLower
			}
		}
		return dual
	}
	return &uso.Basis{Columns: complement(b.Rows), Rows: complement(b.Columns)}
}

// otherDuals returns the model whose points are the optimal duals that agree with
// the details times sign. It has a column for each row, and a row of Aᵀy for each column.
func (d dualPoint) otherDuals(sign, tolerance rational.Number) *model.Model {
	ranges := d.multiplierRanges(sign)
	var s search
	for k, size := range d.reducedCostSizes() {
		g, within := d.gradient[k], ranges.Columns[k].Bounds
		lower, upper := within.Upper, within.Lower // of g less the reduced cost
		allowed := tolerance.Mul(size).Add(g.Rounding)
		lower.Value = g.Mul(d.sense).Sub(lower.Value).Sub(allowed)
		upper.Value = g.Mul(d.sense).Sub(upper.Value).Add(allowed)
		s.addRow(model.Bounds{Lower: lower, Upper: upper})
	}
	for i, entries := range constraints(d.model).byRow() {
		within := ranges.Rows[i].Bounds
		within.Lower.Value, within.Upper.Value = within.Lower.Value.Sub(tolerance), within.Upper.Value.Add(tolerance)
		s.addColumn(rational.Number{}, within, entries)
	}
	return &s.Model
}

// multiplierRanges returns a model whose bounds are the values that each multiplier may have. One may
// leave zero only for a side that holds the solver's point or the proved one, and must agree with the details.
func (d dualPoint) multiplierRanges(sign rational.Number) *model.Model {
	limits, optimum := d.newMoveLimits(), d.newPoint(d.shortened(d.Certificate.Constant().X))
	holds := func(s side) bool {
		if !s.Finite {
			return false
		}
		_, isNear := limits.moveBound(s)
		return isNear || optimum.slack(s).Cmp(optimum.value(s.Place).Rounding) <= 0
	}
	ranges := modelmath.Editable(d.model)
	for place := range places(d.model) {
		mayRise, mayFall := holds(sideOf(d.model, place, 1)), holds(sideOf(d.model, place, -1))
		*boundsAt(ranges, place) = model.Bounds{Lower: model.Bound{Finite: !mayFall}, Upper: model.Bound{Finite: !mayRise}}
	}
	for _, stated := range d.Solution.details(false) {
		value := stated.Mul(sign)
		agreeing := model.Between(value.Sub(stated.Rounding), value.Add(stated.Rounding))
		// A marginal of about 0 leaves the other side's open. One of the wrong sign leaves no value.
		isZero := value.Abs().Cmp(d.tolerance) <= 0
		switch stated.Kind {
		case LowerMarginal:
			agreeing.Lower = model.Bound{Finite: !isZero, Value: agreeing.Lower.Value.Abs()}
		case UpperMarginal:
			agreeing.Upper = model.Bound{Finite: !isZero, Value: agreeing.Upper.Value.Abs().Neg()}
		}
		bounds := boundsAt(ranges, stated.Place)
		*bounds = modelmath.Within(*bounds, agreeing)
	}
	return ranges
}
