package campaign

// Saved results may be added to only if they are this solver's. Two tests
// decide that. Its files must be the same (fingerprint.go). And since a solver
// is more than the files that we can see, such as its libraries and its
// environment, it is given some of the finished cases again and must fare as
// it did. If either test fails, the campaign starts afresh.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"
)

// A probe is a finished case that is tried again.
const (
	fewProbes  = 16               // when new cases will test the solver anyway
	manyProbes = 1000             // when none is left to do so
	probeTime  = 10 * time.Second // after which no more are begun, so that resuming stays quick
)

// begin sets the state to run from: the saved one if that can be continued, and
// else a fresh one, after the saved one has been moved aside. If it is stopped
// while it decides, it leaves the saved state beside the error.
func (c *campaign) begin(ctx context.Context) error {
	settings, err := settingsOf(c.generator, c.tester)
	if err != nil {
		return err
	}
	fresh := newState(settings, cmp.Or(c.Shard, wholeCampaign), c.Count)
	if c.state = fresh; c.Folder == "" {
		return nil
	}
	fresh.Solver = fingerprint(c.tester.Target)
	if c.CI {
		if _, err := c.Folder.load(); errors.Is(err, fs.ErrNotExist) {
			return c.Folder.checkOwnership()
		}
		return c.Folder.moveAside()
	}
	if c.state, err = c.Folder.resume(fresh); err != nil || c.state == fresh {
		return err
	}
	change, err := c.change(ctx, fresh.Solver)
	if err != nil {
		return err
	}
	if change != "" {
		c.notify("the solver has changed: %s; starting afresh, with the old results in %s", change, c.Folder.Join(previousFolder))
		c.state = fresh
		return c.Folder.moveAside()
	}
	if c.state.Done > 0 {
		c.notify("resuming after %d of %d cases", c.state.Done, c.state.Size())
	}
	c.state.Format, c.state.Solver = stateFormat, fresh.Solver
	return nil
}

// change says how the solver differs from the one that the state records, or returns "".
func (c *campaign) change(ctx context.Context, now Fingerprint) (string, error) {
	if file := c.state.Solver.difference(now); file != "" {
		return file + " is another file", nil
	}
	left := map[Kind]uint64{}
	for family, tally := range c.state.Tallies {
		for class, cases := range tally {
			left[coarseKind(class, family)] += cases
		}
	}
	start, change := time.Now(), ""
	probes := func(yield func(uint64) bool) {
		for _, index := range c.state.probes() {
			if !yield(index) || time.Since(start) > probeTime {
				return
			}
		}
	}
	err := c.tryInOrder(ctx, probes, func(_ context.Context, probe *Case) error {
		if probe.Trial == nil || change != "" {
			return nil
		}
		kind := coarseKind(probe.Class, probe.Family)
		if left[kind] == 0 || !c.state.allows(probe.Index, kind.Class) {
			change = fmt.Sprintf("case %d now ends as %q", probe.Index, probe.Class)
		}
		left[kind]--
		return nil
	})
	return change, err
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
