package campaign

// Saved results may be added to only if they are this solver's. Two tests
// decide that. Its files must be the same (fingerprint.go). And since a solver
// is more than the files that we can see, such as its libraries and its
// environment, it is given some of the finished cases again and must fare as
// it did. If either test fails, the campaign starts afresh.

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	fewProbes  = 16
	manyProbes = 1000 // when no new case is left to test the solver
	probeTime  = 10 * time.Second
)

// Begin returns the state from which to run the campaign in folder: the saved
// one if that can be continued, and else fresh, after the saved one has been
// moved aside. It tells the user which through notify. If it is stopped while it
// decides, it returns the saved state beside the error.
func (c *Campaign) Begin(ctx context.Context, folder Folder, fresh *State, notify func(string)) (*State, error) {
	fresh.Solver = fingerprint(c.Target)
	if c.CI {
		if _, err := folder.Load(); errors.Is(err, fs.ErrNotExist) {
			return fresh, folder.checkOwnership()
		} else if err != nil {
			return nil, err
		}
		return fresh, folder.moveAside()
	}
	state, err := folder.Resume(fresh)
	if err != nil || state == fresh {
		return state, err
	}
	change, err := c.change(ctx, state, fresh.Solver)
	if err != nil {
		return state, err
	}
	if change != "" {
		notify(fmt.Sprintf("the solver has changed: %s; starting afresh, with the old results in %s",
			change, folder.Join(previousFolder)))
		return fresh, folder.moveAside()
	}
	if state.Done > 0 {
		notify(fmt.Sprintf("resuming after %d of %d cases", state.Done, state.Size()))
	}
	state.Format, state.Solver = stateFormat, fresh.Solver
	return state, nil
}

// change says how the solver differs from the one that state records, or returns "".
func (c *Campaign) change(ctx context.Context, state *State, now Fingerprint) (string, error) {
	if file := state.Solver.difference(now); file != "" {
		return file + " is another file", nil
	}
	outcomes, err := c.probe(ctx, state.probes())
	if err != nil {
		return "", err
	}
	left := map[Kind]uint64{}
	for family, tally := range state.Tallies {
		for class, cases := range tally {
			left[coarseKind(class, family)] += cases
		}
	}
	for _, j := range outcomes {
		kind := coarseKind(j.result.Class, j.family)
		if left[kind] == 0 || !state.allows(j.index, kind.Class) {
			return fmt.Sprintf("case %d now ends as %q", j.index, j.result.Class), nil
		}
		left[kind]--
	}
	return "", nil
}

// coarseKind leaves out what may differ between versions of our own rules.
func coarseKind(class Class, family string) Kind {
	if class == Tolerated {
		class = Agreed
	}
	return Kind{Symptom{Class: class}, family}
}

// allows reports whether a finished case can have had this coarse class. The
// state keeps no list of outcomes, but it knows where each kind began.
func (s *State) allows(index uint64, class Class) bool {
	allowed := class == Agreed
	for _, g := range s.Groups {
		same := coarseKind(g.Class, "").Class == class
		if g.First == index {
			return same
		}
		allowed = allowed || same && g.First < index
	}
	return allowed
}

// probes lists finished cases to try again: some from all over the campaign,
// and the first of each kind, except hangs, which would each cost a wait.
func (s *State) probes() []uint64 {
	var indexes []uint64
	for _, g := range s.Groups {
		if g.Cases > 0 && g.Class != Hang && g.Class != Skipped && g.Class != NoReference {
			indexes = append(indexes, g.First)
		}
	}
	count := min(fewProbes, (s.Done+1)/2)
	if s.Done == s.Size() {
		count = min(manyProbes, s.Done)
	}
	for k := range count {
		if index := s.index(k * (s.Done / count)); !slices.Contains(indexes, index) {
			indexes = append(indexes, index)
		}
	}
	return indexes
}

// probe tries the cases on all cores, and returns those begun within probeTime, in order.
func (c *Campaign) probe(ctx context.Context, indexes []uint64) ([]*job, error) {
	var jobs []*job
	var lock sync.Mutex
	start := time.Now()
	next := func() *job {
		lock.Lock()
		defer lock.Unlock()
		if len(jobs) == len(indexes) || len(jobs) > 0 && time.Since(start) > probeTime {
			return nil
		}
		jobs = append(jobs, &job{index: indexes[len(jobs)]})
		return jobs[len(jobs)-1]
	}
	group, ctx := errgroup.WithContext(ctx)
	for range min(c.Jobs, len(indexes)) {
		group.Go(func() error {
			bench := NewBench(c.Target, c.Rules)
			defer bench.Close()
			for j := next(); j != nil; j = next() {
				if err := c.try(ctx, bench, j); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	return jobs, err
}
