package fallback

import (
	"context"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestReasonsAreListedOnceAndInOrder(t *testing.T) {
	ctx, list := Record(t.Context())
	Note(ctx, FreshPrime, CubeSearch)
	Note(ctx, FreshPrime)
	if diff := cmp.Diff([]Reason{CubeSearch, FreshPrime}, list.Reasons()); diff != "" {
		t.Error(diff)
	}
}

func TestStoppedAndInnerWorkLeaveNoReason(t *testing.T) {
	ctx, list := Record(t.Context())
	inner, _ := Record(ctx)
	Note(inner, FreshPrime)
	stopped, stop := context.WithCancel(ctx)
	stop()
	Note(stopped, CubeSearch)
	if reasons := list.Reasons(); len(reasons) > 0 {
		t.Error(reasons)
	}
}
