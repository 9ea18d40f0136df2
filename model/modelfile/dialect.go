package modelfile

import "github.com/uso-exact/uso/model/modelfile/internal/syntax"

// A Dialect names a solver whose conventions for MPS and LP files are followed.
// The zero value is the default reading. docs/model-files.md has the table.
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
