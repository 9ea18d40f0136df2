package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"time"

	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
)

const (
	// lookahead is how many cases may be tried while an earlier one hangs or is shrunk.
	lookahead = 4096
	// maxRunaways is how many solves that cannot be killed may be left running
	// before they would starve the rest.
	maxRunaways = 16
	// checkpointInterval bounds the work that a kill can lose.
	checkpointInterval = time.Second
)

// Options say how to run a campaign.
type Options struct {
	Criteria
	Folder    Folder // empty to keep the campaign in memory
	Count     uint64 // of the cases of all shards together
	Shard     Shard  // zero for the whole campaign
	Tolerance Tolerance
	Timeout   time.Duration // for one case; 0 leaves it to the target
	Jobs      int           // how many cases are tried at once; 0 is one for each core
	Notify    func(string)  // if not nil, hears of each finding, and of how the campaign begins and ends
}

// A campaign is one call of [Run].
type campaign struct {
	Options
	generator *generate.Generator
	tester    Tester
	state     *State

	saved     map[string]*Case // by folder, if there is none on disk
	lastSaved time.Time
	runaways  int
	hasGap    bool // a case went unrecorded, so no later one can be counted
}

// Run gives the solver the generator's cases that the folder does not hold yet.
//
// If it ends early, it returns the report so far beside the error. The saved
// state then covers a prefix of the cases, so the same call resumes it. In CI,
// the deadline of ctx is a planned end and no error.
func Run(ctx context.Context, generator *generate.Generator, solver *target.Target, opts Options) (*Report, error) {
	defer solver.Close()
	tester, testerErr := NewTester(ctx, generator, solver, opts.Tolerance, opts.Timeout)
	known, err := readKnown(opts.Known, opts.Folder)
	if err := cmp.Or(err, testerErr); err != nil {
		return nil, err
	}
	c := &campaign{Options: opts, generator: generator, tester: tester, saved: map[string]*Case{}}
	if err = c.begin(ctx); c.state == nil {
		return nil, err
	}
	if err == nil {
		err = c.advance(ctx)
	}
	if c.CI && errors.Is(ctx.Err(), context.DeadlineExceeded) && errors.Is(err, context.Cause(ctx)) {
		c.notify("%v", err)
		err = nil
	}
	report := newReport(c.state, c.Folder, c.Criteria, known)
	report.Passed, report.saved = report.Passed && err == nil, c.saved
	return report, err
}

func (c *campaign) notify(format string, args ...any) {
	if c.Notify != nil {
		c.Notify(fmt.Sprintf(format, args...))
	}
}

// advance tries the cases that remain, and saves the state however that ends.
func (c *campaign) advance(ctx context.Context) error {
	if err := c.saveState(); err != nil {
		return err
	}
	err := c.tryInOrder(ctx, c.state.indexes(c.state.Done, c.state.Size()), c.record)
	c.state.Solver = c.state.Solver.withoutOutputs()
	return cmp.Or(c.saveState(), err)
}

func (c *campaign) saveState() error {
	if c.lastSaved = time.Now(); c.Folder == "" {
		return nil
	}
	return c.Folder.saveState(c.state)
}

// A Case is the trial of one of the generator's models.
type Case struct {
	*Trial
	Index  uint64
	Family string
}

// tryInOrder tries several cases at once, and hands them to use in order. The
// first error stops the trials, but use still gets every case that was begun.
// One that was cut short has no Trial.
func (c *campaign) tryInOrder(ctx context.Context, indexes iter.Seq[uint64], use func(context.Context, *Case) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	tasks := func(yield func(func() *Case) bool) {
		for index := range indexes {
			try := func() *Case {
				tried, err := c.tester.TryCase(ctx, c.generator, index)
				if err != nil {
					stop(err)
				}
				return tried
			}
			if !yield(try) {
				return
			}
		}
	}
	inOrder(ctx, c.Jobs, lookahead, tasks, func(tried *Case) {
		if err := use(ctx, tried); err != nil {
			stop(err)
		}
	})
	return context.Cause(ctx)
}

// inOrder does tasks on several cores, or on all if jobs is 0, and hands their results to use in
// order. At most ahead of them wait for that. Once ctx has ended, it begins no more.
func inOrder[T any](ctx context.Context, jobs, ahead int, tasks iter.Seq[func() T], use func(T)) {
	begun, work := make(chan chan T, ahead), make(chan func())
	// A goroutine for each task would have to grow its stack each time, which costs 3% on small models.
	for range cmp.Or(jobs, runtime.GOMAXPROCS(0)) {
		go func() {
			for do := range work {
				do()
			}
		}()
	}
	go func() {
		defer close(begun)
		defer close(work)
		for task := range tasks {
			if ctx.Err() != nil {
				return
			}
			result := make(chan T, 1)
			begun <- result
			work <- func() { result <- task() }
		}
	}()
	for result := range begun {
		use(<-result)
	}
}

// record counts a case, after shrinking and saving it if it is the first of its kind.
//
// The counts must cover a prefix of the cases, so they end at the first case
// that a stop has cut short or left unshrunk. A run in CI is never resumed,
// though, so there every finding is kept: unshrunk or uncounted if need be.
func (c *campaign) record(ctx context.Context, tried *Case) error {
	if tried.Trial == nil || c.hasGap && (!c.CI || !tried.Class.IsFinding()) {
		c.hasGap = true
		return nil
	}
	var stopped error
	isNew := tried.Class != Agreed && c.state.group(tried.kind()) == nil
	if isNew && tried.Class.IsFinding() {
		if tried.Trial, stopped = c.tester.Shrink(ctx, tried.Trial); stopped != nil && !c.CI {
			c.hasGap = true
			return stopped
		}
	}
	if isNew {
		if err := c.addGroup(tried); err != nil {
			c.hasGap = true
			return fmt.Errorf("cannot save case %d: %w", tried.Index, err)
		}
	}
	if !c.hasGap {
		c.state.count(tried)
	}
	if tried.Class == Hang && c.tester.Target.Unkillable {
		if c.runaways++; c.runaways == maxRunaways {
			return errors.New("stopped early: too many solves hang, and each may keep a core busy")
		}
	}
	if isNew || time.Since(c.lastSaved) > checkpointInterval {
		return cmp.Or(c.saveState(), stopped)
	}
	return stopped
}

// addGroup begins the group of a case, and saves the case unless an earlier group shrank to the same.
func (c *campaign) addGroup(first *Case) error {
	g := Group{Kind: first.kind(), First: first.Index}
	if g.Class != Skipped {
		folder, texts, err := first.files()
		switch {
		case err != nil, c.state.hasFolder(folder):
		case c.Folder == "":
			c.saved[folder] = first
		default:
			err = c.Folder.saveCase(folder, first.record(c.state.Settings), texts)
			if err == nil && (g.Class.IsFinding() || g.Class == NoReference) {
				c.notify("case %d: %s (%s)", g.First, g.Title(), c.Folder.Join(folder))
			}
		}
		if err != nil {
			return err
		}
		g.Folder, g.Rows, g.Columns = folder, len(first.Model.Rows), len(first.Model.Columns)
	}
	c.state.Groups = append(c.state.Groups, g)
	return nil
}
