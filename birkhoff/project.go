// Matrices are stored by rows. The rows and then the columns are the 2n lines.

package birkhoff

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// A round looks at the problem magnified by 2^zoom. While zoom is negative it
// asks for line sums of 2^-zoom: a smoother problem, and a good start for the next.
const (
	smoothingStep = 3  // bits; sums that shrink eightfold leave much of the support as it is
	refiningStep  = 28 // bits; about what a round settles, down to tieTolerance
	spareRounds   = 8  // beyond those that the length of G's entries calls for

	smoothTolerance = 1e-2  // of the line sums, while zoom is negative
	tolerance       = 1e-12 // and afterwards
	tieTolerance    = 1e-9  // an entry that close to positive is taken as tied at 0
	stepBits        = 48    // binary places kept of a round's change to the potentials
)

// guideBytes is what Newton's method may hold for each entry: its residual, and its place in a support.
const guideBytes = 8 + 4

// solveProjection projects the square matrix g, and returns what the checker has accepted.
func solveProjection(ctx context.Context, g [][]rational.Number) (*plain.Projection, error) {
	n := len(g)
	if err := machine.Reserve(ctx, guideBytes*float64(n*n)); err != nil {
		return nil, err
	}
	p := &problem{n: n, g: g, den: commonDenominator(ctx, g)}
	potentials, spreadBits := p.start(ctx)
	guide := &newton{n: n, residual: make([]float64, n*n), deficit: make([]float64, 2*n)}
	guide.chosen = sparse.New[struct{}](n, n, n*n) // memory that is never written costs nothing
	lastZoom := spareRounds*refiningStep + 2*p.den.BitLen()
	for zoom := min(smoothingStep-spreadBits, 0); zoom <= lastZoom; {
		if err := p.magnify(ctx, guide, potentials, zoom); err != nil {
			return nil, err
		}
		if zoom < 0 {
			potentials = moved(potentials, guide.solve(ctx, smoothTolerance), zoom)
			zoom = min(zoom+smoothingStep, 0)
			continue
		}
		potentials = moved(potentials, guide.solve(ctx, tolerance), zoom)
		if solution, err := p.finish(ctx, potentials, guide.above(-tieTolerance)); solution != nil || err != nil {
			return solution, err
		}
		zoom += refiningStep
	}
	fallback.Note(ctx, fallback.BirkhoffNewton)
	return p.solveAsModel(ctx)
}

// A problem is the matrix. Potentials always have a multiple of its denominator.
type problem struct {
	n   int
	g   [][]rational.Number
	den *big.Int // common to all of g
}

// commonDenominator returns the least one, or less if ctx ends.
func commonDenominator(ctx context.Context, g [][]rational.Number) *big.Int {
	common := big.NewInt(1)
	var den big.Int
	for _, row := range g {
		for j := 0; j < len(row) && ctx.Err() == nil; j++ {
			vectors.ExtendMultiple(common, row[j].Den(&den))
		}
	}
	return common
}

// eachRow visits the numerators of G's rows over its denominator, until ctx ends.
// The next visit overwrites them.
func (p *problem) eachRow(ctx context.Context, visit func(i int, row []big.Int)) {
	row := make([]big.Int, p.n)
	var part, quotient, rest big.Int
	for i := 0; i < p.n && ctx.Err() == nil; i++ {
		for j, x := range p.g[i] {
			quotient.QuoRem(p.den, x.Den(&part), &rest)
			row[j].Mul(x.Num(&part), &quotient)
		}
		visit(i, row)
	}
}

// start returns potentials that make the largest entry of each line 0, and
// about how many bits the most negative entry then has.
func (p *problem) start(ctx context.Context) (potentials rational.Vector, spreadBits int) {
	potentials = rational.Vector{Num: make([]big.Int, 2*p.n), Den: p.den}
	u, v := potentials.Num[:p.n], potentials.Num[p.n:]
	var below big.Int
	p.eachRow(ctx, func(i int, row []big.Int) {
		largest := slices.MaxFunc(row, func(a, b big.Int) int { return a.Cmp(&b) })
		u[i].Neg(&largest)
		for j := range row {
			if below.Sub(&largest, &row[j]); i == 0 || below.Cmp(&v[j]) < 0 {
				v[j].Set(&below)
			}
			spreadBits = max(spreadBits, below.BitLen()-p.den.BitLen())
		}
	})
	return potentials, spreadBits
}

// eachResidual visits G[i][j] + u[i] + v[j], times the denominator of the
// potentials, until ctx ends. The next visit overwrites the value.
func (p *problem) eachResidual(ctx context.Context, potentials rational.Vector, visit func(i, j int, value *big.Int)) {
	factor := new(big.Int).Quo(potentials.Den, p.den)
	var value big.Int
	p.eachRow(ctx, func(i int, row []big.Int) {
		for j := range row {
			value.Add(value.Mul(&row[j], factor), &potentials.Num[i])
			visit(i, j, value.Add(&value, &potentials.Num[p.n+j]))
		}
	})
}

// deficits holds, for each line, what its sum still lacks.
type deficits []big.Int

func newDeficits(n int, sum *big.Int) deficits {
	d := make(deficits, 2*n)
	for line := range d {
		d[line].Set(sum)
	}
	return d
}

func (d deficits) take(i, j int, value *big.Int) {
	row, column := &d[i], &d[len(d)/2+j]
	row.Sub(row, value)
	column.Sub(column, value)
}

// magnify gives the guide the float problem that is left at the given potentials.
func (p *problem) magnify(ctx context.Context, guide *newton, potentials rational.Vector, zoom int) error {
	const farthest = 0x1p300 // such entries cannot change sign within a round, and their squares are finite
	magnified := rational.Vector{Num: make([]big.Int, 1), Den: new(big.Int).Lsh(potentials.Den, uint(max(-zoom, 0)))}
	toFloat := func(x *big.Int) float64 {
		magnified.Num[0].Lsh(x, uint(max(zoom, 0)))
		return min(max(magnified.Float64(0), -farthest), farthest)
	}
	lacking := newDeficits(p.n, magnified.Den)
	p.eachResidual(ctx, potentials, func(i, j int, value *big.Int) {
		if guide.residual[i*p.n+j] = toFloat(value); value.Sign() > 0 {
			lacking.take(i, j, value)
		}
	})
	for line := range lacking {
		guide.deficit[line] = toFloat(&lacking[line])
	}
	return context.Cause(ctx)
}

// moved returns potentials + step/2^zoom, rounded.
func moved(potentials rational.Vector, step []float64, zoom int) rational.Vector {
	finer := uint(max(zoom+stepBits-potentials.Den.BitLen(), 0))
	next := rational.Vector{Num: make([]big.Int, len(step)), Den: new(big.Int).Lsh(potentials.Den, finer)}
	unit := new(big.Float).SetPrec(64).SetInt(next.Den)
	unit.SetMantExp(unit, -zoom)
	var change big.Int
	for line, value := range step {
		next.Num[line].Lsh(&potentials.Num[line], finer)
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			new(big.Float).Mul(big.NewFloat(value), unit).Int(&change)
			next.Num[line].Add(&next.Num[line], &change)
		}
	}
	return next
}
