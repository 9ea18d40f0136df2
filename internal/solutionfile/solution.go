// Package solutionfile reads the files in which other solvers state their results.
// It recognises the format by content and matches every name against the model.
package solutionfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Status is what a solver claims about a model.
type Status string

// The claims. The first three are spelled as in package certify.
const (
	Optimal        Status = "optimal"
	Infeasible     Status = "infeasible"
	Unbounded      Status = "unbounded"
	NoOptimum      Status = "infeasible or unbounded"
	DualInfeasible Status = "dual infeasible" // there is an improving ray, and perhaps no feasible point
	Undecided      Status = "undecided"       // the solver stopped or failed
	Unstated       Status = "not stated"      // the format has no place for a status
)

// A Solution is the content of one file, in the model's order of columns and rows.
type Solution struct {
	Format    string
	Status    Status
	Objective *Value  // nil if the file states none
	X         []Value // nil if the file has no point
	Duals     []Value // one for each row, or nil
	Ray       []Value // one for each column, or nil
	Farkas    []Value // one for each row, or nil
	Details   []Detail
	Flaws     []Flaw

	// FewestDigits and MostDigits are the significant digits that the decimals
	// with a fractional part show, or 0 if there are none.
	FewestDigits, MostDigits int
}

// A Flaw is a fault of the answer that reading alone shows. The part that has it is left out.
type Flaw struct {
	Part   string // "value", "objective", "dual", "ray entry", "weight", a kind of detail, or "model"
	Reason string
}

// A Value is a number as printed.
type Value struct {
	rational.Number
	// Rounding bounds the distance to the number that the solver held.
	Rounding rational.Number
}

// Options adjust reading.
type Options struct {
	// Digits is the number of significant digits to which decimals were
	// rounded. Zero means as many as the format is known to print.
	Digits int
	// Warn, if not nil, hears of assumptions that reading had to make.
	Warn func(string)
	// Holds says what values without a label are: "x" (or ""), "duals", "ray" or "farkas".
	Holds string
	// Log is what the solver printed, for files that leave the status to it.
	Log string

	// Stated, if not nil, is the model as the solver saw it, with stand-in columns.
	Stated *model.Model
	// UnnamedRows lists the rows for which the solver had to invent names.
	UnnamedRows []int
	// RepeatedRows lists, for a name that the model's file repeats, all rows that had it.
	RepeatedRows map[string][]int
	// Integers lists the integer columns.
	Integers []int
	// HasSplitColumns says that the model's MPS file has a column whose lines are not adjacent.
	HasSplitColumns bool
}

// Parse reads a solution of m. Its errors are of type [*textfile.Error].
func Parse(text, name string, m *model.Model, opts Options) (*Solution, error) {
	if strings.TrimSpace(text) == "" {
		return nil, &files.Error{File: name, Err: errors.New("the file is empty")}
	}
	if !hasInNames(m, noBreakSpace) {
		text = strings.ReplaceAll(text, noBreakSpace, " ")
	}
	if !hasInNames(m, "\x1b") {
		text = withoutColours(text)
	}
	r := newReader(text, name, m, opts)
	err := recognise(text).read(r)
	if errors.Is(err, errSplitColumn) {
		return &Solution{Format: r.style.format, Status: r.status, Flaws: []Flaw{{"model", err.Error()}}}, nil
	}
	if err == nil {
		r.line, err = 0, r.finish()
	}
	if err != nil {
		if known := refusal(text); known != nil {
			r.line, err = 0, known
		}
		if errors.Is(err, errUnknownName) && Writer(text) != "" {
			err = fmt.Errorf("%w; the solver was given another model, or read another model out of this one's file", err)
		}
		return nil, &files.Error{File: name, Line: r.line, Err: err}
	}
	return &Solution{
		Format: r.style.format, Status: r.status, Objective: r.objective,
		X: r.x.values, Duals: r.duals.values, Ray: r.ray.values, Farkas: r.farkas.values,
		Details: r.details(), Flaws: r.flaws, FewestDigits: r.style.fewestShown, MostDigits: r.style.mostShown,
	}, nil
}

// finish does what can be done only once the whole file is read.
func (r *reader) finish() error {
	if r.lacksValues() {
		return errors.New("the file has no values of columns; is it cut short?")
	}
	r.fillHelperColumns()
	r.joinMarginals()
	if r.objectiveFlaw != "" {
		r.objective, r.flaws = nil, append(r.flaws, Flaw{"objective", r.objectiveFlaw})
	}
	for _, v := range append([]*vector{r.x, r.duals, r.ray, r.farkas}, r.all()...) {
		if err := v.refuseAmbiguous(); err != nil {
			return err
		}
		if v.flaw != "" {
			r.flaws = append(r.flaws, Flaw{v.entry, v.flaw})
			v.drop()
		}
		if v.warnsOfUnlisted && v.isGiven() && v.firstUnlisted() != "" {
			r.warn("%ss that are not listed, such as %s, are taken as 0", v.names.kind, v.firstUnlisted())
		}
	}
	return nil
}

// lacksValues reports whether the file promises an answer that it does not hold.
func (r *reader) lacksValues() bool {
	switch {
	case r.x.isGiven(), len(r.model.Columns) == 0:
		return false
	case r.status == Optimal:
		return r.unlabelled() == r.x
	}
	return r.status == Unstated && !r.mayLackPoint && !r.duals.isGiven() && !r.ray.isGiven() && !r.farkas.isGiven()
}

// noBreakSpace comes with text that was copied from a web page or a mail.
const noBreakSpace = "\u00a0"

func hasInNames(m *model.Model, part string) bool {
	return slices.ContainsFunc(m.Columns, func(c model.Column) bool { return strings.Contains(c.Name, part) }) ||
		slices.ContainsFunc(m.Rows, func(r model.Row) bool { return strings.Contains(r.Name, part) })
}
