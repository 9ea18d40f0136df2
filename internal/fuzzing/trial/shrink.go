package trial

import (
	"context"
	"math"
	"time"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Shrinking is limited by counts, not by time, so that its result is the same on every machine.
const (
	maxAttempts = 3000
	maxHangs    = 40 // each costs a wait
)

type shrinker struct {
	ctx             context.Context
	bench           *Bench
	best            *Result
	timeout         time.Duration
	attempts, hangs int
	err             error
}

// Shrink returns the trial of a smaller and plainer model with the same
// symptom, or found itself if there is none.
func (b *Bench) Shrink(ctx context.Context, found *Result) (*Result, error) {
	s := shrinker{ctx: ctx, bench: b, best: found, timeout: b.rules.Timeout}
	if found.Class == Hang {
		if b.target.Unkillable {
			return found, nil
		}
		s.timeout = max(s.timeout/10, min(s.timeout, 100*time.Millisecond))
	}
	for before := (*Result)(nil); before != s.best; {
		before = s.best
		s.try(func(m *model.Model) bool {
			wasQuadratic := len(m.Quadratic) > 0
			m.Quadratic = nil
			return wasQuadratic
		})
		s.removeRuns(func(m *model.Model) int { return len(m.Rows) }, generate.RemoveRows)
		s.removeRuns(func(m *model.Model) int { return len(m.Columns) }, generate.RemoveColumns)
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
	s.attempts++
	portable, err := generate.Portable(m)
	if err != nil || len(portable.Rows) != len(m.Rows) || hasCrossedColumn(m) {
		return false
	}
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

// removeRuns tries to delete halves of the rows or columns, then quarters, and so on. One always stays.
func (s *shrinker) removeRuns(count func(*model.Model) int, remove func(m *model.Model, from, to int)) {
	for length := count(s.best.Model) / 2; length > 0; length /= 2 {
		for to := count(s.best.Model); to > 0; to -= length {
			s.try(func(m *model.Model) bool {
				remove(m, max(to-length, 0), to)
				return count(m) > 0
			})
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
	for k := 0; k < len(numbersOf(s.best.Model)) && !s.exhausted(); k++ {
		for _, plainer := range plainerThan(numbersOf(s.best.Model)[k][0].Float64()) {
			if s.try(func(m *model.Model) bool {
				for _, x := range numbersOf(m)[k] {
					*x, _ = rational.FromFloat64(plainer)
				}
				return true
			}) {
				break
			}
		}
	}
}

// numbersOf lists the linear data of m. The two sides of an equation count as one number.
func numbersOf(m *model.Model) (numbers [][]*rational.Number) {
	add := func(x ...*rational.Number) { numbers = append(numbers, x) }
	sides := func(b *model.Bounds) {
		if b.IsFixed() {
			add(&b.Lower.Value, &b.Upper.Value)
			return
		}
		for _, side := range [...]*model.Bound{&b.Lower, &b.Upper} {
			if side.Finite {
				add(&side.Value)
			}
		}
	}
	for j := range m.Columns {
		add(&m.Columns[j].Cost)
	}
	for i := range m.Rows {
		sides(&m.Rows[i].Bounds)
	}
	for j := range m.Columns {
		sides(&m.Columns[j].Bounds)
		for k := range m.Columns[j].Entries {
			add(&m.Columns[j].Entries[k].Value)
		}
	}
	return numbers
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
	for _, bits := range [...]int{1, 4, 12, 24} {
		offer(math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits))
	}
	return candidates
}
