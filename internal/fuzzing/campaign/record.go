package campaign

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// recordAll records the jobs in order. If it is stopped, it returns the one that it had reached.
func (c *Campaign) recordAll(ctx context.Context, state *State, jobs <-chan *job) (unrecorded *job, err error) {
	bench := NewBench(c.Target, c.Rules)
	defer bench.Close()
	saved, runaways := time.Now(), 0
	for j := range jobs {
		select {
		case <-j.done:
		case <-ctx.Done():
			return j, context.Cause(ctx)
		}
		isNew := state.isNew(j)
		if isNew && j.result.Class.IsFinding() {
			shrunk, err := bench.Shrink(ctx, j.result)
			if err != nil {
				return j, err
			}
			j.result = shrunk
		}
		if err := c.record(state, j); err != nil {
			return nil, err
		}
		if isNew || time.Since(saved) > checkpointInterval {
			if err := c.Store.SaveState(state); err != nil {
				return nil, err
			}
			saved = time.Now()
		}
		if j.result.Class == Hang && c.Target.Unkillable {
			runaways++
		}
		if runaways == maxRunaways {
			return nil, errors.New("stopped early: too many solves hang, and each may keep a core busy")
		}
	}
	return nil, nil
}

// rescue records, without shrinking, the jobs that were tried when the campaign
// was stopped. Past the first that was not, it keeps only new findings, since
// the counts must cover a prefix of the cases.
func (c *Campaign) rescue(state *State, first *job, rest <-chan *job) (err error) {
	inOrder := true
	for j := first; j != nil && err == nil; j = <-rest {
		switch {
		case j.result == nil:
			inOrder = false
		case inOrder:
			err = c.record(state, j)
		case j.result.Class.IsFinding() && state.isNew(j):
			err = c.addGroup(state, j)
		}
	}
	return err
}

// isNew reports whether the job's outcome begins a group.
func (s *State) isNew(j *job) bool {
	return j.result.Class != Agreed && s.group(kindOf(j.result.Symptom, j.family)) == nil
}

// record changes the state only once nothing can fail.
func (c *Campaign) record(state *State, j *job) error {
	if state.isNew(j) {
		if err := c.addGroup(state, j); err != nil {
			return err
		}
	}
	if g := state.group(kindOf(j.result.Symptom, j.family)); g != nil {
		g.Cases++
	}
	state.tally(j.family, j.result.Class, 1)
	state.Done++
	return nil
}

func (c *Campaign) addGroup(state *State, j *job) error {
	g := Group{Kind: kindOf(j.result.Symptom, j.family), First: j.index}
	if g.Class != Skipped {
		saved, err := gather(j.result)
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
	return nil
}
