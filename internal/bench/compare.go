package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	// shift is added to both times of a ratio, so that start-up noise does not decide it.
	shift = 0.01
	// The speed-up over CGAL counts the models on which CGAL needs more seconds than this.
	cgalThreshold = 0.1
	// A second ratio to Clp counts the models that it solves within this many seconds.
	clpQuick = 1.0
)

// Results are records arranged by model and runner, each in order of appearance.
type Results struct {
	models  []Model
	runners []string
	records map[string]map[string]Record // by model name, then by runner
}

// Arrange indexes records.
func Arrange(records []Record) *Results {
	r := &Results{records: map[string]map[string]Record{}}
	for _, record := range records {
		if r.records[record.Name] == nil {
			r.models, r.records[record.Name] = append(r.models, record.Model), map[string]Record{}
		}
		if !slices.Contains(r.runners, record.Runner) {
			r.runners = append(r.runners, record.Runner)
		}
		r.records[record.Name][record.Runner] = record
	}
	return r
}

func isSolve(runner string) bool { return strings.HasPrefix(runner, solvePrefix) }

func isPeer(runner string) bool { return !isSolve(runner) && !strings.HasPrefix(runner, verifyPrefix) }

func (r *Results) runnersThat(are func(string) bool) []string {
	return slices.DeleteFunc(slices.Clone(r.runners), func(runner string) bool { return !are(runner) })
}

// of returns a runner's records.
func (r *Results) of(runner string) []Record {
	var records []Record
	for _, m := range r.models {
		if record, ok := r.records[m.Name][runner]; ok {
			records = append(records, record)
		}
	}
	return records
}

// charged is the time that counts: the limit, unless the model was solved.
func (r Record) charged() float64 {
	if r.Outcome.Solved() {
		return r.Seconds
	}
	return r.Limit
}

// contradiction says how r's answer differs from another. It is empty if they agree or one is missing.
func (r Record) contradiction(other Record) string {
	switch {
	case !r.Outcome.Solved() || !other.Outcome.Solved():
		return ""
	case r.Outcome != other.Outcome:
		return fmt.Sprintf("says %s, but %s says %s", r.Outcome, other.Runner, other.Outcome)
	case r.Runner == clpName && nearlyEqual(r.Objective, other.Objective):
		return ""
	case r.Objective != other.Objective:
		return "has another objective than " + other.Runner
	}
	return ""
}

// conflict says how a record contradicts our first answer for its model, or is empty.
func (r *Results) conflict(record Record) string {
	for _, runner := range r.runnersThat(isSolve) {
		if ours := r.records[record.Name][runner]; ours.Outcome.Solved() {
			return record.contradiction(ours)
		}
	}
	return ""
}

// Consistent reports whether all exact answers agree and no certificate was rejected.
func (r *Results) Consistent() bool {
	isWrong := func(x Record) bool { return x.Outcome == Rejected || r.conflict(x) != "" }
	for _, runner := range r.runners {
		if runner != clpName && slices.ContainsFunc(r.of(runner), isWrong) {
			return false
		}
	}
	return true
}

// comparable returns the records that say something about a runner's speed. A
// peer is not blamed for a file that it cannot read, a crash or a different answer.
func (r *Results) comparable(runner string) []Record {
	return slices.DeleteFunc(r.of(runner), func(x Record) bool {
		excused := x.Outcome == Unreadable || x.Outcome == Failed || r.conflict(x) != ""
		return x.Outcome == Refused || isPeer(runner) && excused
	})
}

// A comparison is a geometric mean over some models.
type comparison struct {
	models int
	mean   float64
}

// A ratio compares our time with a peer's.
type ratio func(ours, theirs float64) float64

// compare takes the mean of a ratio where the peer needs more than least and at most most.
func (r *Results) compare(runner, peer string, least, most float64, of ratio) comparison {
	var c comparison
	for _, theirs := range r.comparable(peer) {
		ours, ok := r.records[theirs.Name][runner]
		if ok && theirs.charged() > least && theirs.charged() <= most {
			c.models++
			c.mean += math.Log(of(ours.charged(), theirs.charged()))
		}
	}
	c.mean = math.Exp(c.mean / float64(max(1, c.models)))
	return c
}

func shifted(ours, theirs float64) float64 { return (ours + shift) / (theirs + shift) }

// shiftedRatio is our time over the peer's, on all models.
func (r *Results) shiftedRatio(runner, peer string) comparison {
	return r.compare(runner, peer, -1, math.Inf(1), shifted)
}

// quickRatio is the same on the models that the peer solves quickly.
func (r *Results) quickRatio(runner, peer string) comparison {
	return r.compare(runner, peer, -1, clpQuick, shifted)
}

// speedUp is the peer's time over ours, on the models that take the peer a while.
func (r *Results) speedUp(runner, peer string) comparison {
	inverse := func(ours, theirs float64) float64 { return theirs / ours }
	return r.compare(runner, peer, cgalThreshold, math.Inf(1), inverse)
}
