package boxqp

import (
	"math"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

// A walk follows the optimum for the costs q + τp as τ falls to 0. It is
// Algorithm II for an irreducible problem, and so Algorithm I when M is regular.
type walk[T number[T]] struct {
	m           *sparse.Matrix[T]
	q, p, upper []T
	basis       basis[T]
	screening   screening[T]
	dot         func(index []int32, values, x []T) T
	flat        T // the share of mᵢᵢ up to which a Schur complement counts as zero

	bounds    []model.Bound // which say whether upper applies
	face      face
	freeCount int
	tau       T

	// Until the next pivot, x = base - τ·rate. For the free variables these are
	// the paper's -q̄ and p̄.
	base, rate []T
}

// run returns the optimal face of p, whose numbers the walk was given.
func (w *walk[T]) run(s *solver, p *problem) (face, error) {
	n := p.size()
	w.bounds, w.face, w.base, w.rate = p.upper, make(face, n), make([]T, n), make([]T, n)
	for range 2*n + 1 {
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		i, found := w.ratioTest()
		if !found {
			return w.face, nil
		}
		kind, err := w.pivot(i)
		if err != nil {
			return nil, err
		}
		s.events[kind]++
		if kind == foundRay {
			return nil, nil
		}
	}
	return nil, errBreakdown
}

// pivot moves variable i, which the ratio test chose.
func (w *walk[T]) pivot(i int) (event, error) {
	if w.face[i] == free {
		w.hold(i, atUpper)
		return pivotLeave, w.refresh(i)
	}
	// Every proper principal submatrix is regular (Proposition 4.4), so only the
	// last variable to be freed can have a Schur complement of zero.
	if w.freeCount == len(w.face)-1 {
		direction, isFlat, err := w.lastDirection(i)
		if err != nil {
			return 0, err
		}
		if isFlat {
			return w.slide(i, direction)
		}
	}
	if err := w.release(i); err != nil {
		return 0, err
	}
	return pivotEnter, w.refresh(i)
}

// lastDirection returns how fast the free variables, which are all the others,
// fall as xᵢ grows, and whether the objective has no curvature that way.
func (w *walk[T]) lastDirection(i int) (fall []T, isFlat bool, err error) {
	column, fall := w.m.DenseColumn(i), make([]T, len(w.face))
	index, values := w.m.Column(i)
	err = w.basis.solve(column, i, func(j int, value T) { fall[j] = value })
	schur := column[i].Sub(w.dot(index, values, fall))
	return fall, schur.Cmp(w.flat.Mul(column[i])) <= 0, err
}

// slide is the 2×2 pivot. At a fixed τ, x moves along the kernel of M until the
// ratio test (5.8) stops it.
func (w *walk[T]) slide(i int, fall []T) (event, error) {
	kind, blocker, distance := foundRay, i, w.upper[i]
	if w.bounds[i].Finite {
		kind = pivotCross
	}
	for j, speed := range fall {
		if speed.Sign() == 0 || speed.Sign() < 0 && !w.bounds[j].Finite {
			continue
		}
		room, swap := w.base[j].Sub(w.tau.Mul(w.rate[j])), pivotSwapLower
		if speed.Sign() < 0 {
			room, swap = room.Sub(w.upper[j]), pivotSwapUpper
		}
		ratio := room.Quo(speed)
		if kind == foundRay || ratio.Cmp(distance) < 0 {
			kind, blocker, distance = swap, j, ratio
		}
	}
	if kind == foundRay {
		return kind, nil
	}
	for j, speed := range fall {
		w.base[j] = w.base[j].Sub(distance.Mul(speed))
	}
	w.base[i] = distance
	if kind == pivotSwapLower {
		w.hold(blocker, atLower)
	} else {
		w.hold(blocker, atUpper)
	}
	if kind != pivotCross {
		if err := w.release(i); err != nil {
			return kind, err
		}
	}
	return kind, w.refresh(blocker)
}

func (w *walk[T]) release(i int) error {
	w.face[i] = free
	w.freeCount++
	return w.basis.add(i)
}

// hold puts variable i at a bound.
func (w *walk[T]) hold(i int, bound place) {
	if w.face[i] == free {
		w.basis.remove(i)
		w.freeCount--
	}
	var zero T
	w.face[i], w.base[i], w.rate[i] = bound, zero, zero
	w.screening.set(i, math.Inf(1))
	if bound == atUpper {
		w.base[i] = w.upper[i]
		w.screening.set(i, math.Inf(-1))
	}
}

// refresh solves (2.4) after variable i has moved. One solve is enough, because
// x does not jump at the current τ.
func (w *walk[T]) refresh(i int) error {
	var fastest T
	err := w.basis.solve(w.p, i, func(j int, rate T) {
		w.base[j], w.rate[j] = w.base[j].Add(w.tau.Mul(rate.Sub(w.rate[j]))), rate
		if rate.Cmp(fastest) > 0 {
			fastest = rate
		}
		w.screening.set(j, math.Inf(-1))
		tau, reaches := w.reachesUpper(j)
		if reaches {
			w.screening.set(j, tau.Float64())
		}
	})
	w.screening.allowRate(fastest, w.face)
	return err
}

// reachesUpper returns the τ at which the free variable i meets its upper bound.
func (w *walk[T]) reachesUpper(i int) (tau T, reaches bool) {
	if !w.bounds[i].Finite || w.rate[i].Sign() <= 0 {
		return tau, false
	}
	return w.base[i].Sub(w.upper[i]).Quo(w.rate[i]), true
}

// ratioTest is (5.5). It lowers τ to the next pivot and returns its variable,
// or reports that there is none before τ = 0.
func (w *walk[T]) ratioTest() (chosen int, found bool) {
	var best T
	level := 0.0
	w.screening.visit(func(i int) float64 {
		var tau T
		var moves bool
		if w.face[i] == free {
			tau, moves = w.reachesUpper(i)
		} else {
			tau, moves = w.leavesLower(i)
		}
		if moves && tau.Cmp(best) > 0 {
			chosen, found, best, level = i, true, tau, tau.Float64()
		}
		return level
	})
	w.tau = best
	w.screening.reset(best, w.p)
	return chosen, found
}

// leavesLower computes row i of (2.5), and returns the τ at which the gradient
// of variable i, which is at its lower bound, turns negative.
func (w *walk[T]) leavesLower(i int) (tau T, leaves bool) {
	index, values := w.m.Column(i)
	q, p := w.q[i].Add(w.dot(index, values, w.base)), w.p[i].Sub(w.dot(index, values, w.rate))
	w.screening.computed = append(w.screening.computed, gradientLine[T]{i, q, p})
	if p.Sign() <= 0 {
		return tau, false
	}
	return q.Neg().Quo(p), true
}
