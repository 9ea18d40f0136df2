package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// manyEntries is the number of columns or rows from which it pays to shrink a face first.
const manyEntries = 20

// A survey is one sensitivity analysis.
type survey struct {
	Ranges
	options       SensitivityOptions
	model         *model.Model
	columns, rows []int        // the chosen ones
	prover        *face.Ranges // set once there is an optimum
}

func newSurvey(m *model.Model, options SensitivityOptions) (*survey, error) {
	columns, rows, err := options.chosen(m)
	if err != nil {
		return nil, err
	}
	if options.Fraction != nil {
		options.Only = cmp.Or(options.Only, MinMax)
	}
	if options.Fraction != nil && (options.Only != MinMax || !m.IsLinear()) {
		return nil, errors.New("a fraction of the optimum applies only to the least and greatest values in an LP")
	}
	kinds := cmp.Or(options.Only, everything)
	if kinds.has(Costs) {
		kinds |= AtShortest
	}
	if kinds.has(Shifts) {
		kinds |= Prices
	}
	if !m.IsLinear() {
		kinds &^= Shifts
	}
	options.Only, options.Progress = kinds, orSilent(options.Progress)
	return &survey{options: options, model: m, columns: columns, rows: rows}, nil
}

// run proves an optimum, the shortest if that is needed, and then its ranges.
// For a model without one it proves only that.
func (s *survey) run(ctx context.Context) (err error) {
	var first *uso.Result // its numbers are shorter than those of the shortest optimum
	answered := func(r *uso.Result) {
		first = r
		if s.options.Answered != nil {
			s.options.Answered(r)
		}
	}
	options := uso.Options{Prove: certify.Answer, Progress: s.options.Progress}
	if s.options.Only.has(AtShortest) {
		options.Prove = certify.Shortest
	}
	s.Result, err = solveIfOptimal(ctx, s.model, options, answered)
	if s.Result != nil && first == nil {
		answered(s.Result)
	}
	if err != nil || s.Result.Status != certify.Optimal {
		return err
	}
	if s.options.Fraction != nil {
		err = s.widen(ctx)
	} else {
		s.prover = face.NewRanges(s.model, first.Certificate.Constant())
	}
	if err != nil {
		return err
	}
	return s.findRanges(ctx)
}

// widen turns the objective into a row that keeps the fraction of its optimum.
// The optima of that model, which are all its feasible points, are the wanted ones.
func (s *survey) widen(ctx context.Context) error {
	wide, row := withoutObjective(s.model), len(s.model.Rows)
	worst := s.options.Fraction.Mul(s.Result.Objective).Sub(s.model.Constant)
	bounds := model.AtMost(worst)
	if s.model.Maximize {
		bounds = model.AtLeast(worst)
	}
	name := files.NewNameSet(modelmath.RowNames(wide)).Fresh("objective")
	wide.Rows = append(slices.Clip(wide.Rows), model.Row{Name: name, Bounds: bounds})
	for j, column := range s.model.Columns {
		wide.Columns[j].Entries = append(slices.Clip(column.Entries), model.Entry{Row: row, Value: column.Cost})
	}
	r, err := answerOf(ctx, wide)
	if err != nil {
		return err
	}
	if r.Status != certify.Optimal {
		side := "below"
		if s.options.Fraction.Cmp(rational.Int(1)) < 0 {
			side = "above"
		}
		return fmt.Errorf("the model is infeasible if its objective must reach %v of the optimal value; try a fraction %s 1",
			s.options.Fraction, side)
	}
	s.prover = face.NewRanges(wide, r.Certificate.Constant())
	return nil
}

// findRanges goes in an order that lets each stage use what the last has shown to be constant.
func (s *survey) findRanges(ctx context.Context) error {
	for _, j := range s.columns {
		s.Columns = append(s.Columns, ColumnRanges{Name: s.model.Columns[j].Name})
	}
	for _, i := range s.rows {
		s.Rows = append(s.Rows, RowRanges{Name: s.model.Rows[i].Name})
	}
	if s.options.Only.has(AtShortest) {
		if err := s.readOptimum(ctx); err != nil {
			return err
		}
	}
	if err := s.exploreValues(ctx); err != nil {
		return err
	}
	return s.exploreMultipliers(ctx)
}

