package campaign

// First-order and interior-point solvers promise only that the residuals of
// their answer are small beside the norms of whole vectors. Such an answer can
// be far from the true one, and a small row can be violated outright. Solvers
// differ in their norms. To suit them all, each entry of a residual is set against
// a sum of Euclidean lengths.

import (
	"math"
	"slices"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// A Tolerance is what a solver is held to.
type Tolerance struct {
	Size rational.Number
	// Residuals lets an answer pass too if only its residuals are within the tolerance.
	Residuals bool
}

const ofResiduals = " of residuals"

func (t Tolerance) String() string {
	if t.Residuals {
		return t.Size.String() + ofResiduals
	}
	return t.Size.String()
}

func parseTolerance(text string) (t Tolerance, err error) {
	text, t.Residuals = strings.CutSuffix(text, ofResiduals)
	t.Size, err = rational.Parse(text)
	return t, err
}

type numbers = []rational.Number

// hasSmallResiduals reports whether the solver's vectors bear out its status for a minimisation.
func (t *Trial) hasSmallResiduals(tolerance rational.Number) bool {
	m, s := t.Model, t.Run.Solution
	switch {
	case s.Farkas != nil:
		return isNearFarkas(m, numbersOf(s.Farkas), tolerance)
	case s.Ray != nil:
		return isNearRay(m, numbersOf(s.Ray), tolerance)
	case s.X == nil, s.Status != solution.Optimal && s.Status != solution.Unstated:
		return false
	}
	x := numbersOf(s.X)
	activities, curvature := products(m, x)
	values, bounds, costs := slices.Concat(activities, x), boundsOf(m), costsOf(m)
	var worst rational.Number
	var sides numbers
	for k, b := range bounds {
		worst = larger(worst, violation(b, values[k]))
		sides = append(sides, b.Lower.Value, b.Upper.Value)
	}
	slack := allowance(tolerance, lengths(x, values, sides))
	linear, quadratic := dot(costs, x), dot(curvature, x)
	objective := linear.Add(quadratic.Quo(rational.Int(2))).Add(m.Constant)
	allowedGap := allowance(tolerance, lengths(numbers{linear, quadratic}))
	if worst.Cmp(slack) > 0 || s.Objective != nil && s.Objective.Number.Sub(objective).Abs().Cmp(allowedGap) > 0 {
		return false
	}
	if s.Duals == nil { // so the proved optimum must stand in for them
		if t.Certificate.Status != certify.Optimal {
			return false
		}
		var distance rational.Number
		for j := range x {
			distance = distance.Add(x[j].Sub(t.Result.X.At(j)).Abs())
		}
		allowedGap = allowedGap.Add(distance.Mul(allowance(tolerance, lengths(costs, curvature))))
		return objective.Sub(t.Result.Objective).Cmp(allowedGap) <= 0
	}
	multipliers := numbersOf(s.Duals)
	charged := prices(m, multipliers)
	for j := range x {
		multipliers = append(multipliers, costs[j].Add(curvature[j]).Sub(charged[j]))
	}
	negligible := allowance(tolerance, lengths(costs, curvature, charged, multipliers, x))
	var gap rational.Number
	for k, weight := range multipliers {
		if excess := weight.Abs().Sub(negligible); excess.Sign() > 0 {
			side := modelmath.Side(bounds[k], weight.Sign())
			if !side.Finite {
				return false
			}
			gap = gap.Add(excess.Mul(larger(values[k].Sub(side.Value).Abs().Sub(slack), rational.Number{})))
		}
	}
	return gap.Cmp(allowedGap) <= 0
}

// isNearFarkas reports whether the weighted rows contradict the bounds, but for small coefficients.
func isNearFarkas(m *model.Model, weights numbers, tolerance rational.Number) bool {
	for _, price := range prices(m, weights) {
		weights = append(weights, price.Neg())
	}
	negligible, bounds := tolerance.Mul(lengths(weights)), boundsOf(m)
	var excess rational.Number
	for k, weight := range weights {
		side, isSmall := modelmath.Side(bounds[k], weight.Sign()), weight.Abs().Cmp(negligible) <= 0
		if !side.Finite && !isSmall {
			return false
		}
		if term := weight.Mul(side.Value); side.Finite && (!isSmall || term.Sign() > 0) {
			excess = excess.Add(term)
		}
	}
	return excess.Sign() > 0
}

// isNearRay reports whether the objective falls along a direction that hardly curves or leaves a bound.
func isNearRay(m *model.Model, ray numbers, tolerance rational.Number) bool {
	activities, curvature := products(m, ray)
	values := slices.Concat(activities, ray)
	var worst rational.Number
	for k, b := range boundsOf(m) {
		worst = larger(worst, violation(modelmath.Homogeneous(b), values[k]))
	}
	for _, slope := range curvature {
		worst = larger(worst, slope.Abs())
	}
	return dot(costsOf(m), ray).Sign() < 0 && worst.Cmp(tolerance.Mul(lengths(values))) <= 0
}

// products returns Ax and Qx.
func products(m *model.Model, x numbers) (activities, curvature numbers) {
	activities, curvature = make(numbers, len(m.Rows)), make(numbers, len(m.Columns))
	for j, column := range m.Columns {
		for _, e := range column.Entries {
			activities[e.Row] = activities[e.Row].Add(e.Value.Mul(x[j]))
		}
	}
	for _, q := range m.Quadratic {
		if curvature[q.I] = curvature[q.I].Add(q.Value.Mul(x[q.J])); q.I != q.J {
			curvature[q.J] = curvature[q.J].Add(q.Value.Mul(x[q.I]))
		}
	}
	return activities, curvature
}

// prices returns Aᵀy.
func prices(m *model.Model, y numbers) numbers {
	sums := make(numbers, len(m.Columns))
	for j, column := range m.Columns {
		for _, e := range column.Entries {
			sums[j] = sums[j].Add(e.Value.Mul(y[e.Row]))
		}
	}
	return sums
}

// boundsOf lists those of the rows, and then those of the columns.
func boundsOf(m *model.Model) (bounds []model.Bounds) {
	for _, row := range m.Rows {
		bounds = append(bounds, row.Bounds)
	}
	for _, column := range m.Columns {
		bounds = append(bounds, column.Bounds)
	}
	return bounds
}

func costsOf(m *model.Model) (costs numbers) {
	for _, column := range m.Columns {
		costs = append(costs, column.Cost)
	}
	return costs
}

func numbersOf(values []solution.Value) (list numbers) {
	for _, v := range values {
		list = append(list, v.Number)
	}
	return list
}

func violation(b model.Bounds, value rational.Number) (amount rational.Number) {
	if b.Lower.Finite {
		amount = larger(amount, b.Lower.Value.Sub(value))
	}
	if b.Upper.Finite {
		amount = larger(amount, value.Sub(b.Upper.Value))
	}
	return amount
}

func allowance(tolerance, size rational.Number) rational.Number {
	return tolerance.Add(tolerance.Mul(size))
}

// lengths adds up the Euclidean lengths of some vectors. It only sizes an allowance, so floats will do.
func lengths(vectors ...numbers) rational.Number {
	var sum float64
	for _, v := range vectors {
		var length float64
		for _, x := range v {
			length = math.Hypot(length, x.Float64())
		}
		sum += length
	}
	size, _ := rational.FromFloat64(min(sum, math.MaxFloat64))
	return size
}

func dot(a, b numbers) (sum rational.Number) {
	for k := range a {
		sum = sum.Add(a[k].Mul(b[k]))
	}
	return sum
}

func larger(a, b rational.Number) rational.Number {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}
