package target

// A solver that returns numbers has them written out as a plain solution file.
// So one reader serves all solvers, and a finding can show what each answered.

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/solution"
)

// An Answer is a solver's result. Objective and X are needed for an optimum.
// The other vectors may be nil, and are judged if they are not.
type Answer struct {
	Status    certify.Status `json:"status"`
	Objective float64        `json:"objective"`
	X         []float64      `json:"x"`

	// Duals, for an optimum, are the rates at which the objective grows with the bounds of each row.
	Duals []float64 `json:"duals"`
	// Ray, for an unbounded problem, is a direction along which the objective
	// falls without end. If X comes with it, X must be feasible.
	Ray []float64 `json:"ray"`
	// Farkas, for an infeasible problem, holds weights with which the rows add up to
	// a contradiction. A positive weight takes RowLower, a negative one RowUpper.
	Farkas []float64 `json:"farkas"`
}

// An Outcome is what a solver did with a [Problem]. Its JSON is that of the worker's protocol.
type Outcome struct {
	Answer // unless GaveUp, Crash or Hung is set

	// These are the further claims of an optimum in SciPy's form. Each is nil if it is not made.
	Slacks         []float64 `json:"slacks"` // each row's distance to one of its bounds
	LowerMarginals []float64 `json:"lower_marginals"`
	UpperMarginals []float64 `json:"upper_marginals"`

	OmitsObjective bool `json:"-"`
	// FoundNothing, with GaveUp, says that the solver ends in the same way if there is no optimum.
	FoundNothing bool `json:"found_nothing"`

	GaveUp string `json:"gave_up"` // the solver's own report of its failure
	Crash  string `json:"crash"`
	Hung   bool   `json:"hung"`
	Log    string `json:"log"`
}

// outcomeOf takes the results of a Go solver, whose error means that it gave up.
func outcomeOf(answer Answer, err error) Outcome {
	if err != nil {
		return Outcome{GaveUp: cmp.Or(err.Error(), "no message")}
	}
	return Outcome{Answer: answer}
}

// run returns the outcome in the form that all solvers share. An answer that makes no sense is a crash.
func (o Outcome) run(m *model.Model) *Run {
	if o.Hung || o.Crash != "" {
		return &Run{Hung: o.Hung, Crash: generalise(o.Crash), Log: o.Log}
	}
	text, err := o.text(m)
	if err != nil {
		return crashOf(err)
	}
	return &Run{Answer: text, Log: o.Log, Excuse: generalise(o.GaveUp), FoundNothing: o.FoundNothing}
}

func crashOf(err error) *Run { return &Run{Crash: generalise(err.Error()), Log: err.Error()} }

// text returns the outcome as a plain solution file.
func (o Outcome) text(m *model.Model) (string, error) {
	if o.GaveUp != "" {
		return fmt.Sprintf("# status: stopped\n# error: %q\n", o.GaveUp), nil
	}
	w := answerWriter{model: m, text: fmt.Appendf(nil, "# status: %s\n", o.Status)}
	switch solution.Status(o.Status) {
	case solution.Optimal:
		if !o.OmitsObjective {
			w.text = fmt.Appendf(w.text, "# objective: %v\n", o.Objective)
		}
		w.vector("", o.X, columns)
		w.optional("# duals:\n", o.Duals, rows)
		w.optional("# slacks:\n", o.Slacks, rows)
		w.optional("# lower marginals:\n", o.LowerMarginals, columns)
		w.optional("# upper marginals:\n", o.UpperMarginals, columns)
	case solution.Infeasible, solution.Unbounded, solution.NoOptimum, solution.DualInfeasible:
		if len(o.Ray) > 0 && o.Status == certify.Unbounded {
			w.optional("", o.X, columns)
		}
		w.optional("# ray:\n", o.Ray, columns)
		w.optional("# farkas:\n", o.Farkas, rows)
	default:
		return "", fmt.Errorf("the answer has the unknown status %q", o.Status)
	}
	return string(w.text), w.err
}

// An axis is what a vector has one value for.
type axis string

const rows, columns axis = "rows", "columns"

type answerWriter struct {
	model *model.Model
	text  []byte
	err   error
}

func (w *answerWriter) optional(heading string, values []float64, of axis) {
	if len(values) > 0 {
		w.vector(heading, values, of)
	}
}

func (w *answerWriter) vector(heading string, values []float64, of axis) {
	length := len(w.model.Columns)
	if of == rows {
		length = len(w.model.Rows)
	}
	if len(values) != length {
		w.err = fmt.Errorf("the answer has %d values for %d %s", len(values), length, of)
		return
	}
	w.text = append(w.text, heading...)
	for k, value := range values {
		w.text = append(w.text, certify.Place{IsRow: of == rows, Index: k}.Name(w.model)...)
		w.text = append(strconv.AppendFloat(append(w.text, ' '), value, 'g', -1, 64), '\n')
	}
}
