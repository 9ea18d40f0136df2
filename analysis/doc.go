// Package analysis answers the questions that come after a solve.
//
//   - Is the optimum the only one? [CheckUniqueness]
//   - If not, what are all the others? [Optima]
//   - Which constraints make the model infeasible? [FindConflict], [FindConflicts]
//   - What is the nearest model that has an optimum? [Repair]
//   - What if a cost or a bound were different? [Sensitivity], [TraceCurve]
//   - What else is degenerate about it? [Inspect]
//   - Can someone else's checker confirm the answer? [WriteVIPR]
//
// Every answer is exact. Package certify has accepted each one that a witness
// can show: each listed optimum, a conflict, the optimum of a repaired model.
// Claims that nothing else exists, such as uniqueness, rest on a rank, which
// the checker does not confirm. Their types say so.
//
// No function changes its model. When a context ends, they return its cause.
package analysis
