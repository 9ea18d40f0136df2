package bench

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
)

const (
	// shift is added to both times of a ratio, so that start-up noise does not decide it.
	shift = 0.01
	// The speed-up over CGAL counts the models on which CGAL needs more seconds
	// than this. On the others, both times are those of starting a process.
	cgalThreshold = 0.1
	// A second ratio to a floating-point peer counts the everyday models: those that it solves within this many seconds.
	quick = 1.0
	// floatTolerance is the relative difference up to which such a peer's objective counts as ours.
	floatTolerance = 1e-5
)

// Results are records arranged by model and runner, each in order of appearance.
type Results struct {
	models        []Model
	runners       []string
	solves, peers []string                     // two kinds of runners; the third is verify
	records       map[string]map[string]Record // by model name, then by runner
	ours          map[string]Record            // by model name: our first answer, if there is one
}

func arrange(records []Record) *Results {
	r := &Results{records: map[string]map[string]Record{}, ours: map[string]Record{}}
	for _, x := range records {
		if r.records[x.Name] == nil {
			r.models, r.records[x.Name] = append(r.models, x.Model), map[string]Record{}
		}
		r.records[x.Name][x.Runner] = x
		isSolve := strings.HasPrefix(x.Runner, solvePrefix)
		if isSolve && x.Outcome.Solved() && r.ours[x.Name].Runner == "" {
			r.ours[x.Name] = x
		}
		if slices.Contains(r.runners, x.Runner) {
			continue
		}
		if r.runners = append(r.runners, x.Runner); isSolve {
			r.solves = append(r.solves, x.Runner)
		} else if isPeer(x.Runner) {
			r.peers = append(r.peers, x.Runner)
		}
	}
	return r
}

func isPeer(runner string) bool {
	return !strings.HasPrefix(runner, solvePrefix) && !strings.HasPrefix(runner, verifyPrefix)
}

// of returns a runner's records.
func (r *Results) of(runner string) (records []Record) {
	for _, m := range r.models {
		if x, ok := r.records[m.Name][runner]; ok {
			records = append(records, x)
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
	case r.Objective == other.Objective, isFloat(r.Runner) && nearlyEqual(r.Objective, other.Objective):
		return ""
	}
	return "has another objective than " + other.Runner
}

func nearlyEqual(a, b string) bool {
	x, isNumber := new(big.Rat).SetString(a)
	y, alsoNumber := new(big.Rat).SetString(b)
	if !isNumber || !alsoNumber {
		return false
	}
	u, _ := x.Float64()
	v, _ := y.Float64()
	return math.Abs(u-v) <= floatTolerance*(1+math.Abs(v))
}

// conflict says how a record contradicts our first answer for its model, or is empty.
func (r *Results) conflict(x Record) string { return x.contradiction(r.ours[x.Name]) }

// Consistent reports whether all exact answers agree and no certificate was rejected.
func (r *Results) Consistent() bool {
	isWrong := func(x Record) bool { return x.Outcome == Rejected || r.conflict(x) != "" && !isFloat(x.Runner) }
	return !slices.ContainsFunc(r.runners, func(runner string) bool { return slices.ContainsFunc(r.of(runner), isWrong) })
}

// comparable returns the records that say something about a runner's speed. A
// peer is not blamed for a file that it cannot read, a crash or a different answer.
func (r *Results) comparable(runner string) []Record {
	return slices.DeleteFunc(r.of(runner), func(x Record) bool {
		excused := x.Outcome == Unreadable || x.Outcome == Failed || r.conflict(x) != ""
		return x.Outcome == Refused || isPeer(runner) && excused
	})
}

// A comparison is the geometric mean of a ratio of times.
type comparison struct {
	label  string
	models int
	mean   float64
}

// compare returns the comparisons of one of our solves with a peer.
func (r *Results) compare(solve, peer string) (comparisons []comparison) {
	// The mean is over the models on which the peer needs more than least seconds, and at most most.
	add := func(label string, least, most float64, ratio func(ours, theirs float64) float64) {
		models, logs := 0, 0.0
		for _, theirs := range r.comparable(peer) {
			if ours, ok := r.records[theirs.Name][solve]; ok && theirs.charged() > least && theirs.charged() <= most {
				models++
				logs += math.Log(ratio(ours.charged(), theirs.charged()))
			}
		}
		if models > 0 {
			comparisons = append(comparisons, comparison{label, models, math.Exp(logs / float64(models))})
		}
	}
	if peer == cgalName {
		speedUp := func(ours, theirs float64) float64 { return theirs / ours }
		add(fmt.Sprintf("%s / %s, where %[1]s needs over %[3]g s", peer, solve, cgalThreshold), cgalThreshold, math.Inf(1), speedUp)
		return comparisons
	}
	add(fmt.Sprintf("(%s + %g s) / (%s + %[2]g s)", solve, shift, peer), math.Inf(-1), math.Inf(1), shifted)
	if isFloat(peer) {
		add(fmt.Sprintf("the same, where %s needs at most %g s", peer, quick), math.Inf(-1), quick, shifted)
	}
	return comparisons
}

func shifted(time, other float64) float64 { return (time + shift) / (other + shift) }
