package campaign

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/fuzzing/trial"
)

const (
	// lookahead is how many cases may be tried while an earlier one hangs or is shrunk.
	lookahead = 4096
	// maxRunaways is how many solves that cannot be killed may be left running.
	maxRunaways = 16

	checkpointInterval = time.Second
)

// A Store keeps what a campaign finds.
type Store interface {
	SaveCase(*SavedCase) error
	SaveState(*State) error
}

// A Campaign is the means to advance a state. They must agree with its settings.
type Campaign struct {
	Generator *generate.Generator
	Target    *target.Target
	Rules     trial.Rules
	Jobs      int
	Store     Store
}

// Settings describes the campaign. The command is the template of its target, if that has one.
func (c *Campaign) Settings(command string) (Settings, error) {
	options := c.Generator.Options()
	settings := Settings{
		Solver: c.Target.Name, Command: command, Tolerance: c.Rules.Tolerance.String(), Timeout: c.Rules.Timeout.String(),
		Generator: generate.Version, Seed: options.Seed, Families: options.Families, Rows: options.Rows, Columns: options.Columns,
	}
	if options.Base == nil {
		return settings, nil
	}
	text, err := mpsText(options.Base)
	settings.Mutated = digest(text)
	return settings, err
}

// A job is one case on its way from the dispatcher through a worker to the recorder.
type job struct {
	index  uint64
	family string
	result *trial.Result
	done   chan struct{}
}

// Run tries the cases that remain. However it ends, the state is saved and
// covers a prefix of the shard's cases, so Run can be called again.
func (c *Campaign) Run(ctx context.Context, state *State) error {
	if err := c.Store.SaveState(state); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	toTry, toRecord := make(chan *job, lookahead), make(chan *job, lookahead)
	from, to := state.Done, state.Size()
	group.Go(func() error {
		defer close(toTry)
		defer close(toRecord)
		for n := from; n < to; n++ {
			j := &job{index: state.index(n), done: make(chan struct{})}
			for _, queue := range [...]chan *job{toRecord, toTry} {
				select {
				case queue <- j:
				case <-ctx.Done():
					return context.Cause(ctx)
				}
			}
		}
		return nil
	})
	for range c.Jobs {
		group.Go(func() error { return c.work(ctx, toTry) })
	}
	group.Go(func() error { return c.recordAll(ctx, state, toRecord) })
	err := group.Wait()
	if saveErr := c.Store.SaveState(state); saveErr != nil {
		return saveErr
	}
	return err
}

func (c *Campaign) work(ctx context.Context, jobs <-chan *job) error {
	bench := trial.NewBench(c.Target, c.Rules)
	defer bench.Close()
	for j := range jobs {
		next := c.Generator.Case(j.index)
		result, err := bench.Try(ctx, Prepare(next.Model, c.Target))
		if err != nil {
			return err
		}
		if result.Class == trial.Agreed {
			result = &trial.Result{Symptom: result.Symptom} // frees the evidence while the job waits
		}
		j.family, j.result = next.Family, result
		close(j.done)
	}
	return nil
}

func (c *Campaign) recordAll(ctx context.Context, state *State, jobs <-chan *job) error {
	bench := trial.NewBench(c.Target, c.Rules)
	defer bench.Close()
	saved, runaways := time.Now(), 0
	for j := range jobs {
		select {
		case <-j.done:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
		groups := len(state.Groups)
		if err := c.record(ctx, bench, state, j); err != nil {
			return err
		}
		if len(state.Groups) > groups || time.Since(saved) > checkpointInterval {
			if err := c.Store.SaveState(state); err != nil {
				return err
			}
			saved = time.Now()
		}
		if j.result.Class == trial.Hang && c.Target.Unkillable {
			if runaways++; runaways == maxRunaways {
				return errors.New("stopped early: too many solves hang, and each may keep a core busy")
			}
		}
	}
	return nil
}

// record changes the state only once nothing can fail.
func (c *Campaign) record(ctx context.Context, bench *trial.Bench, state *State, j *job) error {
	kind := kindOf(j.result.Symptom, j.family)
	if kind.Class != trial.Agreed && state.group(kind) == nil {
		g := Group{Kind: kind, First: j.index}
		if kind.Class != trial.Skipped {
			saved, err := examine(ctx, bench, j.result)
			if err != nil {
				return err
			}
			saved.Record.Settings, saved.Record.Family, saved.Record.Case = state.Settings, j.family, j.index
			g.Folder, g.Rows, g.Columns = saved.Folder, saved.Record.Rows, saved.Record.Columns
			if !state.hasFolder(g.Folder) {
				if err := c.Store.SaveCase(saved); err != nil {
					return fmt.Errorf("cannot save case %d: %w", j.index, err)
				}
			}
		}
		state.Groups = append(state.Groups, g)
	}
	if g := state.group(kind); g != nil {
		g.Cases++
	}
	state.tally(j.family, kind.Class, 1)
	state.Done++
	return nil
}
