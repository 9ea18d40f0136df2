package strategy

import (
	"math"
	"sort"
	"sync"
	"sync/atomic"
)

// The work of the interior point is easy to foresee once its factor is planned. That
// of pivoting is not, but its count of violations tells much: on the benchmark models
// it falls steadily where pivoting wins, and stays level or rises where it loses. So
// the count is extrapolated. If it will not reach zero in time, pivoting pauses and
// leaves its core to the interior point. It goes on if the crossover takes long, since
// that needs only one core.

const (
	// All three are multiples of the work that the interior point foresees. Pivoting is first
	// judged after trialShare. It pauses if it would need more than hopelessShare to remove
	// the violations that are left, and the pause lasts at most longestPause.
	trialShare, hopelessShare, longestPause = 0.25, 1, 3

	// Most crossovers take less than crossoverShare of the work of the path, and the pause lasts that much longer.
	crossoverShare = 0.25

	never = math.MaxInt64
)

// A sample is the number of violations after so much work.
type sample struct{ work, violated int64 }

// A forecast decides when pivoting pauses. That depends on the counts of work
// alone, and not on the order in which the two runners' reports arrive.
type forecast struct {
	mutex    sync.Mutex
	samples  []sample
	judged   int   // how many of the samples
	madeAt   int64 // the rival's work when it foresaw the rest
	expected int64 // 0 until then

	pauseFrom, pauseEnd atomic.Int64 // in the favourite's work, and in the rival's; never until known
}

func newForecast() *forecast {
	f := new(forecast)
	f.pauseFrom.Store(never)
	f.pauseEnd.Store(never)
	return f
}

func (f *forecast) addSample(s sample) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.samples = append(f.samples, s)
	f.judge()
}

// expect takes the work that the rival foresees, and its work so far. It ignores
// all calls but the first, and reports false for them.
func (f *forecast) expect(at, work int64) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.expected > 0 {
		return false
	}
	f.madeAt, f.expected = at, work
	f.judge()
	return true
}

// arrive takes the rival's work at the end of its path.
func (f *forecast) arrive(work int64) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.pauseEnd.Store(min(f.pauseEnd.Load(), work+int64(crossoverShare*float64(work))))
}

// judge starts the pause at the first sample that looks hopeless. The violations
// are taken to go on falling as they did over the second half of the work so far.
func (f *forecast) judge() {
	for ; f.expected > 0 && f.judged < len(f.samples) && f.pauseFrom.Load() == never; f.judged++ {
		now := f.samples[f.judged]
		if now.work <= f.madeAt || float64(now.work) < trialShare*float64(f.expected) {
			continue
		}
		halfway := sort.Search(f.judged, func(k int) bool { return 2*f.samples[k].work > now.work })
		then := f.samples[max(halfway-1, 0)]
		rate := float64(then.violated-now.violated) / float64(now.work-then.work) // NaN for the first sample
		if float64(now.violated) > rate*hopelessShare*float64(f.expected) {
			f.pauseEnd.Store(min(f.pauseEnd.Load(), now.work+longestPause*f.expected))
			f.pauseFrom.Store(now.work)
		}
	}
}

// pause returns how long pivoting has paused, given the work of both runners so far.
func (f *forecast) pause(favourite, rival int64) int64 {
	from := f.pauseFrom.Load()
	if favourite <= from {
		return 0
	}
	return max(min(rival, f.pauseEnd.Load())-from, 0)
}
