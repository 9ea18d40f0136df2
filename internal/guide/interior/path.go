package interior

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// variables are an iterate or a step.
type variables struct {
	x    []float64 // by entry: the value
	y    []float64 // by row: the multiplier of (Ax)[i] = x[n+i]
	s, z []float64 // by side: the slack and its multiplier, both positive in an iterate

	primalBlock, dualBlock block // of a step
}

func (f *form) newVariables() *variables {
	sides := len(f.sides)
	return &variables{x: f.vector(), y: make([]float64, f.m), s: make([]float64, sides), z: make([]float64, sides)}
}

// keep copies the iterate.
func (p *path) keep(v *variables) {
	copy(v.y, p.at.y)
	p.eachPart(func(c part) {
		copy(v.x[c.from:c.to], p.at.x[c.from:])
		copy(v.s[c.firstSide:c.endSide], p.at.s[c.firstSide:])
		copy(v.z[c.firstSide:c.endSide], p.at.z[c.firstSide:])
	})
}

// A path is one run of the method.
type path struct {
	*form
	settings
	solver *kktSolver

	at   *variables
	step *variables // the affine step, which aims straight at the optimum, until advance corrects it

	// The residuals of the iterate, and the sizes of the terms that they sum.
	rowResidual, rowSize   []float64 // by row
	dualResidual, dualSize []float64 // by entry
	sideResidual           []float64 // by side
	quality

	theta            []float64 // by entry: the sum of z/s over its sides
	diagonal, weight []float64 // of the Newton equations
	floor            []float64 // on the pivots of their factor
	floorLevel       int       // the power of floorStep in floor
	poorStep         bool      // the affine step missed its tolerance by far
	accurateStep     bool      // it met it by far unrefined, so the corrected step needs no check
	tolerance        float64   // the relative error allowed in a step
	target           []float64 // by side: the wanted change in s·z
	dualRHS          []float64 // by row
	rhs, solution    []float64
}

// quality says how far an iterate is from optimal. The errors are relative.
type quality struct {
	primalError, dualError, gap float64
	mu                          float64 // the mean of s·z
	primalSum, dualSum          float64 // of the residuals' sizes, which fall with each step
}

func (q quality) infeasibility() float64 { return max(q.primalError, q.dualError) }

func (q quality) error() float64 { return max(q.infeasibility(), q.gap) }

func newPath(f *form, s settings, solver *kktSolver) *path {
	return &path{
		form: f, settings: s, solver: solver,
		at: f.newVariables(), step: f.newVariables(),
		rowResidual: make([]float64, f.m), rowSize: make([]float64, f.m),
		dualResidual: f.vector(), dualSize: f.vector(),
		sideResidual: make([]float64, len(f.sides)), target: make([]float64, len(f.sides)),
		theta: f.vector(), floor: f.vector(), diagonal: f.vector(), weight: f.vector(),
		dualRHS: make([]float64, f.m), rhs: f.vector(), solution: f.vector(),
	}
}

// columnTerms returns the product of column j of a with x, and the sum of the sizes of its terms.
func columnTerms(a *sparse.Matrix[float64], j int, x []float64) (sum, size float64) {
	for p := a.Start[j]; p < a.Start[j+1]; p++ {
		term := a.Value[p] * x[a.Index[p]]
		sum, size = sum+term, size+math.Abs(term)
	}
	return sum, size
}

// residualScale is what a residual is compared with, given the size of what its
// terms should sum to and that of the terms. Cancellation excuses only so much,
// or any iterate that has run far enough along a ray would pass for optimal.
func residualScale(sum, terms float64) float64 {
	const excused = 1e6 // six of the sixteen digits
	if terms > excused*(1+sum) {
		return excused * (1 + sum)
	}
	return 1 + sum + terms
}

// A tally is what one part adds to the quality. Its mu is the sum of s·z.
type tally struct {
	quality
	objective float64
}

func (p *path) measureColumns(c part) (t tally) {
	for j := c.from; j < c.to; j++ {
		price, size := columnTerms(p.A, j, p.at.y)
		slope, cost := 0.0, p.cost[j]
		if len(p.Q.Index) > 0 {
			var slopeSize float64
			slope, slopeSize = columnTerms(p.Q, j, p.at.x)
			size += slopeSize
		}
		p.dualResidual[j], p.dualSize[j] = cost+slope-price, residualScale(math.Abs(cost)+math.Abs(price), size)
		t.objective += p.at.x[j] * (cost + slope/2)
	}
	return t
}

func (p *path) measureRows(c part) (t tally) {
	for k := c.from; k < c.to; k++ {
		i := k - p.n
		activity, size := columnTerms(p.byRow, i, p.at.x)
		value, y := p.at.x[k], p.at.y[i]
		p.rowResidual[i], p.rowSize[i] = value-activity, residualScale(math.Abs(value), size)
		t.primalError = larger(t.primalError, math.Abs(p.rowResidual[i])/p.rowSize[i])
		t.primalSum += math.Abs(p.rowResidual[i])
		p.dualResidual[k], p.dualSize[k] = 0, 1+math.Abs(p.cost[k])+math.Abs(y)
		if !p.isEquality[i] {
			p.dualResidual[k] = p.cost[k] + y
			t.objective += value * p.cost[k]
		}
	}
	return t
}

func (p *path) measurePart(c part) (t tally) {
	if c.from < p.n {
		t = p.measureColumns(c)
	} else {
		t = p.measureRows(c)
	}
	x, s, z := p.at.x, p.at.s, p.at.z
	for k := c.firstSide; k < c.endSide; k++ {
		entry, sign, bound := p.sides[k].entry, float64(p.sides[k].sign), p.sides[k].bound
		size := math.Abs(x[entry]) + math.Abs(bound)
		// A slack may be far smaller than the rounding error of its value.
		residual := difference(sign*(x[entry]-bound), s[k], size*(epsilon/roundoff))
		if math.Abs(residual) > t.primalError*(1+size) {
			t.primalError = math.Abs(residual) / (1 + size)
		}
		p.sideResidual[k], t.primalSum, t.mu = residual, t.primalSum+math.Abs(residual), t.mu+s[k]*z[k]
		p.dualResidual[entry] -= sign * z[k]
		p.dualSize[entry] += z[k]
	}
	sizes := p.dualSize[c.from:c.to]
	for k, r := range p.dualResidual[c.from:c.to] {
		if math.Abs(r) > t.dualError*sizes[k] {
			t.dualError = math.Abs(r) / sizes[k]
		}
		t.dualSum += math.Abs(r)
	}
	return t
}

// measure computes the residuals and the quality of the iterate.
func (p *path) measure() {
	var q quality
	var objective, products float64
	for _, t := range inParts(p.form, p.measurePart) {
		q.primalError, q.dualError = max(q.primalError, t.primalError), max(q.dualError, t.dualError)
		q.primalSum, q.dualSum = q.primalSum+t.primalSum, q.dualSum+t.dualSum
		objective, products = objective+t.objective, products+t.mu
	}
	q.gap, q.mu = products/(1+math.Abs(objective)), products/float64(max(1, len(p.sides)))
	if total := objective + products + q.primalSum + q.dualSum; math.IsInf(total, 0) || math.IsNaN(total) {
		q.gap = math.NaN()
	}
	p.quality = q
}

// larger is max without its care for NaN, which is slow in inner loops.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
