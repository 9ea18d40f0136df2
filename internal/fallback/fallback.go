// Package fallback keeps the list of what a solve tried in vain.
//
// A slow route that silently stands in for a quick one gives the right answer,
// so no test of answers notices when the quick one breaks. Whoever gives up a
// route therefore calls [Note] with a [Reason]. The list reaches the user as
// Result.Fallbacks, and the corpus test fails on a reason that it does not
// expect.
//
// A choice made beforehand is no fallback, and nor is a loop that is meant to
// take several rounds.
package fallback

import (
	"context"
	"slices"
	"sync"
)

// A Reason names a route that was given up, and why. Users see these names.
type Reason string

// A List gathers reasons, from any number of goroutines.
type List struct {
	mutex   sync.Mutex
	reasons []Reason
}

type listKey struct{}

// Record returns a context under which [Note] adds to the returned list, and to no other.
func Record(ctx context.Context) (context.Context, *List) {
	list := new(List)
	return context.WithValue(ctx, listKey{}, list), list
}

// Note adds the reasons to the context's list, if it has one. Work that fails
// because its context has ended was stopped, not given up, so that is left out.
func Note(ctx context.Context, reasons ...Reason) {
	list, isRecorded := ctx.Value(listKey{}).(*List)
	if !isRecorded || ctx.Err() != nil {
		return
	}
	list.mutex.Lock()
	defer list.mutex.Unlock()
	list.reasons = append(list.reasons, reasons...)
}

// Reasons returns each reason once, in alphabetical order, so that the list
// does not depend on which goroutine came first.
func (l *List) Reasons() []Reason {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Compact(slices.Sorted(slices.Values(l.reasons)))
}
