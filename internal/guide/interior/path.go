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
}

func (f *form) newVariables() *variables {
	sides := len(f.sides)
	return &variables{f.vector(), make([]float64, f.m), make([]float64, sides), make([]float64, sides)}
}

func (v *variables) set(from *variables) {
	copy(v.x, from.x)
	copy(v.y, from.y)
	copy(v.s, from.s)
	copy(v.z, from.z)
}

// A path is one run of the method.
type path struct {
	*form
	settings
	solver *kktSolver

	at          *variables
	step, trial *variables
	affine      *variables // the last step aimed straight at the optimum

	// The residuals of the iterate, and the sizes of the terms that they sum.
	rowResidual, rowSize   []float64 // by row
	dualResidual, dualSize []float64 // by entry
	sideResidual           []float64 // by side
	slope                  []float64 // by column: Qx
	quality

	theta            []float64 // by entry: the sum of z/s over its sides
	diagonal, weight []float64 // of the Newton equations
	floor            []float64 // on the pivots of their factor
	floorLevel       int       // the power of floorStep in floor
	poorStep         bool      // the affine step missed its tolerance by far
	accurateStep     bool      // it met it by far unrefined, so the other steps need no check
	tolerance        float64   // the relative error allowed in a step
	target           []float64 // by side: the wanted change in s·z
	dualRHS          []float64 // by entry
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
		at: f.newVariables(), step: f.newVariables(), trial: f.newVariables(), affine: f.newVariables(),
		rowResidual: make([]float64, f.m), rowSize: make([]float64, f.m),
		dualResidual: f.vector(), dualSize: f.vector(), slope: make([]float64, f.n),
		sideResidual: make([]float64, len(f.sides)), target: make([]float64, len(f.sides)),
		theta: f.vector(), floor: f.vector(), diagonal: f.vector(), weight: f.vector(),
		dualRHS: f.vector(), rhs: f.vector(), solution: f.vector(),
	}
}

// columnTerms returns the product of column j of a with x, and the sum of the sizes of its terms.
func columnTerms(a *sparse.Matrix[float64], j int, x []float64) (sum, size float64) {
	rows, values := a.Column(j)
	values = values[:len(rows)]
	for p, i := range rows {
		term := values[p] * x[i]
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

func (p *path) measureColumns(from, to int) {
	for j := from; j < to; j++ {
		price, priceSize := columnTerms(p.A, j, p.at.y)
		slope, slopeSize := columnTerms(p.Q, j, p.at.x)
		p.slope[j], p.dualResidual[j] = slope, p.cost[j]+slope-price
		p.dualSize[j] = residualScale(math.Abs(p.cost[j])+math.Abs(price), slopeSize+priceSize)
	}
}

func (p *path) measureRows(from, to int) {
	for i := from; i < to; i++ {
		activity, size := columnTerms(p.byRow, i, p.at.x)
		value := p.at.x[p.n+i]
		p.rowResidual[i], p.rowSize[i] = value-activity, residualScale(math.Abs(value), size)
	}
}

// measure computes the residuals and the quality of the iterate.
func (p *path) measure() {
	at, objective := p.at, 0.0
	var primal, dual, primalSum, dualSum, products float64
	eachColumn(p.A, p.measureColumns)
	eachColumn(p.byRow, p.measureRows)
	for j, x := range at.x[:p.n] {
		objective += x * (p.cost[j] + p.slope[j]/2)
	}
	for i, y := range at.y {
		k := p.n + i
		primal = larger(primal, math.Abs(p.rowResidual[i])/p.rowSize[i])
		primalSum += math.Abs(p.rowResidual[i])
		p.dualResidual[k], p.dualSize[k] = 0, 1+math.Abs(p.cost[k])+math.Abs(y)
		if !p.isEquality[i] {
			p.dualResidual[k] = p.cost[k] + y
			objective += at.x[k] * p.cost[k]
		}
	}
	for t, side := range p.sides {
		x := at.x[side.entry]
		size := math.Abs(x) + math.Abs(side.bound)
		// A slack may be far smaller than the rounding error of its value.
		p.sideResidual[t] = difference(side.sign*(x-side.bound), at.s[t], size*(epsilon/roundoff))
		primal = larger(primal, math.Abs(p.sideResidual[t])/(1+size))
		primalSum += math.Abs(p.sideResidual[t])
		p.dualResidual[side.entry] -= side.sign * at.z[t]
		p.dualSize[side.entry] += at.z[t]
		products += at.s[t] * at.z[t]
	}
	for k, r := range p.dualResidual {
		dual = larger(dual, math.Abs(r)/p.dualSize[k])
		dualSum += math.Abs(r)
	}
	p.quality = quality{
		primalError: primal, dualError: dual, primalSum: primalSum, dualSum: dualSum,
		gap: products / (1 + math.Abs(objective)), mu: products / float64(max(1, len(p.sides))),
	}
	if total := objective + products + primalSum + dualSum; math.IsInf(total, 0) || math.IsNaN(total) {
		p.gap = math.NaN()
	}
}

// larger is max without its care for NaN, which is slow in inner loops.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
