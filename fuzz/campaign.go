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

var errNoFolder = errors.New("fuzz: the campaign has no Folder")

// Run runs the cases that the folder does not hold yet, or all of them if the
// solver has changed. It returns an error, beside the report so far, if it is
// stopped, if no answer was judged, or if the solver gives up too often in CI. So
// the solver has passed if there is no error and no new finding.
func (c Campaign) Run(ctx context.Context) (Report, error) {
	if c.Folder == "" {
		return Report{}, errNoFolder
	}
	return c.run(ctx, c.criteria(c.CI))
}

// run keeps the campaign in memory if it has no folder.
func (c Campaign) run(ctx context.Context, criteria campaign.Criteria) (Report, error) {
	shard, shardErr := campaign.ParseShard(cmp.Or(c.Shard, "1/1"))
	generator, tolerance, optionsErr := c.translate()
	solver, solverErr := c.target(ctx)
	if err := cmp.Or(solverErr, optionsErr, shardErr); err != nil {
		return Report{}, err
	}
	return reportOf(campaign.Run(ctx, generator, solver, campaign.Options{
		Criteria: criteria, Folder: campaign.Folder(c.Folder), Shard: shard,
		Count: uint64(cmp.Or(c.Count, defaultCount)), Tolerance: campaign.Tolerance{Size: tolerance}, Timeout: c.Timeout,
	}))
}

// Merge joins the finished shards, given by their folders, in the campaign's
// folder. Of the campaign it uses only Folder, Known, CI and MaxGaveUp.
func (c Campaign) Merge(shards ...string) (Report, error) {
	if c.Folder == "" || len(shards) == 0 {
		return Report{}, errors.New("fuzz: Merge needs a Folder and at least one shard")
	}
	return reportOf(campaign.Merge(campaign.Folder(c.Folder), shards, c.criteria(c.CI)))
}

// Replay gives the solver the findings in the folder, which may also be that of
// a single finding, and reports those on which it fails now. For a campaign
// without findings it takes the first hundred cases. It returns an error, beside
// the report, if the solver gives no answer to judge for a finding.
func (c Campaign) Replay(ctx context.Context) (Report, error) {
	if c.Folder == "" {
		return Report{}, errNoFolder
	}
	choose := func(campaign.Settings) (*target.Target, error) { return c.target(ctx) }
	replay, err := campaign.Replay(ctx, c.Folder, c.criteria(true), choose)
	if err != nil {
		return Report{}, err
	}
	report := Report{Cases: len(replay.Cases), Judged: int(replay.Tally.Judged())}
	for _, replayed := range replay.Cases {
		if replayed.Failed {
			report.add(replayed.Case.Trial, replayed.IsKnown)
		}
	}
	return report, shortfallError(replay.Shortfall)
}

func (c Campaign) criteria(limitGivingUp bool) campaign.Criteria {
	criteria := campaign.Criteria{Known: c.Known, CI: c.CI}
	if limitGivingUp {
		criteria.MaxGaveUp = new(cmp.Or(c.MaxGaveUp, campaign.DefaultMaxGaveUp))
	}
	return criteria
}

func (c Campaign) target(ctx context.Context) (solver *target.Target, err error) {
	isProgram := c.Command != "" || c.Named != ""
	switch {
	case c.Solver == nil && c.Folder == "":
		err = errors.New("the solver is nil")
	case isProgram == (c.Solver != nil) || c.Command != "" && c.Named != "":
		err = errors.New("set exactly one of Solver, Command and Named")
	case c.Named == "gonum":
		err = errors.New("wrap gonum's solver in a Solver, as the package's example does")
	case c.Named != "":
		solver, err = target.Named(ctx, c.Named, nil)
	case c.Command != "":
		solver, err = target.Command(c.Command)
	default:
		solver = target.Function(c.Solver.call)
		solver.Serial = !c.Parallel
	}
	if err != nil {
		return nil, fmt.Errorf("fuzz: %w", err)
	}
	solver.Needs.Standard = c.StandardForm
	return solver, nil
}

// reportOf translates the results of a campaign, which has a report even if it was stopped.
func reportOf(r *campaign.Report, err error) (Report, error) {
	if r == nil {
		return Report{}, err
	}
	report := Report{Cases: int(r.Done), Judged: int(r.Total().Judged())}
	for _, finding := range append(r.New, r.Known...) {
		saved, loadErr := r.Evidence(finding)
		if loadErr != nil {
			return report, cmp.Or(err, loadErr)
		}
		report.add(saved.Trial, finding.IsKnown)
	}
	if err == nil && !r.Tested() {
		err = errors.New("fuzz: nothing was tested: no answer was judged")
		if len(r.Others) > 0 {
			err = fmt.Errorf("%w (%s)", err, r.Others[0].Title())
		}
	}
	return report, cmp.Or(err, shortfallError(r.Shortfall))
}

func (r *Report) add(trial *campaign.Trial, isKnown bool) {
	if isKnown {
		r.Known = append(r.Known, newFinding(trial))
	} else {
		r.New = append(r.New, newFinding(trial))
	}
}

func shortfallError(shortfall string) error {
	if shortfall == "" {
		return nil
	}
	return errors.New("fuzz: " + shortfall)
}
