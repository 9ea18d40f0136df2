package optimum

import (
	"context"
	"math"
	"math/big"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Point is the exact solution of a basis's equations.
type Point struct {
	X, Y  rational.Vector
	Basis guide.Basis
	Readings
}

// Readings are what a point shows at each entry. Each is a rounded number with
// the exact sign, so that zero means exactly zero.
type Readings struct {
	// AboveLower and BelowUpper are the slacks; +Inf where there is no bound.
	AboveLower, BelowUpper []float64

	// Multiplier is left 0 for a fixed column, where it says nothing.
	Multiplier []float64
}

// NewReadings returns readings of zero for the given number of entries.
func NewReadings(entries int) Readings {
	all := make([]float64, 3*entries)
	return Readings{all[:entries], all[entries : 2*entries], all[2*entries:]}
}

// ReadValue records the slacks of entry k, whose value is entry i of v.
func (r Readings) ReadValue(k int, bounds model.Bounds, v rational.Vector, i int) {
	r.AboveLower[k], r.BelowUpper[k] = math.Inf(1), math.Inf(1)
	if bounds.Lower.Finite {
		r.AboveLower[k] = excess(v, i, bounds.Lower.Value)
	}
	if bounds.Upper.Finite {
		r.BelowUpper[k] = -excess(v, i, bounds.Upper.Value)
	}
}

// excess returns entry i of v less the bound, with the exact sign.
func excess(v rational.Vector, i int, bound rational.Number) float64 {
	const trusted = 1e-3 // a difference of this share has its leading digits right
	value, limit := Reading(v, i), bound.Float64()
	difference, size := value-limit, math.Abs(limit)
	switch {
	case bound.IsZero():
		return value
	case math.Abs(difference) > trusted*size && size > 1/hugeReading && size < trusted*hugeReading:
		return difference
	}
	var num, den, scaled big.Int
	exact := rational.Vector{Num: make([]big.Int, 1), Den: new(big.Int).Mul(v.Den, bound.Den(&den))}
	exact.Num[0].Sub(exact.Num[0].Mul(&v.Num[i], &den), scaled.Mul(bound.Num(&num), v.Den))
	return Reading(exact, 0)
}

// hugeReading bounds the size of a reading and its inverse. It leaves room to scale one without overflow.
const hugeReading = 1e290

// Reading rounds entry i of v to a finite number with the same sign.
func Reading(v rational.Vector, i int) float64 {
	sign := v.Num[i].Sign()
	if sign == 0 {
		return 0
	}
	return clamped(v.Float64(i), sign)
}

// round is [Reading] for a number.
func round(v rational.Number) float64 { return clamped(v.Float64(), v.Sign()) }

// clamped makes a reading of x, which may have overflowed or underflowed, given the true sign.
func clamped(x float64, sign int) float64 {
	if size := math.Abs(x); size > hugeReading || size < 1/hugeReading {
		return float64(sign) * min(max(size, 1/hugeReading), hugeReading)
	}
	return x
}

// Violations returns how far entry k's value is outside its bounds, and how far
// its multiplier is from the sign that its slacks allow.
func (r Readings) Violations(k int) (primal, dual float64) {
	primal = max(-r.AboveLower[k], -r.BelowUpper[k], 0)
	u := r.Multiplier[k]
	if (u > 0 && r.AboveLower[k] > 0) || (u < 0 && r.BelowUpper[k] > 0) {
		dual = math.Abs(u)
	}
	return primal, dual
}

// TightSides returns the bounds that entry k's value is on.
func (r Readings) TightSides(k int) (sides model.Sides) {
	if r.AboveLower[k] == 0 {
		sides |= model.LowerSide
	}
	if r.BelowUpper[k] == 0 {
		sides |= model.UpperSide
	}
	return sides
}

// IsOptimal reports whether nothing is violated.
func (r Readings) IsOptimal() bool {
	count, _ := r.violations()
	return count == 0
}

// read takes the readings of a point.
func (p *Problem) read(ctx context.Context, point *Point) error {
	n, m := p.Size()
	point.Readings = NewReadings(n + m)
	for k, state := range point.Basis {
		switch {
		case state != guide.Basic:
			point.AboveLower[k], point.BelowUpper[k] = restingSlacks(p.Bounds[k], state)
			if k >= n {
				point.Multiplier[k] = Reading(point.Y, k-n)
			}
		case k < n:
			point.ReadValue(k, p.Bounds[k], point.X, k)
		}
	}
	columns := sparse.Where(n, func(j int) bool { return point.Basis[j] != guide.Basic && !p.Bounds[j].IsFixed() })
	rows := sparse.Where(m, func(i int) bool { return point.Basis[n+i] == guide.Basic })
	p.ReadLines(point.Readings, point.X, point.Y, columns, rows)
	return ctx.Err()
}

func restingSlacks(bounds model.Bounds, state guide.State) (aboveLower, belowUpper float64) {
	width := math.Inf(1)
	switch {
	case state == guide.AtZero:
		return width, width
	case bounds.IsFixed():
		width = 0
	case bounds.Lower.Finite && bounds.Upper.Finite:
		width = round(bounds.Upper.Value.Sub(bounds.Lower.Value))
	}
	if state == guide.AtLower {
		return 0, width
	}
	return width, 0
}

// RowValues returns Ax + Shift in the listed rows.
func (p *Problem) RowValues(x rational.Vector, rows []int) rational.Vector {
	if len(rows) == 0 || x.IsZero() {
		return vectors.Gather(p.Shift, rows)
	}
	return vectors.Sum(p.someActivities(x, rows), vectors.Gather(p.Shift, rows))
}

// Gradient returns Cost + Qx in the listed columns.
func (p *Problem) Gradient(x rational.Vector, columns []int) rational.Vector {
	if p.IsLinear() {
		return vectors.Gather(p.Cost, columns)
	}
	return vectors.Sum(padic.ApplySome(p.Q, x, columns), vectors.Gather(p.Cost, columns))
}

// ColumnMultipliers returns Cost + Qx - Aᵀy in the listed columns.
func (p *Problem) ColumnMultipliers(x, y rational.Vector, columns []int) rational.Vector {
	gradient := p.Gradient(x, columns)
	if len(columns) == 0 || y.IsZero() {
		return gradient
	}
	return vectors.Sum(gradient, padic.ApplySome(p.A, vectors.Negated(y), columns))
}

// PointAt takes the readings of any x and y. The point's Basis is the active
// set that they show, and may be singular.
func (p *Problem) PointAt(ctx context.Context, x, y rational.Vector) (*Point, error) {
	n, m := p.Size()
	point := &Point{X: x, Y: y, Basis: make(guide.Basis, n+m), Readings: NewReadings(n + m)}
	p.ReadLines(point.Readings, x, y, sparse.All(n), sparse.All(m))
	for k, bounds := range p.Bounds {
		if k < n {
			point.ReadValue(k, bounds, x, k)
		} else {
			point.Multiplier[k] = Reading(y, k-n)
		}
		if point.AboveLower[k] == 0 {
			point.Basis[k] = guide.AtLower
		} else if point.BelowUpper[k] == 0 {
			point.Basis[k] = guide.AtUpper
		}
	}
	return point, ctx.Err()
}
