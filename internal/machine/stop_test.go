package machine

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestAwaitAbandonsBlockedWorkAtTheTimeLimit(t *testing.T) {
	ctx, release := WithTime(t.Context(), time.Millisecond, 0)
	defer release()
	_, err := Await(ctx, func() (struct{}, error) { return <-t.Context().Done(), nil })
	if !Stopped(err) || !strings.Contains(err.Error(), "time limit of 1ms") {
		t.Errorf("got %v, want the time limit", err)
	}
}

func TestOvertimeWaitsForAResultButNotForEver(t *testing.T) {
	stopped, release := WithTime(t.Context(), time.Hour, time.Hour)
	defer release()
	<-stopped.Done()

	patient, release := Overtime(stopped, time.Hour)
	defer release()
	if got, err := Await(patient, func() (int, error) { return 7, nil }); got != 7 || err != nil {
		t.Errorf("got %d and %v, want the work's result", got, err)
	}
	impatient, release := Overtime(stopped, time.Millisecond)
	defer release()
	_, err := Await(impatient, func() (struct{}, error) { return <-t.Context().Done(), nil })
	if !Stopped(err) || !strings.Contains(err.Error(), "time limit") {
		t.Errorf("got %v, want the time limit", err)
	}
}

func TestWorkThatOverrunsAStopLeavesWhatItKept(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got, err := Supervise(ctx, func(keep func(*string)) (*string, error) {
		keep(new("infeasible"))
		cancel()
		<-t.Context().Done()
		return new("too late"), nil
	})
	if got == nil || *got != "infeasible" || !Stopped(err) || !HasAbandonedWork() {
		t.Errorf("got %v and %v", got, err)
	}
}

func TestARepeatedInterruptIsHeard(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Go cannot send Ctrl-C on Windows")
	}
	// The handler is installed in the background, and until then a signal would kill the test.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	self, err := os.FindProcess(os.Getpid())
	if err != nil {
		t.Fatal(err)
	}
	var heard atomic.Bool
	ctx := WithInterrupt(t.Context(), func() { heard.Store(true) })
	for ; !heard.Load(); time.Sleep(10 * time.Millisecond) {
		if err := self.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
	}
	if err := context.Cause(ctx); !Stopped(err) || err.Error() != "interrupted" {
		t.Errorf("got %v, want the interrupt", err)
	}
}
