package campaign

// Shrinking turns a model on which the solver fails into one that a person can
// read. It is a greedy search, in the manner of delta debugging: change the best
// model so far, give the result to the solver, and keep it if the symptom is
// the same. Every candidate is solved exactly as well, so a change may alter the
// true answer freely; all that must stay is the way in which the solver is wrong.
//
// The changes that gain the most come first. To delete rows, we try each half of
// them, then each quarter, and so on down to single rows. If only k of n rows
// matter, that takes about k·log n trials in place of n. Columns go the same
// way. Only when nothing more can be deleted are the numbers made plainer, since
// that costs several trials for each number. Any success can open the way to
// another, so the rounds repeat until one changes nothing.
//
// The search ends: each step deletes something, or moves a number along a chain
// that ends at 0. The result is minimal only with respect to these steps.

import (
	"context"
	"slices"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
)

// Shrinking is limited by counts, not by time, so that its result is the same on every machine.
const (
	maxAttempts = 3000 // some seconds, for a solver that is started for each
	maxHangs    = 40   // each costs a wait
)

// While a hang is shrunk, the wait for each is cut by hangSpeedUp, but not to less than shortestWait.
const (
	hangSpeedUp  = 10
	shortestWait = 100 * time.Millisecond
)

type shrinker struct {
	ctx             context.Context
	tester          Tester
	best            *Trial
	attempts, hangs int
	err             error
}

// Shrink returns the trial of a smaller and plainer model with the same
// symptom. If there is none, or beside an error, it returns found itself.
func (t Tester) Shrink(ctx context.Context, found *Trial) (*Trial, error) {
	s := shrinker{ctx: ctx, tester: t, best: found}
	if found.Class == Hang {
		if t.Target.Unkillable {
			return found, nil
		}
		s.tester.Timeout = max(t.Timeout/hangSpeedUp, min(t.Timeout, shortestWait))
	}
	for before := (*Trial)(nil); before != s.best; {
		before = s.best
		s.try(func(m *model.Model) bool {
			wasQuadratic := len(m.Quadratic) > 0
			m.Quadratic = nil
			return wasQuadratic
		})
		s.removeRuns(rowCount, generate.RemoveRows)
		s.removeRuns(columnCount, generate.RemoveColumns)
		if s.best.Certificate.Status != certify.Infeasible {
			s.removeRuns(columnCount, s.fixColumns)
		}
		if before == s.best {
			s.removePairs()
		}
		if before == s.best {
			s.simplifyBounds()
			s.simplifyNumbers()
		}
	}
	if s.err != nil || s.best == found {
		return found, s.err
	}
	// A shortened time limit, or a solver that is not deterministic, can have misled the search.
	confirmed, err := t.Try(ctx, s.best.Model)
	if err != nil || confirmed.Symptom != found.Symptom {
		return found, err
	}
	return confirmed, nil
}

func (s *shrinker) exhausted() bool {
	return s.err != nil || s.attempts >= maxAttempts || s.hangs >= maxHangs
}

// try applies a change to a copy of the best model, and keeps it if the symptom
// stays. The change reports whether it did anything.
func (s *shrinker) try(change func(*model.Model) bool) bool {
	if s.exhausted() {
		return false
	}
	m := generate.Clone(s.best.Model)
	if !change(m) {
		return false
	}
	if s.tester.Target.Needs.Standard {
		removeEmpty(m)
	}
	portable, err := generate.Portable(m)
	isEmpty := len(m.Rows) == 0 || len(m.Columns) == 0
	isCrossed := slices.ContainsFunc(m.Columns, model.Column.IsCrossed) // solvers refuse that as bad input
	if err != nil || len(portable.Rows) != len(m.Rows) || isEmpty || isCrossed {
		return false
	}
	s.attempts++
	result, err := s.tester.tryOnce(s.ctx, portable)
	if s.err = err; err != nil {
		return false
	}
	if result.Class == Hang {
		s.hangs++
	}
	if result.Symptom == s.best.Symptom {
		s.best = result
	}
	return s.best == result
}
