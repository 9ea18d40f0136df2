package syntax

// The cells come from these sources:
//
//   - highs, glpk, clp, lp_solve, scip, soplex and qsopt: what HiGHS 1.15,
//     glpsol 5.0, Clp 1.17, lp_solve 5.5.2.5, SCIP 10.1, SoPlex 8.0 and QSopt_ex
//     2.5.10 do. The tests compare each cell with the program.
//   - cplex and gurobi: their manuals on file formats and on infinite bounds.

// LPReaders are the dialects that read CPLEX LP files.
const LPReaders = AllDialects &^ LPSolve

// A Place is what a number bounds. Only Clp's infinity depends on it.
type Place uint8

// The places.
const (
	Row Place = iota
	MPSColumn
	LPColumn
	Range
)

// infinityRule returns the rule for a bound or right-hand side of this magnitude.
// The default goes by the number's spelling too, so the caller decides that.
func infinityRule(magnitude float64, place Place, infiniteByDefault bool) Rule {
	var infinite Set
	for _, threshold := range [...]struct {
		reached bool
		by      Set
	}{
		{magnitude >= 1e20, HiGHS | CPLEX | Gurobi | SCIP},
		{magnitude > 1e27 || magnitude > 1e25 && place == MPSColumn || magnitude >= 1e20 && place == Row, Clp},
		{magnitude >= 1e30, LPSolve},
		{magnitude >= 1e100, SoPlex},
		{magnitude >= 1e150, QSopt},
	} {
		if threshold.reached {
			infinite |= threshold.by
		}
	}
	if infiniteByDefault {
		return Rule{
			{Infinite, infinite, "it is read as infinite, which a fraction p/1 never is"},
			{Finite, AllDialects &^ infinite, "it is finite"},
		}
	}
	return Rule{
		{Finite, AllDialects &^ infinite, "it is read as finite"},
		{Infinite, infinite, "it is infinite"},
	}
}

// The rules of MPS files.
var (
	ObjectiveSide = Rule{
		{Negated, HiGHS | CPLEX | Gurobi | Clp | SCIP | SoPlex, "it is read as minus the constant"},
		{Obeyed, GLPK | LPSolve, "it is the constant"},
		{Ignored, QSopt, "it is ignored"},
	}
	Sense = Rule{
		{Obeyed, HiGHS | CPLEX | Gurobi | LPSolve | SCIP | SoPlex | QSopt, "it is obeyed"},
		{Ignored, Clp, "it is ignored"},
	}
	SenseOnOneLine = Rule{
		{Obeyed, HiGHS | Gurobi | SCIP, "it is obeyed"},
		{Ignored, LPSolve, "it is ignored"},
	}
	ObjectiveName = Rule{
		{Obeyed, CPLEX | LPSolve | SCIP | SoPlex | QSopt, "it is obeyed"},
		{Ignored, HiGHS, "the first N row is the objective"},
	}
	NegativeUP = Rule{
		{Refused, 0, ""},
		{Infinite, CPLEX | Clp | QSopt, "the lower bound is -infinity"},
		{Zero, HiGHS | Gurobi | GLPK | LPSolve | SCIP | SoPlex, "the lower bound stays 0"},
	}
	FurtherBound = Rule{
		{Later, LPSolve | SCIP | SoPlex, "the later one counts"},
		{First, HiGHS | QSopt, "the first counts"},
	}
	LateColumn = Rule{
		{Refused, 0, ""},
		{Added, HiGHS | LPSolve | SCIP, "it is a new column"},
		{Ignored, SoPlex, "its bounds are ignored"},
	}
	RepeatedMPSBound = Rule{
		{Refused, 0, ""},
		{Later, LPSolve | SCIP | SoPlex, "the later one counts"},
		{First, HiGHS | QSopt, "the first counts"},
	}
	FurtherBoundSet = Rule{
		{Obeyed, HiGHS | LPSolve, "it is applied too"},
		{Ignored, CPLEX | Clp | SCIP | SoPlex | QSopt, "it is ignored"},
	}
	FurtherSideSet = Rule{
		{Refused, 0, ""},
		{Ignored, CPLEX | Clp | SCIP | SoPlex | QSopt, "it is ignored"},
		{Obeyed, HiGHS | LPSolve, "it is applied too"},
	}
	RepeatedSide = Rule{
		{Refused, 0, ""},
		{First, HiGHS, "the first counts"},
		{Later, LPSolve | SCIP | SoPlex, "the later one counts"},
	}
	RepeatedRange = Rule{
		{Refused, 0, ""},
		{First, HiGHS | QSopt, "the first counts"},
		{Later, LPSolve, "the later one counts"},
	}
	RepeatedEntry = Rule{
		{Refused, 0, ""},
		{First, HiGHS, "the first counts"},
		{Added, SCIP | QSopt, "they are added"},
	}
	RepeatedMPSCost = Rule{
		{Refused, 0, ""},
		{First, HiGHS, "the first counts"},
		{Later, SCIP | SoPlex, "the later one counts"},
		{Added, QSopt, "they are added"},
	}
	MarkedInteger = Rule{
		{One, HiGHS | CPLEX | Gurobi | Clp | SCIP | QSopt, "it lies between 0 and 1"},
		{Infinite, LPSolve, "it has none"},
	}
	MarkedIntegerWithLower = Rule{
		{Infinite, HiGHS | Clp | LPSolve | SCIP | QSopt, "it has none"},
		{One, GLPK | SoPlex, "it is 1"},
	}
	RepeatedQuadratic = Rule{
		{Refused, 0, ""},
		{Added, HiGHS | Clp | SCIP, "the two are added"},
	}
	AsymmetricMatrix = Rule{
		{Refused, 0, ""},
		{Averaged, SCIP, "their mean counts"},
	}
)

