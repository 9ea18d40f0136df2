package certify

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// parallelWork is the number of word operations that repays starting goroutines.
const parallelWork = 20_000

// runTasks runs a task for 0, ..., count-1 on all processors, with the outcome that
// running them in order would have: the error of the least index that has one.
// Each goroutine gets its own task from newTask, which can thus
// keep working memory. work estimates the word operations of all the tasks.
func runTasks(ctx context.Context, count, work int, newTask func() func(index int) error) error {
	workers := 1
	if work >= parallelWork {
		workers = runtime.GOMAXPROCS(0)
	}
	q := &queue{count: int64(count), batch: int64(max(count/(64*workers), 1))}
	var helpers sync.WaitGroup
	for range workers - 1 {
		helpers.Go(func() { q.serve(ctx, newTask()) })
	}
	q.serve(ctx, newTask())
	helpers.Wait()
	return q.err
}

// interrupted returns the cause of the context's end, or nil while it lasts.
func interrupted(ctx context.Context) error {
	if ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}

// A queue hands out the indices in order, a batch at a time.
type queue struct {
	count, batch int64
	next         atomic.Int64

	mutex  sync.Mutex
	failed int64 // the least index with an error
	err    error
}

func (q *queue) serve(ctx context.Context, task func(index int) error) {
	for {
		end := q.next.Add(q.batch)
		for index := end - q.batch; index < min(end, q.count); index++ {
			err := interrupted(ctx)
			if err == nil {
				err = task(int(index))
			}
			if err != nil {
				q.fail(index, err)
				return
			}
		}
		if end >= q.count {
			return
		}
	}
}

// fail hands out no further batch. All earlier ones are taken, and will be finished.
func (q *queue) fail(index int64, err error) {
	q.next.Store(q.count)
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.err == nil || index < q.failed {
		q.failed, q.err = index, err
	}
}
