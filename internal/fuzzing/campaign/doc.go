// Package campaign fuzzes a solver: it gives it the cases of a generator, judges
// each answer against a proved one, and shrinks and saves each new kind of failure.
//
// [Run], [Merge] and [Replay] are the whole of that work, and [ShrinkModel] does
// the last part for a model of the user's. The command, the worker and the public
// package fuzz only translate to and from them.
//
// The parts, from the bottom up:
//
//   - A [Trial] is one model given to the solver, with the [Symptom] that it showed.
//   - [Tester.Shrink] looks for a smaller model with the same symptom. It needs
//     only a trial, and knows nothing of campaigns.
//   - A [State] counts the outcomes and groups those that are alike. A [Folder]
//     keeps it on disk, with one saved case for each group.
//   - A [Report] is a state with the verdict that some [Criteria] give it.
//
// A campaign's result depends only on its [Settings]. Cases are tried on all
// cores but recorded in order, and of the cases that fail alike the first is
// kept. That is why resuming and sharding change nothing.
package campaign
