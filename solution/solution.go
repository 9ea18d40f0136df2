package solution

import (
	"fmt"
	"math"

	"github.com/uso-exact/uso/internal/solutionfile"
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

	// What reading a file has shown.
	flaws                    []solutionfile.Flaw
	fewestDigits, mostDigits int
	hasDualsApart            bool // they come from a file of their own
}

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

// validate reports what keeps s from being an answer to m.
func (s *Solution) validate(m *model.Model) error {
	switch s.Status {
	case Optimal, Infeasible, Unbounded, NoOptimum, DualInfeasible, Stopped, Unstated:
	default:
		return fmt.Errorf("the solution has the unknown status %.40q", s.Status)
	}
	for _, vector := range []struct {
		name, per string
		values    []Value
		want      int
	}{
		{"point", "columns", s.X, len(m.Columns)},
		{"dual vector", "rows", s.Duals, len(m.Rows)},
		{"ray", "columns", s.Ray, len(m.Columns)},
		{"Farkas vector", "rows", s.Farkas, len(m.Rows)},
	} {
		if vector.values != nil && len(vector.values) != vector.want {
			return fmt.Errorf("the %s has %d values for %d %s",
				vector.name, len(vector.values), vector.want, vector.per)
		}
	}
	for _, detail := range s.Details {
		if err := detail.validate(m); err != nil {
			return err
		}
	}
	return nil
}
