// A dialect is the set of conventions by which one solver reads MPS and LP files.
// dialect_table.go is the table of them, which readers look up through a Source.

package syntax

import (
	"slices"
	"strings"
)

// A Set is a set of dialects, or one of them.
type Set uint16

// The dialects, in the order of [DialectNames].
const (
	HiGHS Set = 1 << iota
	CPLEX
	Gurobi
	GLPK
	Clp
	LPSolve
	SCIP
	SoPlex
	QSopt

	AllDialects = QSopt<<1 - 1
)

// DialectNames lists the solvers of the table.
var DialectNames = [...]string{"highs", "cplex", "gurobi", "glpk", "clp", "lp_solve", "scip", "soplex", "qsopt"}

// DialectNamed returns the dialect of a solver, or the empty set if there is none of that name.
func DialectNamed(name string) Set {
	if k := slices.Index(DialectNames[:], name); k >= 0 {
		return 1 << k
	}
	return 0
}

// First returns the first dialect in s.
func (s Set) First() Set { return s & -s }

// String lists the solvers in s, as in "highs, clp or scip".
func (s Set) String() string {
	var members []string
	for k, name := range DialectNames {
		if s&(1<<k) != 0 {
			members = append(members, name)
		}
	}
	last := len(members) - 1
	if last < 1 {
		return strings.Join(members, "")
	}
	return strings.Join(members[:last], ", ") + " or " + members[last]
}

// A Reading is one way to take something in a file. Its rule says what it applies to.
type Reading uint8

// The readings.
const (
	Refused Reading = iota
	Obeyed
	Ignored
	Negated
	Added
	Averaged
	First
	Later
	LaterButFree    // "free" leaves an earlier upper bound
	LaterButDefault // a lower bound of 0 or an infinite upper one changes nothing
	Tighter
	Finite
	Infinite
	Zero
	One
	StatedIfFinite
	Split
	Whole
)

// A Choice is a reading, with the dialects that take it.
type Choice struct {
	Reading Reading
	By      Set
	Effect  string // for messages
}

// A Rule is one row of the table. Its first choice is the default's. A dialect
// that is in no choice follows the default too: either the solver refuses such
// a file, or its manual is silent. The default is Refused where solvers are
// divided and the file has no plain meaning of its own.
type Rule []Choice

// For returns the choice of d, and whether the table states it.
func (r Rule) For(d Set) (choice Choice, stated bool) {
	for _, c := range r {
		if c.By&d != 0 {
			return c, true
		}
	}
	return r[0], false
}

// Alternatives names the flag for each choice that the dialects in among make
// against the default. It begins with a semicolon, unless it is empty.
func (r Rule) Alternatives(among Set) string {
	var text strings.Builder
	for _, c := range r[1:] {
		switch c.By & among {
		case 0:
		case among:
			text.WriteString("; with any --dialect " + c.Effect)
		default:
			text.WriteString("; with --dialect " + (c.By & among).String() + " " + c.Effect)
		}
	}
	return text.String()
}
