package machine

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Waking a processor takes longer than most loops of an iterative method. So a
// helper that has finished its share of one loop lingers a moment for the next.
// Whoever has a loop to run works on it too, and so never waits for a helper to arrive.

const (
	// grain is the work, in rough nanoseconds, that makes a hand-over to a helper worth its cost.
	grain = 15_000

	// wakingCost is the same for a goroutine that must be woken.
	wakingCost = 100_000

	// patience is how long a helper lingers, and how long a loop's owner spins before it sleeps.
	patience = 300 * time.Microsecond

	mostHelpers = 64
)

var (
	helpers, lingering atomic.Int32
	offers             = make(chan *loop, mostHelpers) // holds a loop only for a helper that lingers
)

// A loop is some independent tasks. Its owner takes them from the front and the
// helpers from the back, so that in a repeated loop each meets the data that it has cached.
type loop struct {
	do          func(task int)
	count       int64
	taken, back atomic.Int64
	unfinished  atomic.Int64
	finished    sync.WaitGroup
}

// Each calls do for 0, …, count-1, on as many processors as are free, and returns when all calls have.
func Each(count int, do func(task int)) {
	if count == 1 {
		do(0)
		return
	}
	l := &loop{do: do, count: int64(count)}
	l.back.Store(l.count)
	l.unfinished.Store(l.count)
	l.finished.Add(count)
	most := min(runtime.GOMAXPROCS(0)-1, mostHelpers)
	wanted := min(most, count-1)
	for task := 0; l.taken.Add(1) <= l.count; task++ {
		for wanted > 0 && recruit(l, int32(most)) {
			wanted--
		}
		l.run(task)
	}
	if !SpinUntil(func() bool { return l.unfinished.Load() == 0 }) {
		l.finished.Wait()
	}
}

func (l *loop) run(task int) {
	l.do(task)
	l.unfinished.Add(-1)
	l.finished.Done()
}

// recruit gives the loop one more helper, and reports false if all are busy.
func recruit(l *loop, most int32) bool {
	if helpers.Load() <= most && takeLingerer() {
		offers <- l
		return true
	}
	count := helpers.Load()
	if count >= most || !helpers.CompareAndSwap(count, count+1) {
		return false
	}
	go help(l)
	return true
}

func takeLingerer() bool {
	for count := lingering.Load(); count > 0; count = lingering.Load() {
		if lingering.CompareAndSwap(count, count-1) {
			return true
		}
	}
	return false
}

func help(l *loop) {
	defer helpers.Add(-1)
	isOffered := func() bool {
		select {
		case l = <-offers:
			return true
		default:
			return false
		}
	}
	for {
		for l.taken.Add(1) <= l.count {
			l.run(int(l.back.Add(-1)))
		}
		lingering.Add(1)
		for !SpinUntil(isOffered) {
			if takeLingerer() { // or else an offer is on its way
				return
			}
		}
	}
}

// Occupy takes one processor from the helpers, for a second goroutine that has
// work of its own. A helper would only take turns with it.
func Occupy() { helpers.Add(1) }

// Vacate undoes [Occupy].
func Vacate() { helpers.Add(-1) }

// SpinUntil waits for a condition without sleeping, and reports false if that takes long.
// It lets other goroutines run meanwhile.
func SpinUntil(condition func() bool) bool {
	const looksPerTurn = 2000 // a few microseconds
	var began time.Time
	for looks := 1; !condition(); looks++ {
		if looks%looksPerTurn != 0 {
			continue
		}
		if began.IsZero() {
			began = time.Now()
		} else if time.Since(began) > patience {
			return false
		}
		runtime.Gosched()
	}
	return true
}

// InRanges calls do on consecutive ranges that cover [0, n), where one item
// takes about itemCost nanoseconds. It stops early, with the context's error,
// if the context ends.
func InRanges(ctx context.Context, n, itemCost int, do func(from, to int)) error {
	size := max(grain/max(itemCost, 1), 1)
	if n < 2*size {
		do(0, n)
		return ctx.Err()
	}
	Each((n+size-1)/size, func(task int) {
		if ctx.Err() == nil {
			do(task*size, min((task+1)*size, n))
		}
	})
	return ctx.Err()
}

// InParallel is [InRanges] for work that is always finished.
func InParallel(n, itemCost int, do func(from, to int)) {
	_ = InRanges(context.Background(), n, itemCost, do) // this context never ends
}

// BothAtOnce runs first and second, side by side if each takes about cost
// nanoseconds and that pays, and returns the first one's error before the other's.
func BothAtOnce(cost int, first, second func() error) error {
	if cost < wakingCost || runtime.GOMAXPROCS(0) == 1 {
		if err := first(); err != nil {
			return err
		}
		return second()
	}
	done := make(chan error, 1)
	Occupy()
	release := sync.OnceFunc(Vacate)
	go func() {
		defer release()
		done <- second()
	}()
	err := first()
	release()
	return cmp.Or(err, <-done)
}
