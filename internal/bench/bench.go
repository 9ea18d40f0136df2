package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model/modelfile"
)

// A run of at least longRun is steady enough to be timed once.
const longRun = time.Second

// A Plan says what to measure.
type Plan struct {
	Levels  []certify.Level
	Peers   []string          // some of [PeerNames]; nil is QSopt_ex, if it is installed
	Compact bool              // solve writes compact certificates
	Reading modelfile.Options // how the models are read
	Repeats int               // how often a short run is timed

	TimeLimit, CGALTimeLimit time.Duration // of one run
	CGALMaxSize              int           // the most rows, and the most columns, that CGAL is given

	Out   string // the folder for the results
	Reuse string // an earlier results.tsv, whose records of peers stand in for new runs; may be empty

	Warn, Notify func(string)
	Measured     func(Record) // hears of each record as it is made
}

// A session is one call of [Run].
type session struct {
	Plan
	self, cgal string // the programs of uso-exact and, if it is wanted, of CGAL's driver
	peers      []lpPeer
	earlier    []Record
	scratch    string // the folder in which the solvers run
	records    []Record
}

// Run measures the given model files and those in the given folders, one after
// the other, and writes the results to the plan's folder. If it has measured
// anything, it returns that even beside an error.
//
// A model that cannot be read is left out with a warning. If it was named, and
// not just found in a folder, that is an error too once the rest are done.
func Run(ctx context.Context, paths []string, plan Plan) (*Results, error) {
	models, err := findModels(paths)
	if err != nil {
		return nil, err
	}
	s := &session{Plan: plan}
	if plan.Reuse != "" {
		if s.earlier, err = readRecords(plan.Reuse); err != nil {
			return nil, err
		}
	}
	if err := s.findPrograms(ctx); err != nil {
		return nil, err
	}
	if err := s.checkFolder(); err != nil {
		return nil, err
	}
	if s.scratch, err = os.MkdirTemp("", "uso-exact-bench-"); err != nil {
		return nil, err
	}
	defer os.RemoveAll(s.scratch)
	err = s.measureAll(ctx, models)
	if len(s.records) == 0 {
		return nil, cmp.Or(err, errors.New("no model could be read"))
	}
	results := arrange(s.records)
	return results, cmp.Or(s.writeReports(results), err)
}

func (s *session) measureAll(ctx context.Context, models []modelFile) (unread error) {
	for _, file := range models {
		m, err := machine.Await(ctx, func() (*subject, error) { return s.prepare(file) })
		if machine.Stopped(err) {
			return err
		}
		if err != nil {
			s.Warn(fmt.Sprintf("%s is left out: %v", file.name, err))
			if file.named {
				unread = errors.Join(unread, fmt.Errorf("%s could not be read", file.name))
			}
		} else if err := s.measure(ctx, m); err != nil {
			return err
		}
	}
	return unread
}

func (s *session) measure(ctx context.Context, m *subject) error {
	var ours Record
	for _, level := range slices.Compact(slices.Sorted(slices.Values(s.Levels))) {
		solved, err := s.keep(s.time(ctx, m, s.solveJob(level)))
		if err != nil || solved.Outcome == Refused {
			return err // a peer that does not check convexity would only return nonsense
		}
		if solved.Outcome.Solved() {
			ours = solved
			if _, err := s.keep(s.time(ctx, m, s.verifyJob(level))); err != nil {
				return err
			}
		}
	}
	for _, j := range m.peerJobs {
		if _, err := s.keep(s.timePeer(ctx, m, j, ours)); err != nil {
			return err
		}
	}
	return nil
}

// timePeer prefers an earlier record of the same job on the same model with the same limit.
func (s *session) timePeer(ctx context.Context, m *subject, j job, ours Record) (Record, error) {
	for _, r := range s.earlier {
		isSame := r.Digest == m.Digest && r.Name == cell(m.Name) && r.Runner == j.runner && r.Limit == j.limit.Seconds()
		if isSame && r.contradiction(ours) == "" {
			r.Model = m.Model
			return r, nil
		}
	}
	r, err := s.time(ctx, m, j)
	if err == nil && j.secondTry != nil && (r.Outcome == Failed || r.contradiction(ours) != "") {
		j.command = j.secondTry
		return s.time(ctx, m, j)
	}
	return r, err
}

// time runs a job, repeatedly while it is short, and returns the run of median length.
func (s *session) time(ctx context.Context, m *subject, j job) (Record, error) {
	var runs []Record
	for len(runs) < max(1, s.Repeats) {
		r, err := j.run(ctx, s.scratch)
		if r.Model = m.Model; err != nil || !r.Outcome.finished() {
			return r, err
		}
		if runs = append(runs, r); r.Seconds >= longRun.Seconds() {
			break
		}
	}
	return median(runs), nil
}
