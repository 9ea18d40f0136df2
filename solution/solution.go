package solution

import (
	"cmp"
	"fmt"
	"math"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Status is what a solver claims about a model. The zero value means [Unstated].
type Status string

// The claims. The first three are spelled as in package certify.
const (
	Optimal        Status = "optimal"
	Infeasible     Status = "infeasible"
	Unbounded      Status = "unbounded"
	NoOptimum      Status = "infeasible or unbounded"
	DualInfeasible Status = "dual infeasible" // there is an improving ray, and perhaps no feasible point
	Stopped        Status = "undecided"       // the solver stopped early or failed
	Unstated       Status = "not stated"
)

func (s Status) deniesOptimum() bool {
	return isOneOf(s, Infeasible, Unbounded, NoOptimum, DualInfeasible)
}

// A Solution is a solver's answer. Its vectors follow the model's order of
// columns and rows, and are nil where the solver gives none.
type Solution struct {
	Format    string // of the file that it was read from, if any
	Status    Status
	Objective *Value

	// X is the point.
	X []Value
	// Duals are the rates at which the objective, in the model's own sense,
	// grows with the bounds of each row.
	Duals []Value
	// Ray is a direction of the columns along which the objective improves without end.
	Ray []Value
	// Farkas holds weights with which the rows add up to a contradiction. A
	// positive weight takes a row's lower bound, a negative one its upper bound.
	Farkas []Value

	// Details are the activities, slacks and reduced costs that the solver states.
	Details []Detail

	flaws         []flaw
	hasDualsApart bool // they come from a file of their own
	// The significant digits that a file's decimals with a fractional part show, or 0 if it has none.
	fewestDigits, mostDigits int
}

// The formats whose conventions matter beyond reading them.
const (
	soplexFormat = "SoPlex"
	glpkFormat   = "GLPK" // and its "GLPK report"
	clpFormat    = "CLP/CBC"
	sciPyFormat  = "SciPy JSON"
	plainFormat  = "plain"
	jsonFormat   = "JSON"
)

// A flaw is a fault of an answer that reading alone shows, such as NaN for a
// number. The part that has it is left out of the [Solution].
type flaw struct {
	verdict Verdict // that it earns if the part is a claim
	reason  string
}

// A Vector names one of the vectors of a [Solution].
type Vector string

// The vectors.
const (
	Point  Vector = "x"
	Duals  Vector = "duals"
	Ray    Vector = "ray"
	Farkas Vector = "farkas"
)

// A Value is a number as a solver gave it.
type Value struct {
	rational.Number
	// Rounding bounds the distance to the number that the solver meant.
	Rounding rational.Number
}

// Floats returns the exact values of v, each with half a unit in its last place
// for rounding. It refuses NaN and the infinities, and returns nil for nil.
func Floats(v []float64) ([]Value, error) {
	if v == nil {
		return nil, nil
	}
	values := make([]Value, len(v))
	for k, f := range v {
		number, finite := rational.FromFloat64(f)
		if !finite {
			return nil, fmt.Errorf("entry %d is %v, not a finite number", k, f)
		}
		unit := math.Abs(f) - math.Nextafter(math.Abs(f), 0)
		rounding, _ := rational.FromFloat64(unit / 2) // finite, as f is
		values[k] = Value{number, rounding}
	}
	return values, nil
}

// Exact returns the values of v with no rounding, or nil if v is empty.
func Exact(v rational.Vector) []Value {
	var values []Value
	for k := range v.Len() {
		values = append(values, Value{Number: v.At(k)})
	}
	return values
}

// A Detail is a number that follows from the point and the duals, as the solver states it.
type Detail struct {
	certify.Place
	Kind DetailKind
	Value
}

// A DetailKind says what a [Detail] is.
type DetailKind string

// The kinds. The last three are of columns, and have the sign of [Solution.Duals].
const (
	Activity      DetailKind = "activity"       // a row's entry of Ax
	Slack         DetailKind = "slack"          // the distance to a bound, with either sign
	Dual          DetailKind = "dual"           // a row's, where the solver states only some
	ReducedCost   DetailKind = "reduced cost"   // c + Qx - Aᵀy
	LowerMarginal DetailKind = "lower marginal" // the reduced cost if the lower bound holds the column, or else 0
	UpperMarginal DetailKind = "upper marginal" // likewise for the upper bound
)

func (k DetailKind) isPrimal() bool { return k == Activity || k == Slack }

// claim returns the stated status or, failing that, the one that a ray or a Farkas vector stands for.
func (s *Solution) claim() Status {
	switch {
	case s.Status != Unstated && s.Status != "":
		return s.Status
	case s.Farkas != nil:
		return Infeasible
	case s.Ray != nil:
		return DualInfeasible
	}
	return Unstated
}

// validate reports what keeps s from being an answer to m.
func (s *Solution) validate(m *model.Model) error {
	if !s.Status.deniesOptimum() && !isOneOf(s.Status, Optimal, Stopped, Unstated) {
		return fmt.Errorf("the solution has the unknown status %.40q", s.Status)
	}
	columns, rows := len(m.Columns), len(m.Rows)
	for _, d := range s.Details {
		isOfRow := d.IsRow && d.Index < rows && (d.Kind.isPrimal() || d.Kind == Dual)
		isOfColumn := !d.IsRow && d.Index < columns &&
			(d.Kind.isPrimal() || isOneOf(d.Kind, ReducedCost, LowerMarginal, UpperMarginal))
		if d.Index < 0 || !isOfRow && !isOfColumn {
			return fmt.Errorf("the solution has a detail %.40q that is of no column or row of the model", d.Kind)
		}
	}
	length := func(name string, values []Value, want int, of string) error {
		if values != nil && len(values) != want {
			return fmt.Errorf("the %s has %d values for %d %s", name, len(values), want, of)
		}
		return nil
	}
	return cmp.Or(length("point", s.X, columns, "columns"), length("dual vector", s.Duals, rows, "rows"),
		length("ray", s.Ray, columns, "columns"), length("Farkas vector", s.Farkas, rows, "rows"))
}
