package worker

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A question asks the client to run its solver.
type question struct {
	envelope
	Problem *problem `json:"problem"`
	Timeout float64  `json:"timeout"`

	// These come while a model is shrunk, if they are new.
	Stage    *string `json:"stage,omitempty"`
	Smallest *lists  `json:"smallest,omitempty"`
}

// A problem is a model to minimise, in doubles. A missing bound is null.
type problem struct {
	Cost     []float64  `json:"cost"`
	Lower    []*float64 `json:"lower"`
	Upper    []*float64 `json:"upper"`
	RowLower []*float64 `json:"row_lower"`
	RowUpper []*float64 `json:"row_upper"`

	Matrix  [][]float64          `json:"matrix,omitzero"`
	Entries *listMatrix[float64] `json:"entries,omitempty"` // in place of Matrix
	Hessian *listMatrix[float64] `json:"hessian,omitempty"` // both triangles
}

// An answer is the client's response to a question.
type answer struct {
	envelope
	target.Outcome
	Objective *float64 `json:"objective"`
}

// A questioner puts questions to the client, one at a time.
type questioner struct {
	*testOptions
	conn *conn
	err  error // the first, after which nothing more is asked

	stage    atomic.Pointer[string]
	smallest atomic.Pointer[model.Model]
}

func (q *questioner) target() *target.Target {
	return target.Remote(target.Needs{Linear: !q.Quadratic, Dense: !q.Sparse}, q.ask)
}

func (q *questioner) ask(ctx context.Context, m *model.Model, timeout time.Duration) (target.Outcome, error) {
	if deadline, isLimited := ctx.Deadline(); isLimited {
		// The client gives up soon after the time limit, when its answer is discarded anyway.
		timeout = min(timeout, time.Until(deadline)+machine.Grace/2)
	}
	asked := &question{Problem: newProblem(m, q.Sparse), Timeout: timeout.Seconds(), Stage: q.stage.Swap(nil)}
	if smallest := q.smallest.Swap(nil); smallest != nil {
		asked.Smallest = arraysOf(smallest)
	}
	var a answer
	if q.err == nil {
		q.err = q.conn.send(asked)
	}
	if q.err == nil {
		q.err = q.conn.receive(&a)
	}
	if q.err != nil {
		return target.Outcome{}, fmt.Errorf("the answer to a problem: %w", q.err)
	}
	if a.OmitsObjective = a.Objective == nil; !a.OmitsObjective {
		a.Outcome.Objective = *a.Objective
	}
	return a.Outcome, nil
}

func newProblem(m *model.Model, sparse bool) *problem {
	side := func(b model.Bound) *float64 {
		if !b.Finite {
			return nil
		}
		return new(b.Value.Float64())
	}
	p := &problem{RowLower: []*float64{}, RowUpper: []*float64{}}
	p.Entries, p.Hessian = listsOf(m, rational.Number.Float64)
	for _, row := range m.Rows {
		p.RowLower, p.RowUpper = append(p.RowLower, side(row.Lower)), append(p.RowUpper, side(row.Upper))
	}
	for _, column := range m.Columns {
		p.Cost = append(p.Cost, column.Cost.Float64())
		p.Lower, p.Upper = append(p.Lower, side(column.Lower)), append(p.Upper, side(column.Upper))
	}
	if !sparse {
		p.Matrix, p.Entries = target.NewProblem(m).A, nil
	}
	if m.IsLinear() {
		p.Hessian = nil
	}
	return p
}
