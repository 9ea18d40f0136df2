package machine

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"
)

func TestParseBytes(t *testing.T) {
	for text, want := range map[string]Bytes{"0": 0, "512MiB": 512 << 20, "1.5g": 3 << 29, "4 GB": 4 << 30, "2k": 2048, "1T": 1 << 40} {
		if got, err := ParseBytes(text); err != nil || got != want {
			t.Errorf("ParseBytes(%q) = %d, %v, want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "4096", "G", "-1G", "1GG", "1e30T", "NaNG", "4 apples"} {
		if got, err := ParseBytes(text); err == nil {
			t.Errorf("ParseBytes(%q) = %d, want an error", text, got)
		}
	}
	for size, want := range map[Bytes]string{100: "100B", 1000 << 20: "1000MiB", 3 << 29: "1.5GiB"} {
		if got := size.String(); got != want {
			t.Errorf("%d prints as %s, want %s", size, got, want)
		}
	}
}

func TestMemoryLimitCountsWhatIsKeptButNotGarbage(t *testing.T) {
	ctx, release := Watch(t.Context(), 128<<20)
	defer release()
	var kept [][]byte
	for range 1000 {
		kept = [][]byte{make([]byte, 1<<20)}
	}
	if ctx.Err() != nil {
		t.Fatalf("garbage stopped the work: %v", context.Cause(ctx))
	}
	for range 160 {
		kept = append(kept, make([]byte, 1<<20))
	}
	<-ctx.Done()
	runtime.KeepAlive(kept)
	if err := context.Cause(ctx); !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "memory limit of 128MiB") {
		t.Errorf("got %v, want the memory limit", err)
	}
}

func TestARefusedReservationStopsTheWork(t *testing.T) {
	ctx, release := WithLimit(t.Context(), 1<<30)
	defer release()
	if err := Reserve(ctx, 1<<24); err != nil || !Fits(ctx, 1<<24) {
		t.Fatalf("16 MiB do not fit in 1 GiB: %v", err)
	}
	if Fits(ctx, 1<<30) || ctx.Err() != nil {
		t.Error("a factor may take all memory, or asking stopped the work")
	}
	err := Reserve(ctx, 1<<30)
	if !errors.Is(err, context.Canceled) || !errors.Is(context.Cause(ctx), err) || !strings.Contains(err.Error(), "limit of 1GiB") {
		t.Errorf("got %v and the cause %v, want the memory limit", err, context.Cause(ctx))
	}
}

func TestTheMachineIsTheDefaultLimit(t *testing.T) {
	const petabyte = 1 << 50
	if err := Reserve(t.Context(), petabyte); !errors.Is(err, context.Canceled) || Fits(t.Context(), petabyte) {
		t.Errorf("a petabyte was granted: %v", err)
	}
	ctx, release := WithLimit(t.Context(), petabyte)
	defer release()
	if Limit(ctx) != Limit(t.Context()) {
		t.Errorf("the limit %v passes the machine's %v", Limit(ctx), Limit(t.Context()))
	}
}