// The rules of LP files.
var (
	Word = Rule{
		{Split, HiGHS | CPLEX | GLPK | SCIP | SoPlex | QSopt, "it is not read as one name"},
		{Whole, Gurobi | Clp, "it is one name"},
	}
	MissingSign = Rule{
		{Refused, 0, ""},
		{Added, HiGHS | Clp, "a + is understood"},
	}
	NegativeUpper = Rule{
		{Zero, HiGHS | CPLEX | Gurobi | GLPK | Clp | SCIP | SoPlex, "the lower bound stays 0, which is infeasible"},
		{Infinite, QSopt, "the lower bound is -infinity"},
	}
	TightenedLPBound = Rule{
		{Later, HiGHS | CPLEX | GLPK | Clp | SoPlex, "the later one counts"},
		{First, QSopt, "the first counts"},
		{LaterButDefault, SCIP, "a later lower bound 0 is ignored"},
	}
	LoosenedLPBound = Rule{
		{Refused, 0, ""},
		{Later, HiGHS | CPLEX | GLPK | SoPlex, "the later one counts"},
		{First, QSopt, "the first counts"},
		{LaterButFree, Clp, `the later one counts, but "free" leaves an upper bound`},
		{LaterButDefault, SCIP, "the later one counts, unless it is a lower bound 0 or an upper bound infinity"},
	}
	RepeatedLPCost = Rule{
		{Added, SCIP | QSopt, "its coefficients are added"},
		{First, SoPlex, "the first counts"},
		{Later, HiGHS, "the later one counts"},
	}
	ConstantOnTheLeft = Rule{
		{Obeyed, 0, "it is moved to the right-hand side"},
		{Ignored, HiGHS, "it is ignored"},
	}
	WideBinary = Rule{
		{Tighter, Clp | SCIP | SoPlex, "they are cut to [0, 1]"},
		{Obeyed, GLPK, "they are kept"},
		{StatedIfFinite, HiGHS, "they are kept, but for an infinite upper bound"},
	}
	BareInteger = Rule{
		{Infinite, HiGHS | CPLEX | Gurobi | GLPK | Clp | SCIP | SoPlex, "it has no upper bound"},
		{One, QSopt, "it lies between 0 and 1"},
	}
)

// Remark is the rule for what PuLP, glpsol and lp_solve record only in a comment.
var Remark = Rule{
	{Obeyed, 0, "it is obeyed"},
	{Ignored, AllDialects, "it is ignored"},
}
