package uso

// A run with a time limit proves bounds on the side, to have something to show if it is stopped.

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/lu"
	"github.com/uso-exact/uso/internal/guide/strategy"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A BoundError wraps the cause of a stop that came before an LP's answer, but after the proof of a bound.
type BoundError struct {
	error
	// Bound is what [certify.Bound] gives for Duals: no feasible point has a better objective.
	Bound rational.Number
	Duals []rational.Number
}

func (e *BoundError) Unwrap() error { return e.error }

func (e *BoundError) Error() string {
	return fmt.Sprintf("%v, after proving that no feasible point is better than about %s", e.error, e.Bound.Decimal(12))
}

// A bounder works only for a solve that is slow, so that a quick one pays nothing.
type bounder struct {
	model *model.Model
	ctx   context.Context
	stop  context.CancelFunc
	work  sync.WaitGroup

	lock sync.Mutex
	best *BoundError
}

// newBounder begins with the bound that the columns' bounds give. It does nothing for a QP.
func newBounder(m *model.Model, isWanted bool) *bounder {
	b := &bounder{model: m}
	b.ctx, b.stop = context.WithCancel(context.Background()) // with none of the solve's meters and records
	if !isWanted || !m.IsLinear() {
		b.stop()
	}
	b.later(func() { b.try(make([]float64, len(m.Rows))) })
	return b
}

func (b *bounder) later(work func()) {
	if b.ctx.Err() == nil {
		b.work.Go(func() {
			select {
			case <-time.After(interimDelay):
				work()
			case <-b.ctx.Done():
			}
		})
	}
}

// end returns the best bound, or nil.
func (b *bounder) end() *BoundError {
	b.stop()
	b.work.Wait()
	return b.best
}

// margins are how far the multipliers are kept from the wrong sign, beside the size of the costs.
var margins = [...]float64{1e-6, 1e-4}

// guessed hears of a basis that seems optimal. Its rounded duals would leave some reduced costs with the
// wrong sign. So it takes those of an LP whose costs make every one-sided column a little cheaper.
func (b *bounder) guessed(basis guide.Basis) {
	if b.ctx.Err() != nil {
		return
	}
	basis = slices.Clone(basis)
	b.later(func() {
		for _, margin := range margins {
			p := optimum.Rounded(b.model)
			size := math.Max(guide.MedianSize(p.Cost), math.SmallestNonzeroFloat32)
			for k, cost := range p.Cost[:len(b.model.Columns)] {
				oneSided := guide.Count(math.IsInf(p.Upper[k], 1)) - guide.Count(math.IsInf(p.Lower[k], -1))
				p.Cost[k] -= float64(oneSided) * margin * (size + math.Abs(cost))
			}
			guess := strategy.Guide{From: basis}.Start(b.ctx, p, false)
			if guess.Verdict != guide.Optimal || b.try(dualsAt(b.ctx, p, guess.Basis)) {
				return
			}
		}
	})
}

// dualsAt returns the duals of an LP's basis.
func dualsAt(ctx context.Context, p *guide.Problem, basis guide.Basis) []float64 {
	m := p.A.Rows
	a := p.A.Beside(sparse.Diagonal(slices.Repeat([]float64{-1}, m)))
	var basic []int32
	costs := lu.NewVector(m)
	for k, state := range basis {
		if state == guide.Basic && len(basic) < m {
			costs.Set(len(basic), p.Cost[k])
			basic = append(basic, int32(k))
		}
	}
	if len(basic) < m {
		return make([]float64, m)
	}
	factors := lu.New(ctx, m)
	factors.Factor(a, basic)
	factors.SolveTransposed(costs)
	return costs.Value
}

// try takes the duals of the minimisation, and reports whether they prove a bound.
func (b *bounder) try(duals []float64) bool {
	exact := make([]rational.Number, len(duals))
	for i, y := range duals {
		if row := b.model.Rows[i]; y > 0 && row.Lower.Finite || y < 0 && row.Upper.Finite {
			exact[i], _ = rational.FromFloat64(y)
		}
		exact[i] = modelmath.Signed(b.model, exact[i])
	}
	bound, err := certify.Bound(b.ctx, b.model, exact, nil)
	b.lock.Lock()
	defer b.lock.Unlock()
	if err == nil && (b.best == nil || (bound.Cmp(b.best.Bound) > 0) != b.model.Maximize) {
		b.best = &BoundError{Bound: bound, Duals: exact}
	}
	return err == nil
}
