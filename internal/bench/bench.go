// Package bench times uso-exact and other solvers side by side, as whole
// processes, and reports how they compare.
package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model/modelfile"
)

// A Plan says what to measure.
type Plan struct {
	Program   string // the uso-exact executable
	Levels    []certify.Level
	Peers     []*Peer
	TimeLimit time.Duration     // of one run of Program
	Compact   bool              // Program writes compact certificates
	Reading   modelfile.Options // how the models are read
	Repeats   int               // how often a short run is timed

	// Earlier holds records of peers that stand in for new runs.
	Earlier []Record

	Warn func(string)
}

// Run measures the models one after the other, and hands save each record as it
// is made. A model that cannot be read is left out with a warning. If it was
// named, and not just found in a folder, that is an error too once the rest are done.
func (p *Plan) Run(ctx context.Context, files []File, save func(Record) error) error {
	scratch, err := os.MkdirTemp("", "uso-exact-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	var unread error
	for _, file := range files {
		s, err := machine.Await(ctx, func() (*subject, error) { return p.prepare(file, scratch) })
		if machine.Stopped(err) {
			return err
		}
		if err != nil {
			p.Warn(fmt.Sprintf("%s is left out: %v", file.Name, err))
			if file.Named {
				unread = errors.Join(unread, fmt.Errorf("%s could not be read", file.Name))
			}
			continue
		}
		if err := p.measure(ctx, s, save); err != nil {
			return err
		}
	}
	return unread
}

func (p *Plan) measure(ctx context.Context, s *subject, save func(Record) error) error {
	keep := func(r Record, err error) (Record, error) {
		if err != nil {
			return r, err
		}
		return r, save(r)
	}
	var ours Record
	for _, level := range p.Levels {
		solved, err := keep(p.time(ctx, s, p.solveJob(s, level)))
		if err != nil || solved.Outcome == Refused {
			return err // a peer that does not check convexity would only return nonsense
		}
		if solved.Outcome.Solved() {
			ours = solved
			if _, err := keep(p.time(ctx, s, p.verifyJob(s, level))); err != nil {
				return err
			}
		}
	}
	for _, j := range s.peerJobs {
		if _, err := keep(p.timePeer(ctx, s, j, ours)); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) timePeer(ctx context.Context, s *subject, j job, ours Record) (Record, error) {
	if r, ok := p.earlier(s, j); ok && r.contradiction(ours) == "" {
		return r, nil
	}
	r, err := p.time(ctx, s, j)
	if err == nil && j.fallback != nil && (r.Outcome == Failed || r.contradiction(ours) != "") {
		return p.time(ctx, s, *j.fallback)
	}
	return r, err
}

// earlier finds a record of the same job on the same model with the same limit.
func (p *Plan) earlier(s *subject, j job) (Record, bool) {
	i := slices.IndexFunc(p.Earlier, func(r Record) bool {
		return r.Digest == s.Digest && r.Name == report.SpreadsheetText(s.Name) && r.Runner == j.runner && r.Limit == j.limit.Seconds()
	})
	if i < 0 {
		return Record{}, false
	}
	r := p.Earlier[i]
	r.Model = s.Model
	return r, true
}

// A run of at least longRun is steady enough to be timed once.
const longRun = time.Second

// time runs a job, repeatedly while it is short, and returns the run of median length.
func (p *Plan) time(ctx context.Context, s *subject, j job) (Record, error) {
	var runs []Record
	for len(runs) < max(1, p.Repeats) {
		r, err := j.run(ctx, filepath.Join(s.scratch, "errors.txt"))
		if err != nil {
			return r, err
		}
		r.Model = s.Model
		if !r.Outcome.Solved() && r.Outcome != Accepted {
			return r, nil
		}
		if runs = append(runs, r); r.Seconds >= longRun.Seconds() {
			break
		}
	}
	slices.SortFunc(runs, fasterFirst)
	return runs[len(runs)/2], nil
}
