package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
)

type fuzzOptions struct {
	Campaign *campaignOptions `json:"campaign"`
}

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
	Status    certify.Status `json:"status"`
	Objective float64        `json:"objective"`
	X         []float64      `json:"x"`
	Duals     []float64      `json:"duals"`
	target.Details
	GaveUp string `json:"gave_up"`
	Crash  string `json:"crash"`
	Log    string `json:"log"`
	Hung   bool   `json:"hung"`
}

// fuzzed is the part of a reply that holds a campaign.
type fuzzed struct {
	Cases     uint64                    `json:"cases"`
	Tested    bool                      `json:"tested"`
	Shortfall string                    `json:"shortfall,omitempty"` // why the cases show too little to pass the solver
	Outcomes  map[campaign.Class]uint64 `json:"outcomes"`
	Findings  []finding                 `json:"findings"`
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
	run, err := c.newCampaign()
	if err != nil {
		return err
	}
	saved := savedCases{}
	run.Store = saved
	state := campaign.NewState(campaign.Settings{}, campaign.Shard{Of: 1}, c.Campaign.Count)
	err = run.Run(c.ctx, state)
	out := &fuzzed{Cases: state.Done, Tested: state.Tested(), Outcomes: map[campaign.Class]uint64{}, Findings: []finding{}}
	out.Shortfall = campaign.Verdict{State: state, CI: true}.Shortfall()
	for _, tally := range state.Tallies {
		for class, cases := range tally {
			out.Outcomes[class] += cases
		}
	}
	for _, group := range state.Findings() {
		out.Findings = append(out.Findings, newFinding(group, saved[group.Folder]))
	}
	c.reply.fuzzed = out
	return err
}

func (c *call) newCampaign() (*campaign.Campaign, error) {
	o := c.Campaign
	if o == nil || o.Timeout < 0 {
		return nil, errors.New(`fuzz needs a "campaign" with a timeout of at least 0`)
	}
	options := generate.Options{Seed: o.Seed, Families: o.Families, Rows: o.Rows, Columns: o.Columns}
	tolerance, err := c.tolerance()
	if err == nil && (c.Model != nil || c.ModelFile != nil) {
		options.Base, err = c.readModel()
	}
	if err != nil {
		return nil, err
	}
	generator, err := generate.New(options)
	if err != nil {
		return nil, err
	}
	client := target.Remote(target.Needs{Linear: true}, (&questioner{conn: c.conn}).ask)
	timeout := durationOf(o.Timeout)
	rules := campaign.Rules{Tolerance: tolerance, Timeout: cmp.Or(timeout, client.DefaultTimeout(generator.IsSmall()))}
	// While the client solves one case, a second job proves the next.
	return &campaign.Campaign{Generator: generator, Target: client, Rules: rules, Jobs: 2}, nil
}

// A questioner puts one question at a time to the client.
type questioner struct {
	conn *conn
	turn sync.Mutex
	err  error // the first, after which nothing more is asked
}

func (q *questioner) ask(ctx context.Context, d *target.Dense, timeout time.Duration) (target.Outcome, error) {
	q.turn.Lock()
	defer q.turn.Unlock()
	var a answer
	if deadline, isLimited := ctx.Deadline(); isLimited {
		// The client gives up soon after the time limit, when its answer is discarded anyway.
		timeout = min(timeout, time.Until(deadline)+grace/2)
	}
	if q.err == nil && ctx.Err() == nil {
		q.err = q.conn.send(&question{Problem: newProblem(d), Timeout: timeout.Seconds()})
		if q.err == nil {
			q.err = q.conn.receive(&a)
		}
	}
	if q.err != nil {
		return target.Outcome{}, fmt.Errorf("the answer to a problem: %w", q.err)
	}
	return target.Outcome{
		Answer: target.Answer{Status: a.Status, Objective: a.Objective, X: a.X, Duals: a.Duals}, Details: a.Details,
		GaveUp: a.GaveUp, Crash: a.Crash, Hung: a.Hung, Log: a.Log,
	}, context.Cause(ctx)
}

func newProblem(d *target.Dense) *problem {
	sides := func(values []float64) []*float64 {
		finite := make([]*float64, len(values))
		for k := range values {
			if !math.IsInf(values[k], 0) {
				finite[k] = &values[k]
			}
		}
		return finite
	}
	return &problem{d.C, sides(d.Lower), sides(d.Upper), d.A, sides(d.RowLower), sides(d.RowUpper)}
}

func newFinding(group campaign.Group, saved *campaign.SavedCase) finding {
	r := saved.Result
	f := finding{
		Symptom: r.Symptom, Detail: r.Detail, Family: saved.Record.Family, Case: group.First, Cases: group.Cases,
		Problem: newProblem(target.NewDense(r.Model)), Status: r.Certificate.Status, Output: r.Run.Answer + r.Run.Log,
	}
	if f.Status == certify.Optimal {
		f.Objective = numberText(r.Certificate.Objective)
	}
	return f
}

// savedCases is a campaign's store in memory, by folder.
type savedCases map[string]*campaign.SavedCase

func (s savedCases) SaveCase(saved *campaign.SavedCase) error {
	s[saved.Folder] = saved
	return nil
}

func (savedCases) SaveState(*campaign.State) error { return nil }
