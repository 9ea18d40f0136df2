package solution

import (
	"context"
	"slices"
	"strconv"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The details that are multipliers: reduced costs, and the duals of some rows.

// falseMultiplier describes the first that, times sign, is not that of the duals, or returns "".
func (d dualPoint) falseMultiplier(sign rational.Number) string {
	var sizes []rational.Number
	for _, stated := range d.Solution.Details {
		if stated.isPrimal() {
			continue
		}
		if sizes == nil {
			sizes = d.reducedCostSizes()
		}
		var size rational.Number
		if !stated.IsRow {
			size = sizes[stated.Index]
		}
		computed := d.multiplier(stated.Place)
		if !stated.holds(sideHeldBy(computed, model.Bounds{}).which) {
			computed.Number = rational.Number{}
		}
		if computed.Number = computed.Mul(sign); !d.agree(stated.Value, computed, size) {
			return d.describeMismatch(stated, "duals give", computed.Number)
		}
	}
	return ""
}

// reducedCostSizes is costTerms, with room for what solvers add to Q's diagonal: HiGHS adds 1e-7.
func (d dualPoint) reducedCostSizes() []rational.Number {
	sizes := d.costTerms()
	for k := 0; k < len(sizes) && !d.model.IsLinear(); k++ {
		sizes[k] = largest(sizes[k], d.x.values[k].Number)
	}
	return sizes
}

// judgeMultipliersAlone asks, of an answer without a full dual vector, whether any optimal one agrees with it.
func (p *point) judgeMultipliersAlone(ctx context.Context) error {
	hasAny := slices.ContainsFunc(p.Solution.Details, func(d Detail) bool { return !d.isPrimal() })
	if !hasAny || !p.Verdict.Accepts() || p.Certificate.Status != certify.Optimal {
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
	p.rule(WrongDuals, "no optimal duals agree with the stated duals and reduced costs")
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
		g, within := d.gradient[k], ranges[certify.Place{Index: k}]
		lower, upper := within.Upper, within.Lower // of g less the reduced cost
		allowed := tolerance.Mul(size).Add(g.Rounding)
		lower.Value = g.Mul(d.sense).Sub(lower.Value).Sub(allowed)
		upper.Value = g.Mul(d.sense).Sub(upper.Value).Add(allowed)
		s.addRow(model.Bounds{Lower: lower, Upper: upper})
	}
	for i, entries := range rowsOf(constraints(d.model)) {
		within := ranges[certify.Place{IsRow: true, Index: i}]
		within.Lower.Value, within.Upper.Value = within.Lower.Value.Sub(tolerance), within.Upper.Value.Add(tolerance)
		s.addColumn(rational.Number{}, within, entries)
	}
	return &s.Model
}

// multiplierRanges returns the values that each multiplier may have. It may leave zero only
// for a side that holds the solver's point or the proved one, and must agree with the details.
func (d dualPoint) multiplierRanges(sign rational.Number) map[certify.Place]model.Bounds {
	g, optimum := d.newGauge(), d.newPoint(d.shortened(d.Certificate.Constant().X))
	ranges := map[certify.Place]model.Bounds{}
	for place, bounds := range places(d.model) {
		var holds [2]bool
		for k, s := range sidesOf(bounds) {
			if s.Finite {
				_, isNear := g.moveBound(place, s)
				value := optimum.value(place)
				holds[k] = isNear || s.slack(value).Cmp(value.Rounding) <= 0
			}
		}
		ranges[place] = model.Bounds{Lower: model.Bound{Finite: !holds[1]}, Upper: model.Bound{Finite: !holds[0]}}
	}
	for _, stated := range d.Solution.Details {
		if stated.isPrimal() {
			continue
		}
		within, value := ranges[stated.Place], stated.Mul(sign)
		least, most := value.Sub(stated.Rounding), value.Add(stated.Rounding)
		// A marginal of about 0 leaves the other side's open.
		isOpenBelow := stated.Kind == LowerMarginal && value.Abs().Cmp(d.tolerance) <= 0
		isOpenAbove := stated.Kind == UpperMarginal && value.Abs().Cmp(d.tolerance) <= 0
		if stated.Kind == LowerMarginal && !isOpenBelow {
			least = least.Abs() // a negative one thus leaves no value
		}
		if stated.Kind == UpperMarginal && !isOpenAbove {
			most = most.Abs().Neg()
		}
		if !isOpenBelow && (!within.Lower.Finite || least.Cmp(within.Lower.Value) > 0) {
			within.Lower = model.Bound{Finite: true, Value: least}
		}
		if !isOpenAbove && (!within.Upper.Finite || most.Cmp(within.Upper.Value) < 0) {
			within.Upper = model.Bound{Finite: true, Value: most}
		}
		ranges[stated.Place] = within
	}
	return ranges
}
