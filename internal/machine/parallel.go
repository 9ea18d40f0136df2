package machine

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// grain is the work, in rough nanoseconds, that makes a hand-over to another
// processor worth its cost.
const grain = 100_000

// InRanges calls do on consecutive ranges that cover [0, n), where one item
// takes about itemCost nanoseconds. It stops early, with the context's error,
// if the context ends.
func InRanges(ctx context.Context, n, itemCost int, do func(from, to int)) error {
	size := max(grain/max(itemCost, 1), 1)
	if n < 2*size {
		do(0, n)
		return ctx.Err()
	}
	var next atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			from := int(next.Add(int64(size))) - size
			if from >= n {
				return
			}
			do(from, min(from+size, n))
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n/size) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	return ctx.Err()
}

// InParallel is [InRanges] for work that is always finished.
func InParallel(n, itemCost int, do func(from, to int)) {
	_ = InRanges(context.Background(), n, itemCost, do) // this context never ends
}

// BothAtOnce runs first and second, side by side if each takes about cost
// nanoseconds and that pays, and returns the first one's error before the other's.
func BothAtOnce(cost int, first, second func() error) error {
	if cost < grain || runtime.GOMAXPROCS(0) == 1 {
		if err := first(); err != nil {
			return err
		}
		return second()
	}
	done := make(chan error, 1)
	go func() { done <- second() }()
	err := first()
	return cmp.Or(err, <-done)
}
