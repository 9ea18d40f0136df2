package worker

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
)

// testOptions say how a solver that lives in the client is tested. Shrinking reads only the last three.
type testOptions struct {
	Seed      uint64   `json:"seed"`
	Count     uint64   `json:"count"`
	Families  []string `json:"families"`
	Rows      int      `json:"rows"`
	Columns   int      `json:"columns"`
	Quadratic bool     `json:"quadratic"`
	Shard     string   `json:"shard"`

	Timeout   float64 `json:"timeout"` // in seconds; 0 is the default
	Residuals bool    `json:"residuals"`
	Sparse    bool    `json:"sparse"`
}

// fuzzed is the part of a reply that holds a campaign.
type fuzzed struct {
	Cases     uint64         `json:"cases"`
	Tested    bool           `json:"tested"`
	Shortfall string         `json:"shortfall,omitempty"` // why the cases show too little to pass the solver
	Outcomes  campaign.Tally `json:"outcomes"`
	Findings  []finding      `json:"findings"`

	State *campaign.State `json:"state,omitempty"` // of a shard, for merging
}

// A shard is what merging needs of its reply.
type shard struct {
	State    *campaign.State `json:"state"`
	Findings []finding       `json:"findings"`
}

type finding struct {
	campaign.Symptom
	ID        string         `json:"id,omitempty"` // the same for findings that shrank to the same
	Detail    string         `json:"detail"`
	Family    string         `json:"family"`
	Case      uint64         `json:"case"`
	Cases     uint64         `json:"cases"`
	Problem   *problem       `json:"problem"`
	Status    certify.Status `json:"status"`
	Objective *string        `json:"objective,omitempty"`
	Output    string         `json:"output"`
}

func (c *call) testTolerance() (campaign.Tolerance, error) {
	if c.Campaign == nil || c.Campaign.Timeout < 0 {
		return campaign.Tolerance{}, fmt.Errorf(`%s needs a "campaign" with a timeout of at least 0`, c.Op)
	}
	size, err := c.tolerance()
	return campaign.Tolerance{Size: size, Residuals: c.Campaign.Residuals}, err
}

func (c *call) fuzz() error {
	tolerance, err := c.testTolerance()
	if err != nil {
		return err
	}
	o := c.Campaign
	models := generate.Options{Seed: o.Seed, Families: o.Families, Quadratic: o.Quadratic, Rows: o.Rows, Columns: o.Columns}
	part, err := campaign.ParseShard(cmp.Or(o.Shard, "1/1"))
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
	options := campaign.Options{Count: o.Count, Shard: part, Tolerance: tolerance, Timeout: durationOf(o.Timeout), Jobs: 2}
	report, stop := campaign.Run(c.ctx, generator, (&questioner{conn: c.conn, testOptions: o}).target(), options)
	if report == nil {
		return stop
	}
	out := summaryOf(report.State)
	for _, found := range report.New {
		saved, err := report.Evidence(found)
		if err != nil {
			return err
		}
		f := newFinding(saved.Trial, o.Sparse)
		f.ID, f.Family, f.Case, f.Cases = found.Folder, saved.Family, saved.Index, found.Cases
		out.Findings = append(out.Findings, f)
	}
	if c.reply.fuzzed = out; o.Shard != "" {
		out.State = report.State
	}
	return stop
}

func summaryOf(s *campaign.State) *fuzzed {
	return &fuzzed{
		Cases: s.Done, Tested: s.Tested(), Outcomes: s.Total(), Findings: []finding{},
		Shortfall: campaign.Criteria{CI: true}.Shortfall(s),
	}
}

// merge gives the reply that a single run of all the shards would have given.
func (c *call) merge() error {
	var states []*campaign.State
	var found []finding
	for _, s := range c.Shards {
		states, found = append(states, s.State), append(found, s.Findings...)
	}
	if states == nil || slices.Contains(states, nil) {
		return errors.New(`merge needs "shards", each with its "state"`)
	}
	joined := campaign.Join(states)
	out := summaryOf(joined)
	for _, g := range joined.Findings() {
		k := slices.IndexFunc(found, func(f finding) bool { return f.ID == g.Folder })
		if k < 0 {
			return errors.New("a shard lacks one of its findings")
		}
		f := found[k]
		f.Family, f.Case, f.Cases = cmp.Or(g.Family, f.Family), g.First, g.Cases
		out.Findings = append(out.Findings, f)
	}
	c.reply.fuzzed = out
	return nil
}

func (c *call) shrink() error {
	tolerance, err := c.testTolerance()
	if err != nil {
		return err
	}
	m, err := c.readModel()
	if err != nil {
		return err
	}
	q := &questioner{conn: c.conn, testOptions: c.Campaign}
	shrunk, stop := campaign.ShrinkModel(c.ctx, m, q.target(), campaign.ShrinkOptions{
		Tolerance: tolerance, Timeout: durationOf(c.Campaign.Timeout),
		Progress: func(stage string) { q.stage.Store(&stage) },
		Save:     func(smallest *model.Model) error { q.smallest.Store(smallest); return nil },
	})
	if shrunk == nil {
		return stop
	}
	var text, facts strings.Builder
	err = errors.Join(shrunk.WriteText(&text), shrunk.WriteJSON(&facts))
	c.reply.Text, c.reply.Report = text.String(), json.RawMessage(facts.String())
	if shrunk.Failures > 0 {
		c.reply.Model, c.reply.Finding = arraysOf(shrunk.Model), new(newFinding(shrunk.Trial, q.Sparse))
	}
	return cmp.Or(stop, err)
}

func newFinding(t *campaign.Trial, sparse bool) finding {
	f := finding{
		Symptom: t.Symptom, Detail: t.Detail, Cases: 1,
		Problem: newProblem(t.Model, sparse), Status: t.Certificate.Status, Output: t.Run.Answer + t.Run.Log,
	}
	if f.Status == certify.Optimal {
		f.Objective = new(t.Certificate.Objective.String())
	}
	return f
}