// exploreValues finds the least and greatest values, and leaves the primal face ready for the shifts.
func (s *survey) exploreValues(ctx context.Context) error {
	columns, rows := s.count(MinMax, s.columns), s.count(MinMax, s.rows)
	if s.options.Rows == nil { // only rows that are named have them
		rows = 0
	}
	questions := columns + rows + s.count(Shifts, s.rows)
	if questions == 0 {
		return nil
	}
	s.options.Progress("finding the values that cannot move")
	err := s.prover.OpenPrimal(ctx)
	if err == nil && questions >= manyEntries {
		err = s.prover.Primal.Shrink(ctx)
	}
	if err != nil {
		return err
	}
	return s.each(ctx, "min and max", columns+rows, func(t int) (err error) {
		if t < columns {
			s.Columns[t].MinMax, err = unlessFailed(s.prover.Values(ctx, s.columns[t]))
		} else {
			s.Rows[t-columns].MinMax, err = unlessFailed(s.prover.Values(ctx, len(s.model.Columns)+s.rows[t-columns]))
		}
		return err
	})
}

// exploreMultipliers finds the prices with their shifts, and the cost ranges.
func (s *survey) exploreMultipliers(ctx context.Context) error {
	columns, rows := s.count(Costs, s.columns), s.count(Prices, s.rows)
	if columns+rows == 0 {
		return nil
	}
	s.options.Progress("finding the multipliers that cannot move")
	err := s.prover.OpenDual(ctx, s.Result.X)
	if err == nil && columns+rows >= manyEntries {
		err = s.prover.Dual.Shrink(ctx)
	}
	if err == nil {
		err = s.each(ctx, "prices", rows, func(t int) error { return s.price(ctx, t) })
	}
	if err != nil {
		return err
	}
	return s.each(ctx, "cost ranges", columns, func(t int) (err error) {
		s.Columns[t].Costs, err = unlessFailed(s.prover.Costs(ctx, s.columns[t]))
		return err
	})
}

// count returns how many of the columns or rows are to get a kind of range.
func (s *survey) count(kind RangeKinds, entries []int) int {
	if !s.options.Only.has(kind) {
		return 0
	}
	return len(entries)
}

func unlessFailed(found model.Bounds, err error) (*model.Bounds, error) {
	if err != nil {
		return nil, err
	}
	return &found, nil
}

// readOptimum takes a gcd for each number, which is slow enough to share out and to stop.
func (s *survey) readOptimum(ctx context.Context) error {
	r := s.Result
	reducedCosts, activities := r.ReducedCosts(s.model), r.Activities(s.model)
	err := s.each(ctx, "values", len(s.columns), func(t int) error {
		s.Columns[t].Value, s.Columns[t].ReducedCost = new(r.X.At(s.columns[t])), new(reducedCosts.At(s.columns[t]))
		return nil
	})
	if err != nil {
		return err
	}
	return s.each(ctx, "activities", len(s.rows), func(t int) error {
		s.Rows[t].Activity, s.Rows[t].Dual = new(activities.At(s.rows[t])), new(r.Duals.At(s.rows[t]))
		return nil
	})
}

func (s *survey) price(ctx context.Context, t int) error {
	prices, err := s.prover.Prices(ctx, s.rows[t])
	if err != nil {
		return err
	}
	s.Rows[t].Prices = &ShadowPrices{Down: prices[face.Down].Rate, Up: prices[face.Up].Rate}
	if s.options.Only.has(Shifts) {
		s.Rows[t].Shifts, err = unlessFailed(s.prover.Shifts(ctx, s.rows[t], prices))
	}
	return err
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
			s.options.Progress(fmt.Sprintf("%s: %d of %d", stage, done, count))
			mutex.Unlock()
		}
	})
	if done == count {
		return nil
	}
	return context.Cause(ctx)
}
