package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/target"
)

// A Campaign is [Run] with a folder, as the command uso-exact fuzz has one. It
// saves its findings there, and can be resumed, split into shards and replayed.
type Campaign struct {
	Options

	// The solver is exactly one of these: a Go function, a template as for
	// --command, or a name as for --solver, other than gonum.
	Solver  Solver
	Command string
	Named   string

	Folder string
	Shard  string // "i/N"; empty for the whole campaign
	Known  string // the path of a file of known findings, such as a campaign's findings.txt; may be empty

	// CI always starts afresh, and takes the context's deadline for a planned end.
	CI bool
}

// A Report is the result of a [Campaign].
type Report struct {
	Cases      int // tried so far
	Judged     int // those in which the solver's answer could be judged
	New, Known []Finding
}

// Run runs the cases that the folder does not hold yet, or all of them if the
// solver has changed. It returns an error, beside the report so far, if it is
// stopped, if no answer was judged, or if the solver gives up too often in CI. So
// the solver has passed if there is no error and no new finding.
func (c Campaign) Run(ctx context.Context) (Report, error) {
	shard, shardErr := campaign.ParseShard(cmp.Or(c.Shard, "1/1"))
	known, knownErr := campaign.Folder(c.Folder).ReadKnown(c.Known)
	runner, err := c.runner(ctx)
	if err := cmp.Or(err, shardErr, knownErr); err != nil {
		return Report{}, err
	}
	settings, err := runner.Settings(c.Command)
	if err != nil {
		return Report{}, err
	}
	folder := campaign.Folder(c.Folder)
	fresh := campaign.NewState(settings, shard, uint64(cmp.Or(c.Count, 1000)))
	state, err := runner.Begin(ctx, folder, fresh, func(string) {})
	if err != nil {
		return Report{}, err
	}
	stop := runner.Run(ctx, state)
	if c.CI && errors.Is(ctx.Err(), context.DeadlineExceeded) && errors.Is(stop, context.Cause(ctx)) {
		stop = nil
	}
	report, err := c.report(state, known)
	return report, cmp.Or(stop, err)
}

// Merge joins the finished shards, given by their folders, in the campaign's
// folder. Of the campaign it uses only Folder, Known, CI and MaxGaveUp.
func (c Campaign) Merge(shards ...string) (Report, error) {
	if c.Folder == "" || len(shards) == 0 {
		return Report{}, errors.New("fuzz: Merge needs a Folder and at least one shard")
	}
	known, err := campaign.Folder(c.Folder).ReadKnown(c.Known)
	if err != nil {
		return Report{}, err
	}
	folders := make([]campaign.Folder, len(shards))
	for k, path := range shards {
		folders[k] = campaign.Folder(path)
	}
	state, err := campaign.Merge(campaign.Folder(c.Folder), folders)
	if err != nil {
		return Report{}, err
	}
	return c.report(state, known)
}

// Replay gives the solver the findings in the folder, which may also be that of
// a single finding, and reports those on which it fails now. For a campaign
// without findings it takes the first hundred cases. It returns an error, beside
// the report, if the solver gives no answer to judge for a finding.
func (c Campaign) Replay(ctx context.Context) (Report, error) {
	runner, err := c.runner(ctx)
	if err != nil {
		return Report{}, err
	}
	replay, err := campaign.LoadReplay(c.Folder)
	if err != nil {
		return Report{}, err
	}
	if replay.Known, err = campaign.ReadKnown(c.Known); err != nil {
		return Report{}, err
	}
	if err := replay.Run(ctx, runner.Target); err != nil {
		return Report{}, err
	}
	report := Report{Cases: len(replay.Cases), Judged: replay.Judged()}
	for _, replayed := range replay.Cases {
		if replay.IsKnown(replayed) {
			report.Known = append(report.Known, newFinding(replayed.Result))
		} else if replayed.Result.Class.IsFinding() {
			report.New = append(report.New, newFinding(replayed.Result))
		}
	}
	replay.MaxGaveUp = new(c.maxGaveUp())
	return report, shortfallError(replay.Shortfall())
}

func (c Campaign) runner(ctx context.Context) (*campaign.Campaign, error) {
	isProgram := c.Command != "" || c.Named != ""
	switch {
	case c.Folder == "":
		return nil, errors.New("fuzz: the campaign has no Folder")
	case isProgram == (c.Solver != nil) || c.Command != "" && c.Named != "":
		return nil, errors.New("fuzz: set exactly one of Solver, Command and Named")
	case c.Named == "gonum":
		return nil, errors.New("fuzz: wrap gonum's solver in a Solver, as the package's example does")
	case isProgram:
		c.Solver = func(context.Context, *Problem) (Answer, error) { return Answer{}, nil } // replaced below
	}
	runner, err := newCampaign(ctx, c.Solver, c.Options)
	if err != nil {
		return nil, err
	}
	runner.Store, runner.CI = campaign.Folder(c.Folder), c.CI
	if c.Command != "" {
		runner.Target, err = target.Command(c.Command)
	} else if c.Named != "" {
		runner.Target, err = target.Named(ctx, c.Named, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("fuzz: %w", err)
	}
	runner.Target.Needs.Standard = c.StandardForm
	runner.Rules.Timeout = cmp.Or(c.Timeout, runner.Target.DefaultTimeout(runner.Generator.IsSmall()))
	return runner, nil
}

func (c Campaign) report(state *campaign.State, accepted campaign.Known) (Report, error) {
	v := campaign.Verdict{State: state, Folder: campaign.Folder(c.Folder), Known: accepted, CI: c.CI}
	if c.CI {
		v.MaxGaveUp = new(c.maxGaveUp())
	}
	fresh, known := v.Split()
	report := Report{Cases: int(v.Done), Judged: int(v.Judged())}
	var freshErr, knownErr error
	report.New, freshErr = loadFindings(v.Folder, fresh)
	report.Known, knownErr = loadFindings(v.Folder, known)
	if !v.Tested() {
		return report, errors.New("fuzz: no answer was judged")
	}
	return report, cmp.Or(freshErr, knownErr, shortfallError(v.Shortfall()))
}

func loadFindings(folder campaign.Folder, groups []campaign.Group) ([]Finding, error) {
	var findings []Finding
	for _, g := range groups {
		result, err := campaign.LoadEvidence(campaign.Folder(folder.Join(g.Folder)))
		if err != nil {
			return findings, err
		}
		findings = append(findings, newFinding(result))
	}
	return findings, nil
}
