package certify

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"
	"time"
)

// Three goroutines each hold one task, and fail from the last to the first, whichever is the caller's.
func TestTheLeastFailureIsWaitedFor(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for range 10 {
		var started atomic.Int64
		err := runTasks(t.Context(), 3, parallelWork, func() func(int) error {
			return func(index int) error {
				started.Add(1)
				for patience := 0; started.Load() < 3 && patience < 100; patience++ {
					time.Sleep(time.Millisecond)
				}
				time.Sleep(time.Duration(2-index) * time.Millisecond)
				return fmt.Errorf("task %d", index)
			}
		})
		if err == nil || err.Error() != "task 0" {
			t.Fatalf("got %v", err)
		}
	}
}

func TestEveryTaskIsFinishedOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, count := range []int{0, 1, 4, 8, 1001} {
		runs := make([]atomic.Int64, count)
		err := runTasks(t.Context(), count, parallelWork, func() func(int) error {
			return func(index int) error {
				time.Sleep(time.Duration(index) * 2 * time.Millisecond / time.Duration(count*count))
				runs[index].Add(1)
				return nil
			}
		})
		for index := range runs {
			if err != nil || runs[index].Load() != 1 {
				t.Fatalf("task %d of %d ran %d times: %v", index, count, runs[index].Load(), err)
			}
		}
	}
}

func TestAnEndedContextRunsNoTask(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := runTasks(ctx, 1, 0, func() func(int) error { return func(int) error { return nil } })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
