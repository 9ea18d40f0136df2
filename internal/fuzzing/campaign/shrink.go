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
	"math"
	"slices"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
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

// The changes that the shrinker tries: first those that delete, then those that simplify.

func rowCount(m *model.Model) int    { return len(m.Rows) }
func columnCount(m *model.Model) int { return len(m.Columns) }

// removeRuns tries to delete halves of the rows or columns, then quarters, and so on.
func (s *shrinker) removeRuns(count func(*model.Model) int, remove func(m *model.Model, from, to int)) {
	for length := count(s.best.Model) / 2; length > 0; length /= 2 {
		for to := count(s.best.Model); to > 0; to = min(to-length, count(s.best.Model)) {
			s.try(func(m *model.Model) bool {
				remove(m, max(to-length, 0), to)
				return true
			})
		}
	}
}

// fixColumns removes columns at their values in the proved answer, not at
// zero, so that the model stays feasible.
func (s *shrinker) fixColumns(m *model.Model, from, to int) {
	x := s.best.Certificate.Constant().X
	for j := from; j < to; j++ {
		for _, e := range m.Columns[j].Entries {
			row, part := &m.Rows[e.Row], e.Value.Mul(x.At(j))
			row.Lower.Value, row.Upper.Value = row.Lower.Value.Sub(part), row.Upper.Value.Sub(part)
		}
	}
	generate.RemoveColumns(m, from, to)
}

// removePairs tries to delete a row with one of its columns, which keeps a
// basis square where deleting either alone does not. It stops at a success.
func (s *shrinker) removePairs() {
	for j, column := range s.best.Model.Columns {
		for _, e := range column.Entries {
			if s.try(func(m *model.Model) bool {
				generate.RemoveColumns(m, j, j+1)
				generate.RemoveRows(m, e.Row, e.Row+1)
				return !e.Value.IsZero()
			}) {
				return
			}
		}
	}
}

// removeEmpty deletes the columns and rows that a change has left without
// entries, such as the slack of a deleted row. Standard form allows neither.
func removeEmpty(m *model.Model) {
	used := make([]bool, len(m.Rows))
	for j := len(m.Columns) - 1; j >= 0; j-- {
		column := &m.Columns[j]
		column.Entries = slices.DeleteFunc(column.Entries, func(e model.Entry) bool { return e.Value.IsZero() })
		for _, e := range column.Entries {
			used[e.Row] = true
		}
		if len(column.Entries) == 0 {
			generate.RemoveColumns(m, j, j+1)
		}
	}
	for i, isUsed := range slices.Backward(used) {
		if !isUsed {
			generate.RemoveRows(m, i, i+1)
		}
	}
}

func (s *shrinker) simplifyBounds() {
	for j := range s.best.Model.Columns {
		s.try(func(m *model.Model) bool {
			b := m.Columns[j].Bounds
			m.Columns[j].Bounds = model.AtLeast(rational.Number{})
			return b.Upper.Finite || !b.Lower.Finite || !b.Lower.Value.IsZero()
		})
	}
	for i := range s.best.Model.Rows {
		s.try(func(m *model.Model) bool {
			isRange := m.Rows[i].Directions() == model.LowerSide|model.UpperSide
			m.Rows[i].Upper = model.Bound{}
			return isRange
		})
	}
}

// simplifyNumbers gives each number the plainest value that keeps the symptom.
// The Hessian is left alone, since changing an entry would cost its convexity.
func (s *shrinker) simplifyNumbers() {
	for k := 0; k < len(linearNumbers(s.best.Model)) && !s.exhausted(); k++ {
		for _, plainer := range plainerThan(linearNumbers(s.best.Model)[k].Float64()) {
			if s.try(func(m *model.Model) bool {
				place := linearNumbers(m)[k]
				generate.EachNumber(m, func(x *rational.Number) { // which keeps an equation one
					if x == place {
						*x, _ = rational.FromFloat64(plainer)
					}
				})
				return true
			}) {
				break
			}
		}
	}
}

func linearNumbers(m *model.Model) (numbers []*rational.Number) {
	generate.EachNumber(m, func(x *rational.Number) { numbers = append(numbers, x) })
	return numbers[:len(numbers)-len(m.Quadratic)]
}

// plainerThan lists replacements for x, the plainest first: 0, ±1, and x
// rounded to a few bits. Repeated replacement ends at 0.
func plainerThan(x float64) []float64 {
	if x == 0 {
		return nil
	}
	candidates := []float64{0}
	fraction, exponent := math.Frexp(x)
	offer := func(y float64) {
		if y != x && y != candidates[len(candidates)-1] {
			candidates = append(candidates, y)
		}
	}
	offer(math.Copysign(1, x))
	for _, bits := range [...]int{1, 4, 12, 24} { // a power of two, about one digit, four digits, and a float32
		offer(math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits))
	}
	return candidates
}
