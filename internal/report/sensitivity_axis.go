package report

import (
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// An axis maps exact numbers to pixels. It works exactly, because the numbers
// may be far beyond float64, or differ only in their twentieth digit.
type axis struct {
	from, to   rational.Number // from < to
	start, end float64         // their pixels
}

// pixel returns the place of x, or the nearer end if x is off the axis.
func (a axis) pixel(x rational.Number) float64 {
	share := x.Sub(a.from).Quo(a.to.Sub(a.from)).Float64()
	return a.start + (a.end-a.start)*min(max(share, 0), 1)
}

func (a axis) holds(x rational.Number) bool { return a.from.Cmp(x) <= 0 && x.Cmp(a.to) <= 0 }

// ticks returns round numbers on the axis: fewer if their labels are long.
func (a axis) ticks() []rational.Number {
	const longLabel, manySteps, fewSteps = 9, 8, 5 // many labels of that length just fit side by side
	ticks := a.ticksWithin(manySteps)
	if slices.ContainsFunc(ticks, func(x rational.Number) bool { return len(tickLabel(x)) > longLabel }) {
		return a.ticksWithin(fewSteps)
	}
	return ticks
}

func (a axis) ticksWithin(mostSteps int64) []rational.Number {
	step := roundStep(a.to.Sub(a.from).Quo(rational.Int(mostSteps)))
	steps := a.from.Quo(step)
	floor := new(big.Int).Div(steps.Num(new(big.Int)), steps.Den(new(big.Int)))
	var ticks []rational.Number
	for x := rational.FromFraction(floor, big.NewInt(1)).Mul(step); x.Cmp(a.to) <= 0; x = x.Add(step) {
		if a.holds(x) {
			ticks = append(ticks, x)
		}
	}
	return ticks
}

// roundStep returns the first of 1, 2 and 5 times a power of ten that reaches a positive number.
func roundStep(least rational.Number) rational.Number {
	ten, power := rational.Int(10), rational.Int(1)
	for power.Cmp(least) > 0 {
		power = power.Quo(ten)
	}
	for ; ; power = power.Mul(ten) {
		for _, factor := range [...]int64{1, 2, 5} {
			step := power.Mul(rational.Int(factor))
			if step.Cmp(least) >= 0 {
				return step
			}
		}
	}
}

func tickLabel(x rational.Number) string {
	const mostDigits = 12
	return x.Decimal(mostDigits)
}
