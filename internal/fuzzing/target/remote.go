package target

import (
	"context"
	"errors"
	"time"

	"github.com/uso-exact/uso/model"
)

// An Outcome is what a remote solver did with a problem.
type Outcome struct {
	Answer  Answer  // unless one of the next three is set
	Details Details // of an optimal Answer
	GaveUp  string  // the solver's own report of its failure
	Crash   string
	Hung    bool
	Log     string
}

// Details are the further claims of a result in SciPy's form. Each is nil if it is not made.
type Details struct {
	Slacks         []float64 `json:"slacks"` // each row's distance to one of its bounds
	LowerMarginals []float64 `json:"lower_marginals"`
	UpperMarginals []float64 `json:"upper_marginals"`
}

// appendTo adds the details to a plain solution file.
func (d Details) appendTo(text string, m *model.Model) (string, error) {
	w := answerWriter{model: m, text: []byte(text)}
	w.rows("# slacks:\n", d.Slacks)
	if d.LowerMarginals != nil {
		w.columns("# lower marginals:\n", d.LowerMarginals)
	}
	if d.UpperMarginals != nil {
		w.columns("# upper marginals:\n", d.UpperMarginals)
	}
	return string(w.text), w.err
}

// Remote returns the target of a solver that another process runs and times.
// An error from ask ends the campaign. Calls of ask may overlap.
func Remote(needs Needs, ask func(ctx context.Context, d *Dense, timeout time.Duration) (Outcome, error)) *Target {
	needs.Dense = true
	return &Target{Name: "remote", Needs: needs, newBackend: func() backend { return remote(ask) }}
}

type remote func(context.Context, *Dense, time.Duration) (Outcome, error)

func (ask remote) solve(ctx context.Context, m *model.Model, timeout time.Duration) (*Run, error) {
	o, err := ask(ctx, NewDense(m), timeout)
	if err != nil || o.Hung || o.Crash != "" {
		return &Run{Hung: o.Hung, Crash: generalise(o.Crash), Log: o.Log}, err
	}
	var gaveUp error
	if o.GaveUp != "" {
		gaveUp = errors.New(o.GaveUp)
	}
	text, senseless := o.Answer.text(m, gaveUp)
	if senseless == nil {
		text, senseless = o.Details.appendTo(text, m)
	}
	if senseless != nil {
		return &Run{Crash: generalise(senseless.Error()), Log: senseless.Error()}, nil
	}
	return &Run{Answer: text, Log: o.Log}, nil
}

func (remote) close() {}
