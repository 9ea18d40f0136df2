package worker

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/machine"
)

type campaignOptions struct {
	Seed     uint64   `json:"seed"`
	Count    uint64   `json:"count"`
	Families []string `json:"families"`
	Rows     int      `json:"rows"`
	Columns  int      `json:"columns"`
	Timeout  float64  `json:"timeout"` // in seconds; 0 is the default
}

// A question asks the client to run its solver.
type question struct {
	envelope
	Problem *problem `json:"problem"`
	Timeout float64  `json:"timeout"`
}

// A problem is a dense LP to minimise. A missing bound is null.
type problem struct {
	Cost     []float64   `json:"cost"`
	Lower    []*float64  `json:"lower"`
	Upper    []*float64  `json:"upper"`
	Matrix   [][]float64 `json:"matrix"`
	RowLower []*float64  `json:"row_lower"`
	RowUpper []*float64  `json:"row_upper"`
}

// An answer is the client's response to a question.
type answer struct {
	envelope
	target.Outcome
}

// fuzzed is the part of a reply that holds a campaign.
type fuzzed struct {
	Cases     uint64         `json:"cases"`
	Tested    bool           `json:"tested"`
	Shortfall string         `json:"shortfall,omitempty"` // why the cases show too little to pass the solver
	Outcomes  campaign.Tally `json:"outcomes"`
	Findings  []finding      `json:"findings"`
}

type finding struct {
	campaign.Symptom
	Detail    string         `json:"detail"`
	Family    string         `json:"family"`
	Case      uint64         `json:"case"`
	Cases     uint64         `json:"cases"`
	Problem   *problem       `json:"problem"`
	Status    certify.Status `json:"status"`
	Objective *string        `json:"objective,omitempty"`
	Output    string         `json:"output"`
}

func (c *call) fuzz() error {
	o := c.Campaign
	if o == nil || o.Timeout < 0 {
		return errors.New(`fuzz needs a "campaign" with a timeout of at least 0`)
	}
	models := generate.Options{Seed: o.Seed, Families: o.Families, Rows: o.Rows, Columns: o.Columns}
	tolerance, err := c.tolerance()
	if err == nil && (c.Model != nil || c.ModelFile != nil) {
		models.Base, err = c.readModel()
	}
	if err != nil {
		return err
	}
	generator, err := generate.New(models)
	if err != nil {
		return err
	}
	// While the client solves one case, a second job proves the next.
	options := campaign.Options{Count: o.Count, Tolerance: tolerance, Timeout: durationOf(o.Timeout), Jobs: 2}
	report, stop := campaign.Run(c.ctx, generator, target.Remote((&questioner{conn: c.conn}).ask), options)
	if report == nil {
		return stop
	}
	out := &fuzzed{Cases: report.Done, Tested: report.Tested(), Outcomes: report.Total(), Findings: []finding{}}
	out.Shortfall = campaign.Criteria{CI: true}.Shortfall(report.State)
	for _, found := range report.New {
		saved, err := report.Evidence(found)
		if err != nil {
			return err
		}
		out.Findings = append(out.Findings, newFinding(saved, found.Cases))
	}
	c.reply.fuzzed = out
	return stop
}

// A questioner puts questions to the client, one at a time.
type questioner struct {
	conn *conn
	err  error // the first, after which nothing more is asked
}

func (q *questioner) ask(ctx context.Context, p *target.Problem, timeout time.Duration) (target.Outcome, error) {
	if deadline, isLimited := ctx.Deadline(); isLimited {
		// The client gives up soon after the time limit, when its answer is discarded anyway.
		timeout = min(timeout, time.Until(deadline)+machine.Grace/2)
	}
	var a answer
	if q.err == nil {
		q.err = q.conn.send(&question{Problem: newProblem(p), Timeout: timeout.Seconds()})
	}
	if q.err == nil {
		q.err = q.conn.receive(&a)
	}
	if q.err != nil {
		return target.Outcome{}, fmt.Errorf("the answer to a problem: %w", q.err)
	}
	return a.Outcome, nil
}

func newProblem(p *target.Problem) *problem {
	sides := func(values []float64) []*float64 {
		finite := make([]*float64, len(values))
		for k := range values {
			if !math.IsInf(values[k], 0) {
				finite[k] = &values[k]
			}
		}
		return finite
	}
	return &problem{p.C, sides(p.Lower), sides(p.Upper), p.A, sides(p.RowLower), sides(p.RowUpper)}
}

func newFinding(c *campaign.Case, cases uint64) finding {
	f := finding{
		Symptom: c.Symptom, Detail: c.Detail, Family: c.Family, Case: c.Index, Cases: cases,
		Problem: newProblem(target.NewProblem(c.Model)), Status: c.Certificate.Status, Output: c.Run.Answer + c.Run.Log,
	}
	if f.Status == certify.Optimal {
		f.Objective = new(c.Certificate.Objective.String())
	}
	return f
}
