// Package solution reads other solvers' answers and judges them against the
// proved answer of their model.
//
// [ReadFile] takes the files of ten solvers, tables, bare vectors and JSON. An
// answer in memory is a [Solution] filled in with [Floats] or [Exact]. [Check]
// gives the verdict. All its arithmetic is exact, that of the tolerance included.
// [CheckFiles] does all that the command check does, from the files on.
//
// # The tolerance
//
// An answer passes on the first of three steps that it reaches:
//
//  1. It is exactly right.
//  2. Its violations and its gap to the proved optimum are within the tolerance.
//  3. It is right for a model whose bounds and costs have moved by at most the
//     tolerance. That is all a floating-point solver can promise, and it may be
//     far from the true answer.
//
// No move excuses calling a feasible model infeasible, or a bounded one
// unbounded: any degenerate model is that close to having no optimum.
// docs/check.md gives the formulas and the formats.
package solution
