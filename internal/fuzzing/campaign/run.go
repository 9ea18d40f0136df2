package campaign

import (
	"cmp"
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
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
	Rules     Rules
	Jobs      int
	Store     Store

	// CI runs afresh, and keeps even the findings that a stop leaves no time to shrink.
	CI bool
}

// Settings describes the campaign. The command is the template of its target, if that has one.
func (c *Campaign) Settings(command string) (Settings, error) {
	options := c.Generator.Options()
	settings := Settings{
		Solver: c.Target.Name, Command: command,
		Tolerance: c.Rules.Tolerance.String(), Timeout: c.Rules.Timeout.String(),
		Generator: generate.Version, Seed: options.Seed, Families: options.Families,
		Rows: options.Rows, Columns: options.Columns,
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
	result *Trial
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
	var current *job
	group.Go(func() (err error) {
		current, err = c.recordAll(ctx, state, toRecord)
		return err
	})
	err := group.Wait()
	if c.CI && current != nil {
		err = cmp.Or(c.rescue(state, current, toRecord), err)
	}
	state.Solver = state.Solver.withoutOutputs()
	if saveErr := c.Store.SaveState(state); saveErr != nil {
		return saveErr
	}
	return err
}

func (c *Campaign) work(ctx context.Context, jobs <-chan *job) error {
	bench := NewBench(c.Target, c.Rules)
	defer bench.Close()
	for j := range jobs {
		if err := c.try(ctx, bench, j); err != nil {
			return err
		}
		close(j.done)
	}
	return nil
}

func (c *Campaign) try(ctx context.Context, bench *Bench, j *job) error {
	next := c.Generator.Case(j.index)
	result, err := bench.Try(ctx, Prepare(next.Model, c.Target))
	if err != nil {
		return err
	}
	if result.Class == Agreed {
		result = &Trial{Symptom: result.Symptom} // frees the evidence while the job waits
	}
	j.family, j.result = next.Family, result
	return nil
}
