package solutionfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/uso-exact/uso/internal/files"
)

// A vector collects a file's values for the columns or for the rows.
type vector struct {
	names  *names
	style  *style
	values []Value // nil until the file shows that it has this vector
	listed []bool

	entry           string // what one of its values is called
	flaw            string // describes the first value that is no finite number
	omitsZeros      bool   // the format says that what is not listed is zero
	warnsOfUnlisted bool   // that is only assumed
}

func (r *reader) newVector(n *names, entry string) *vector {
	return &vector{names: n, style: &r.style, entry: entry}
}

// errSplitColumn ends the reading of an answer to another model.
var errSplitColumn = errors.New("the solver solved a model with more columns: " +
	"it reads a column whose lines in an MPS file are not adjacent as two")

func (v *vector) isGiven() bool { return v.values != nil }

// open notes that the file has the vector, even if it lists no value. What it leaves out is zero.
func (v *vector) open() {
	if v.isGiven() {
		return
	}
	v.values, v.listed = make([]Value, len(v.names.own)), make([]bool, len(v.names.own))
	for k := range v.values {
		v.values[k].Rounding = v.style.floor
	}
}

func (v *vector) drop() { v.values, v.listed, v.flaw = nil, nil, "" }

// at returns a value, and whether it is listed.
func (v *vector) at(k int) (Value, bool) {
	if !v.isGiven() {
		return Value{}, false
	}
	return v.values[k], v.listed[k]
}

func (v *vector) unlist(k int) {
	if v.isGiven() {
		v.listed[k] = false
	}
}

// restart is open for a list that replaces any before it.
func (v *vector) restart() {
	v.drop()
	v.open()
}

// set is the section that fills the vector.
func (v *vector) set(name, text string) error {
	v.open()
	if rows := v.names.repeated[name]; rows != nil { // they come in the model's order
		next := sort.Search(len(rows), func(n int) bool { return !v.listed[rows[n]] })
		return v.setAt(rows[min(next, len(rows)-1)], text)
	}
	k, err := v.names.find(name)
	if v.style.splitsColumns && v.entry == "value" {
		isOneMore := func(s numbering) bool { return name == s.name(len(v.names.inFile)) }
		if err != nil && slices.ContainsFunc(v.style.columns, isOneMore) || err == nil && k != surplus && v.listed[k] {
			return errSplitColumn
		}
	}
	if err != nil {
		return err
	}
	return v.setAt(k, text)
}

// refuseAmbiguous refuses a list that has only some of the rows that share a name, and so does not say which.
func (v *vector) refuseAmbiguous() error {
	for k := range v.listed {
		rows := v.names.repeated[v.names.own[k]]
		if v.listed[k] && slices.ContainsFunc(rows, func(i int) bool { return !v.listed[i] }) && v.omitsZeros {
			return fmt.Errorf("several rows are called %s, and the file does not say which it means; "+
				"give them names of their own", files.Quote(v.names.own[k]))
		}
	}
	return nil
}

// setAt takes an index, or surplus.
func (v *vector) setAt(k int, text string) error {
	v.open()
	value, err := v.style.parse(text)
	switch {
	case errors.Is(err, errNotFinite) && k == surplus:
		return nil
	case errors.Is(err, errNotFinite):
		v.flaw = cmp.Or(v.flaw, fmt.Sprintf("%s %s has the %s %s", v.names.kind, v.names.own[k], v.entry, text))
	case err != nil, k == surplus:
		return err
	case v.listed[k]:
		return fmt.Errorf("the %s %s is given twice", v.names.kind, files.Quote(v.names.own[k]))
	}
	v.values[k], v.listed[k] = value, true
	return nil
}

// firstUnlisted returns the quoted name of a column or row that has no value, or "".
func (v *vector) firstUnlisted() string {
	v.open()
	if k := slices.Index(v.listed, false); k >= 0 {
		return files.Quote(v.names.own[k])
	}
	return ""
}

// complete is for formats that list everything, zero or not.
func (v *vector) complete() error {
	if name := v.firstUnlisted(); name != "" {
		return fmt.Errorf("the %s %s is missing; is the file cut short, or for another model?", v.names.kind, name)
	}
	return nil
}

// keepPartialDuals is for formats in which a row that is left out need not have
// a zero dual. Those that are listed then become details. It reports whether they did.
func (r *reader) keepPartialDuals() bool {
	if !slices.Contains(r.duals.listed, false) {
		return false
	}
	*r.someDuals = *r.duals
	r.duals.drop()
	return true
}

func (v *vector) negate() {
	for k := range v.values {
		v.values[k].Number = v.values[k].Neg()
	}
}
