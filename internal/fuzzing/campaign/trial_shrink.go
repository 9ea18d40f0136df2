package campaign

import (
	"context"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
)

// Shrinking is limited by counts, not by time, so that its result is the same on every machine.
const (
	maxAttempts = 3000
	maxHangs    = 40 // each costs a wait
)

type shrinker struct {
	ctx             context.Context
	bench           *Bench
	best            *Trial
	timeout         time.Duration
	attempts, hangs int
	err             error
}

// Shrink returns the trial of a smaller and plainer model with the same
// symptom, or found itself if there is none.
func (b *Bench) Shrink(ctx context.Context, found *Trial) (*Trial, error) {
	s := shrinker{ctx: ctx, bench: b, best: found, timeout: b.rules.Timeout}
	if found.Class == Hang {
		if b.target.Unkillable {
			return found, nil
		}
		s.timeout = max(s.timeout/10, min(s.timeout, 100*time.Millisecond))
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
	confirmed, err := b.Try(ctx, s.best.Model)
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
	if s.bench.target.Needs.Standard {
		removeEmpty(m)
	}
	portable, err := generate.Portable(m)
	isEmpty := len(m.Rows) == 0 || len(m.Columns) == 0
	if err != nil || len(portable.Rows) != len(m.Rows) || isEmpty || hasCrossedColumn(m) {
		return false
	}
	s.attempts++
	result, err := s.bench.tryOnce(s.ctx, portable, s.timeout)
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

// hasCrossedColumn spots bounds that solvers refuse as bad input.
func hasCrossedColumn(m *model.Model) bool {
	for _, column := range m.Columns {
		if column.IsCrossed() {
			return true
		}
	}
	return false
}
