// Package solution reads other solvers' answers and judges them against the
// proved answer of their model.
//
// [ReadFile] takes the files of ten solvers, tables, bare vectors and JSON. An
// answer in memory is a [Solution] filled in with [Floats] or [Exact]. [Check]
// gives the verdict. All its arithmetic is exact, that of the tolerance included.
// [CheckFiles] does all that the command check does, from the files on.
// [File.Start] makes a starting basis of such a file, and [WriteMPSBasis] writes one.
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
// docs/check.md lists the verdicts and the formats.
//
// # Rounding
//
// Beside the tolerance t, each quantity is allowed the most that printing can
// have changed it: a row is allowed Σ|aⱼ| times the rounding of xⱼ. A number
// that shows more digits than its format promises is taken at those, up to the
// 15 that a double holds. Fractions are exact. Some formats also drop or blur
// small numbers: HiGHS's below 1e-12, lp_solve's below 1e-11, those of SoPlex,
// SCIP and glpsol -o below 1e-9, and Clp's below 1e-8. Even at tolerance 0, a
// stated objective, activity or reduced cost may be printed rounded.
//
// # Moved data
//
// Each bound and cost may move by t times its size, or by t if that is more. The
// size of a column's bound b is |b|, and that of a row's is |b| + Σ|aⱼxⱼ|. The
// size of a cost c is |c| + |Qx| or, when duals are judged, |c| plus the terms
// of Qx and Aᵀy. An inequality is tightened only in proportion to its size.
//
// No xⱼ counts for more than the largest entry of the proved solution, so a
// point cannot widen its allowance by going far out. For an infeasible model
// the point that comes nearest to feasible sets that cap, and with integers the
// relaxation's solution does. The point must be both feasible and optimal for
// the moved data. Deciding that can take a second exact solve, even if a
// certificate is given.
//
// # Duals and rays
//
// A dual or reduced cost must not have a sign that only a missing bound would
// justify, and the dual objective must be the optimum. A row's dual may be off
// by t, and a reduced cost by t·max(1, |g|), where g is its entry of c + Qx.
// The dual gap is also allowed the part that comes from multipliers within the
// tolerance of zero.
//
// Stated activities, slacks and reduced costs are compared with those of the
// file's own point and duals, and may be off by t·max(1, the size of their
// terms). A slack may have either sign. If a file has reduced costs but not
// every dual, as Clp's has by default, some optimal duals must agree with them.
// These are not judged: ranging tables, lp_solve's reduced costs of columns that
// are empty or have no lower bound, and duals that a solver prints after a stop,
// without an optimum or with integers.
//
// A ray must move towards no bound, have Qd = 0 and improve the objective, and a
// point given with it must be feasible. A Farkas vector weights lower bounds
// positively and upper bounds negatively, and the weighted rows must contradict
// the columns' bounds. A sum in either may be off by as much as it changes when
// each entry moves by t times the largest entry, or by its own size if that is
// less. It may never be off by more than a thousandth of the least step that
// could yield the vector's gain, and that gain must be strict. Given with no
// status, such a vector counts as the claim that it would prove.
//
// # Conventions of particular solvers
//
// A convention is forgiven only in the solver that is known to have it, and
// earns a note. SoPlex may leave the constant out of the objective. Clp and Cbc
// may negate the objective and the duals of a maximisation, though not at
// tolerance 0. SciPy's fun may be negated or lack the constant, since linprog
// only minimises, and its marginals are read as those of that minimisation. Its
// ineqlin follows the model's inequalities in order, and eqlin its equations.
//
// The "unbounded" of Clp, CPLEX and Gurobi promises an improving ray but no
// feasible point, and is read as "dual infeasible". lp_solve's value 1e30 is
// read as "unbounded".
//
// The names that solvers invent for unnamed rows are understood, and so are the
// stand-in columns ~r_N and ~constant. The columns that CPLEX and Gurobi add
// when they write an LP file need not be listed. Gurobi's tags must be the
// model's names. The output of glpsol -w has no names, so for a MathProg model
// it needs a model file with the columns in their declared order. HiGHS's
// imitations of glpsol's files are told by the objective among their rows; if
// glpsol_cost_row_location leaves that out, name the dialect highs.
package solution
