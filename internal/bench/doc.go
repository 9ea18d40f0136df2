// Package bench times uso-exact and other solvers side by side, as whole
// processes, and reports how they compare. It also generates everyday models of
// any size to time them on.
//
// # What the peers are given
//
// Solvers read the same file differently, so QSopt_ex, Clp and HiGHS each get a
// copy of the model that uso-exact read, written outside their time. It is free
// MPS that minimises, with short names, no constant and no free row. Its numbers
// are exact for QSopt_ex, and no longer than a double needs for the other two. A
// model is not given to a peer that would take one of its bounds for infinite:
// from 1e150 on for QSopt_ex, and from 1e20 on for Clp and HiGHS. QSopt_ex cuts
// lines short at about 4,000 characters, and a run with so long an objective is
// listed as failed. To add a solver of linear programs, add an entry to lpPeers.
//
// CGAL runs in a small driver, which is compiled on first use with -O2 -DNDEBUG
// and kept in the user's cache folder. It gets the model scaled to integers, in a
// form that takes no time to parse. If every number fits a double, the input is
// in doubles, which turns on CGAL's floating-point filter for pricing. That filter
// can stop short of the optimum (CGAL 5.5.1 does on QSHARE1B), so where it fails
// or its answer is not ours, CGAL runs again on Gmpz input and only that run
// counts. CGAL does not check convexity, and its solution is neither verified nor
// written out. Its figure is the geometric mean of its time over ours, on the
// models where it needs more than 0.1 s.
package bench
