package modelfile

import "github.com/uso-exact/uso/model/modelfile/internal/syntax"

// A Dialect names a solver whose conventions for MPS and LP files are followed.
// The zero value is the default reading.
//
// The lists below give the default first, and then the dialects that differ. A
// dialect that is not named follows the default, even where its solver would
// refuse the file. The entries come from the manuals of CPLEX and Gurobi, and
// from runs of HiGHS 1.15, glpsol 5.0, Clp 1.17, lp_solve 5.5.2.5, SCIP 10.1,
// SoPlex 8.0 and QSopt_ex 2.5.10, which "go test -run Dialect" repeats.
//
// # Infinity
//
// By default a bound, right-hand side or range is infinite from 1e30 on, if it
// is written with an exponent. Spelt out in full it is finite, unless it is
// 1e30, 1e100, 1e150, 1e308, the nearest double to one of those, or the largest
// float or double. A fraction is always finite. Below 1e30, a number is infinite
// only where that lifts a bound, so x >= 1e25 is finite in every dialect.
//
//   - HiGHS, CPLEX, Gurobi and SCIP begin at 1e20, LPSolve at 1e30, SoPlex at
//     1e100 and QSopt at 1e150. For GLPK every number is finite.
//   - Clp begins at 1e20 for right-hand sides, above 1e25 for bounds in MPS, and
//     above 1e27 elsewhere.
//
// # MPS files
//
//   - A right-hand side for the objective is minus the constant. For GLPK and
//     LPSolve it is the constant, and QSopt ignores it.
//   - A negative UP with no lower bound is refused. CPLEX, Clp and QSopt make
//     the lower bound -∞, and the others leave it at 0.
//   - A bound given twice in one set is refused, unless the first leaves the
//     column free. HiGHS and QSopt take the first; LPSolve, SCIP and SoPlex take
//     the later.
//   - All sets in BOUNDS count, and of two bounds the later. HiGHS takes the
//     first of two. CPLEX, Clp, SCIP, SoPlex and QSopt read only the first set.
//   - Several sets in RHS or RANGES are refused, unless the later ones change
//     nothing. CPLEX, Clp, SCIP, SoPlex and QSopt read the first set; HiGHS and
//     LPSolve read all.
//   - A column that is not in COLUMNS is refused. HiGHS, LPSolve and SCIP add
//     it, and SoPlex ignores its bounds.
//   - A right-hand side given twice is refused. HiGHS takes the first; LPSolve,
//     SCIP and SoPlex take the later.
//   - A range given twice is refused. HiGHS and QSopt take the first, and
//     LPSolve the later.
//   - A row's coefficient given twice is refused. HiGHS takes the first; SCIP
//     and QSopt take the sum.
//   - A cost given twice is refused. HiGHS takes the first, SCIP and SoPlex the
//     later, and QSopt the sum.
//   - A marked integer with no bounds lies in [0, 1]. For LPSolve it has no
//     upper bound.
//   - A marked integer with only a lower bound has no upper bound. For GLPK and
//     SoPlex it is at most 1.
//   - An entry of Q given twice, or in both triangles of QUADOBJ, is refused.
//     HiGHS, Clp and SCIP take the sum.
//   - An asymmetric QMATRIX is refused. SCIP takes the mean.
//   - PuLP's comment *SENSE:Maximize is obeyed. So is lp_solve's comment
//     origsense='MAX' in a file without OBJSENSE: the model is the maximisation
//     that lp_solve negated. Every named dialect ignores both.
//   - OBJSENSE is obeyed. Clp ignores it, and LPSolve does if MAX stands on the
//     same line.
//   - OBJNAME is obeyed. HiGHS ignores it.
//
// # CPLEX LP files
//
//   - An operator ends a name, and a digit cannot begin one. A word such as
//     oak-desk is refused if its parts do not appear on their own and nothing
//     else shows it to be a difference. For Gurobi and Clp, oak-desk, 2nd and
//     x[-1] are names, if blanks set all words apart.
//   - Two terms with no sign between them are refused. HiGHS and Clp add them.
//   - A negative upper bound leaves the lower bound at 0, unlike in MPS. QSopt
//     makes it -∞.
//   - Of a bound given twice, the later counts if it is tighter, and otherwise
//     the file is refused. HiGHS, CPLEX, GLPK and SoPlex take the later, and
//     QSopt the first. Clp takes the later, but "free" leaves an upper bound.
//     SCIP takes the later, unless it is a lower bound 0 or an upper bound ∞.
//   - A variable that is twice in the objective has the sum of its costs. HiGHS
//     takes the later, and SoPlex the first.
//   - A constant among a constraint's variables moves to the right. HiGHS
//     ignores it.
//   - The wider bounds of a binary variable are cut to [0, 1]. GLPK keeps them,
//     and HiGHS keeps all but an upper bound ∞.
//   - A variable under Integer with no bounds has no upper bound. For QSopt it
//     lies in [0, 1].
//   - glpsol's comment "constant term = …" is obeyed. Every named dialect
//     ignores it.
type Dialect string

// The dialects.
const (
	HiGHS   Dialect = "highs"
	CPLEX   Dialect = "cplex"
	Gurobi  Dialect = "gurobi"
	GLPK    Dialect = "glpk"
	Clp     Dialect = "clp" // also Cbc
	LPSolve Dialect = "lp_solve"
	SCIP    Dialect = "scip"
	SoPlex  Dialect = "soplex"
	QSopt   Dialect = "qsopt" // QSopt_ex
)

// Dialects lists the named dialects.
func Dialects() []Dialect {
	var all []Dialect
	for _, name := range syntax.DialectNames {
		all = append(all, Dialect(name))
	}
	return all
}
