package certify

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// parallelWork is the number of word operations that repays starting goroutines.
const parallelWork = 20_000

// forEach runs a task for 0, ..., count-1 and returns the error of the least
// index that has one, however many threads there are. Each goroutine gets its
// own task from newTask. work estimates the word operations of all the tasks.
func forEach(ctx context.Context, count, work int, newTask func() func(int) error) error {
	workers := 1
	if work >= parallelWork {
		workers = runtime.GOMAXPROCS(0)
	}
	batch := max(count/(64*workers), 1)
	var shared struct {
		sync.Mutex
		sync.WaitGroup
		next   atomic.Int64
		failed int
		err    error
	}
	run := func() {
		task := newTask()
		for {
			from := shared.next.Add(int64(batch)) - int64(batch)
			if from >= int64(count) {
				return
			}
			for k := int(from); k < min(int(from)+batch, count); k++ {
				err := interrupted(ctx)
				if err == nil {
					err = task(k)
				}
				if err != nil {
					shared.next.Store(int64(count)) // all earlier batches are already taken
					shared.Lock()
					if shared.err == nil || k < shared.failed {
						shared.failed, shared.err = k, err
					}
					shared.Unlock()
					return
				}
			}
		}
	}
	for range workers - 1 {
		shared.Go(run)
	}
	run()
	shared.Wait()
	return shared.err
}

func interrupted(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}
