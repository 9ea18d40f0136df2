package solution

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/uso-exact/uso/internal/files"
)

// A list collects a file's values for the columns or for the rows.
type list struct {
	r *reader
	*names
	entry  string  // what one of its values is called
	values []Value // nil until the file shows that it has this list
	listed []bool
	flaw   flaw // its reason describes the first value that is no finite number

	isDetail        bool // each listed value is a [Detail], and the others are not known
	omitsZeros      bool // the format says that what is not listed is zero
	warnsOfUnlisted bool // that is only assumed
}

// newList adds a list in which NaN or an infinity earns the given verdict.
func (r *reader) newList(n *names, entry string, ifNotFinite Verdict) *list {
	v := &list{r: r, names: n, entry: entry, flaw: flaw{verdict: ifNotFinite}}
	r.lists = append(r.lists, v)
	return v
}

func (r *reader) newDetails(n *names, kind DetailKind) *list {
	v := r.newList(n, string(kind), WrongDuals)
	v.isDetail = true
	if kind.isPrimal() {
		v.flaw.verdict = WrongActivity
	}
	return v
}

func (v *list) isGiven() bool { return v.values != nil }

// isPartial reports whether the list is given but leaves something out.
func (v *list) isPartial() bool { return slices.Contains(v.listed, false) }

// open notes that the file has the list, even if it gives no value. What it leaves out is zero.
func (v *list) open() {
	if !v.isGiven() {
		v.values, v.listed = slices.Repeat([]Value{{Rounding: v.r.floor}}, len(v.own)), make([]bool, len(v.own))
	}
}

// openSparse is open for a format that says that it leaves out just the zeros.
func (v *list) openSparse() {
	v.open()
	v.omitsZeros = true
}

func (v *list) drop() { v.values, v.listed, v.flaw.reason = nil, nil, "" }

// dropSolution forgets all the values read so far, and the objective.
func (r *reader) dropSolution() {
	for _, v := range r.lists {
		v.drop()
	}
	r.objective = nil
}

func (v *list) put(k int, value Value) {
	v.open()
	v.values[k], v.listed[k] = value, true
}

func (v *list) unlist(k int) {
	if v.isGiven() {
		v.listed[k] = false
	}
}

func (v *list) negate() {
	for k := range v.values {
		v.values[k].Number = v.values[k].Neg()
	}
}

var (
	errUnknownName = errors.New("the model has no")
	errSplitColumn = errors.New("the solver solved a model with more columns: " +
		"it reads a column whose lines in an MPS file are not adjacent as two")
)

// find returns the index of a name, or surplus. The name must be the model's, even if no claim comes with it.
func (v *list) find(name string) int {
	k, known := v.lookUp(name)
	if !known {
		v.r.Fail("%w %s %s", errUnknownName, v.kind, files.Quote(name))
	}
	return k
}

// readPair reads a line "name number".
func (v *list) readPair(line string) {
	name, number := cutLast(line)
	if name == "" {
		v.r.unexpected(line)
	}
	v.set(name, number)
}

func (v *list) set(name, number string) {
	v.open()
	if rows := v.repeated[name]; rows != nil { // they come in the model's order
		next := sort.Search(len(rows), func(n int) bool { return !v.listed[rows[n]] })
		v.setAt(rows[min(next, len(rows)-1)], number)
		return
	}
	if v == v.r.x && v.r.isSecondPart(name) {
		v.r.Fail("%w", errSplitColumn)
	}
	v.setAt(v.find(name), number)
}

// isSecondPart reports whether a name is that of the extra column which the solver
// made of a split one. It has the first part's name, or one that the solver invented.
func (r *reader) isSecondPart(name string) bool {
	if !r.splitsColumns || len(r.document.SplitColumns) == 0 {
		return false
	}
	if j, known := r.columns.lookUp(name); known {
		return j != surplus && r.x.listed[j]
	}
	return slices.ContainsFunc(r.columnNames, func(s numbering) bool { return name == s.name(len(r.columns.inFile)) })
}

// setAt takes an index, or surplus.
func (v *list) setAt(k int, number string) {
	v.open()
	value := v.r.parse(number)
	switch {
	case k == surplus:
		return
	case isNotFinite(number):
		v.flaw.reason = cmp.Or(v.flaw.reason, fmt.Sprintf("%s %s has the %s %s", v.kind, v.own[k], v.entry, number))
	case v.listed[k]:
		v.r.Fail("the %s %s is given twice", v.kind, files.Quote(v.own[k]))
	}
	v.put(k, value)
}

// setInOrder takes values without names, which must be one for each column or row.
func (v *list) setInOrder(values []numberedLine) {
	r := v.r
	if fits := len(values) == len(v.inFile) || v.names == r.columns && r.fitColumns(len(values)); !fits {
		r.Line = 0
		r.Fail("there are %d values without names, but the model has %d %ss", len(values), len(v.own), v.kind)
	}
	v.open()
	for position, value := range values {
		r.Line = value.number
		v.setAt(v.inFile[position], value.text)
	}
}

// firstUnlisted returns the quoted name of a column or row that a partial list leaves out.
func (v *list) firstUnlisted() string { return files.Quote(v.own[slices.Index(v.listed, false)]) }

// requireAll is for formats that list everything, zero or not.
func (v *list) requireAll() {
	if v.isPartial() {
		v.r.Fail("the %s %s is missing; is the file cut short, or for another model?", v.kind, v.firstUnlisted())
	}
}

// refuseAmbiguous refuses a list that has only some of the rows that share a name, and so does not say which.
func (v *list) refuseAmbiguous() {
	isUnlisted := func(i int) bool { return !v.listed[i] }
	for k, isListed := range v.listed {
		if isListed && v.omitsZeros && slices.ContainsFunc(v.repeated[v.own[k]], isUnlisted) {
			v.r.Fail("several rows are called %s, and the file does not say which it means; "+
				"give them names of their own", files.Quote(v.own[k]))
		}
	}
}
