package analysis

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// manyEntries is the number of columns or rows from which it pays to shrink a face first.
const manyEntries = 20

// A survey is one sensitivity analysis.
type survey struct {
	Ranges
	model    *model.Model
	kinds    RangeKinds
	progress func(stage string)
	answered func(*uso.Result) // may be nil
	fraction *rational.Number  // may be nil
	prover   *face.Ranges      // set once there is an optimum
}

func newSurvey(m *model.Model, kinds RangeKinds, progress func(stage string)) *survey {
	if kinds.has(Costs) {
		kinds |= AtShortest
	}
	if kinds.has(Shifts) {
		kinds |= Prices
	}
	if !m.IsLinear() {
		kinds &^= Shifts
	}
	if progress == nil {
		progress = func(string) {}
	}
	return &survey{model: m, kinds: kinds, progress: progress}
}

// solve proves an optimum, the shortest if that is needed, or else only that there is none.
func (s *survey) solve(ctx context.Context) error {
	solving, giveUp := context.WithCancel(ctx)
	defer giveUp()
	var first *uso.Result // its numbers are shorter than those of the shortest optimum
	options := uso.Options{Prove: certify.Answer, Progress: s.progress}
	options.Answered = func(r *uso.Result) {
		first = r
		if s.answered != nil {
			s.answered(r)
		}
		if r.Status != certify.Optimal {
			giveUp()
		}
	}
	if s.kinds.has(AtShortest) {
		options.Prove = certify.Shortest
	}
	var err error
	s.Result, err = uso.Solve(solving, s.model, options)
	if s.Result != nil && first == nil {
		options.Answered(s.Result)
	}
	if s.Result != nil && s.Result.Status != certify.Optimal {
		return nil
	}
	if err != nil {
		return err
	}
	s.progress("describing the optimal faces")
	if s.fraction != nil {
		return s.widen(ctx)
	}
	subject, base := s.Result.Certificate.Constant(), first.Certificate.Constant()
	s.prover, err = face.NewRanges(ctx, s.model, subject, base)
	return err
}

// widen turns the objective into a row that keeps the fraction of its optimum.
// The optima of that model, which are all its feasible points, are the wanted ones.
func (s *survey) widen(ctx context.Context) error {
	wide, row, taken := withoutObjective(s.model), len(s.model.Rows), files.NameSet{}
	for _, r := range wide.Rows {
		taken.Add(r.Name)
	}
	worst := s.fraction.Mul(s.Result.Objective).Sub(s.model.Constant)
	bounds := model.AtMost(worst)
	if s.model.Maximize {
		bounds = model.AtLeast(worst)
	}
	wide.Rows = append(slices.Clip(wide.Rows), model.Row{Name: taken.Fresh("objective"), Bounds: bounds})
	for j, column := range s.model.Columns {
		wide.Columns[j].Entries = append(slices.Clip(column.Entries), model.Entry{Row: row, Value: column.Cost})
	}
	r, err := uso.Solve(ctx, wide, uso.Options{Prove: certify.Answer})
	if err != nil {
		return err
	}
	if r.Status != certify.Optimal {
		return fmt.Errorf("the model is infeasible if its objective must reach %v of the optimal value", s.fraction)
	}
	s.prover, err = face.NewRanges(ctx, wide, r.Certificate.Constant(), r.Certificate.Constant())
	return err
}

// run finds the ranges. Their order lets each stage use what the last has shown to be constant.
func (s *survey) run(ctx context.Context, columns, rows []int) error {
	for _, j := range columns {
		s.Columns = append(s.Columns, ColumnRanges{Name: s.model.Columns[j].Name})
	}
	for _, i := range rows {
		s.Rows = append(s.Rows, RowRanges{Name: s.model.Rows[i].Name})
	}
	if s.kinds.has(AtShortest) {
		if err := s.readOptimum(ctx, columns, rows); err != nil {
			return err
		}
	}
	if s.count(MinMax, columns)+s.count(Shifts, rows) >= manyEntries {
		s.progress("finding the values that cannot move")
		if err := s.prover.ShrinkPrimal(ctx); err != nil {
			return err
		}
	}
	err := s.each(ctx, "min and max", s.count(MinMax, columns), func(t int) error {
		return keep(&s.Columns[t].MinMax)(s.prover.Values(ctx, columns[t]))
	})
	if err != nil {
		return err
	}
	if s.count(Prices, rows)+s.count(Costs, columns) >= manyEntries {
		s.progress("finding the multipliers that cannot move")
		if err := s.prover.ShrinkDual(ctx); err != nil {
			return err
		}
	}
	err = s.each(ctx, "prices", s.count(Prices, rows), func(t int) error { return s.price(ctx, &s.Rows[t], rows[t]) })
	if err != nil {
		return err
	}
	return s.each(ctx, "cost ranges", s.count(Costs, columns), func(t int) error {
		return keep(&s.Columns[t].Costs)(s.prover.Costs(ctx, columns[t]))
	})
}

// count returns how many of the columns or rows are to get a kind of range.
func (s *survey) count(kind RangeKinds, entries []int) int {
	if !s.kinds.has(kind) {
		return 0
	}
	return len(entries)
}

// keep returns a function that stores a range unless it comes with an error.
func keep(field **model.Bounds) func(model.Bounds, error) error {
	return func(found model.Bounds, err error) error {
		if err == nil {
			*field = &found
		}
		return err
	}
}

func (s *survey) readOptimum(ctx context.Context, columns, rows []int) error {
	r := s.Result
	reducedCosts, activities := r.ReducedCosts(s.model), r.Activities(s.model)
	err := s.each(ctx, "values", len(columns), func(t int) error {
		s.Columns[t].Value, s.Columns[t].ReducedCost = new(r.X.At(columns[t])), new(reducedCosts.At(columns[t]))
		return nil
	})
	if err != nil {
		return err
	}
	return s.each(ctx, "activities", len(rows), func(t int) error {
		s.Rows[t].Activity, s.Rows[t].Dual = new(activities.At(rows[t])), new(r.Duals.At(rows[t]))
		return nil
	})
}

func (s *survey) price(ctx context.Context, row *RowRanges, i int) error {
	down, err := s.prover.Price(ctx, i, face.Down)
	if err != nil {
		return err
	}
	up, err := s.prover.Price(ctx, i, face.Up)
	if err != nil {
		return err
	}
	row.Prices = &ShadowPrices{Down: down.Rate, Up: up.Rate}
	if !s.kinds.has(Shifts) {
		return nil
	}
	return keep(&row.Shifts)(s.prover.Shifts(ctx, down, up))
}

// each calls do for the numbers below count, on all processors, until a call fails.
func (s *survey) each(ctx context.Context, stage string, count int, do func(t int) error) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	var mutex sync.Mutex
	done := 0
	_ = machine.InRanges(ctx, count, int(time.Millisecond), func(from, to int) { // the cause is read below
		for t := from; t < to && ctx.Err() == nil; t++ {
			if err := do(t); err != nil {
				fail(err)
				return
			}
			mutex.Lock()
			done++
			s.progress(fmt.Sprintf("%s: %d of %d", stage, done, count))
			mutex.Unlock()
		}
	})
	if done == count {
		return nil
	}
	return context.Cause(ctx)
}
