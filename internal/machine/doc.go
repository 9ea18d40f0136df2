// Package machine keeps work within the machine's means: its memory, its
// processors, and the time that the user will wait.
//
// Every limit ends a context, with a cause that says which limit it was. Such a
// cause is a [context.Canceled], and [Stopped] recognises it.
//
// Go cannot recover from a failed allocation, so code that is about to make
// something much larger than its input asks first. Where there is another route
// it asks [Fits], and otherwise [Reserve]. Growth in small steps is left to [Watch].
//
// Work that does not watch its context, or not closely enough, runs under [Await]
// or [Supervise], which abandon it so that the limits always hold.
//
// [Each], [InRanges], [InParallel] and [BothAtOnce] spread independent work over the
// processors where that pays. A goroutine with long work of its own takes a processor
// from their helpers with [Occupy].
package machine
