// Every format is read in the same way. [recognise] picks a function such as
// [readHiGHS]. That function states the format's [style], walks the text, and
// hands each name and number to the [list] that it belongs in. The lists look the
// names up, attach to each number the rounding that its digits imply, and refuse
// what is unknown or given twice. [reader.finish] then makes a [Solution] of them.

package solution

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A reader holds the model's names and as much of the answer as has been read.
type reader struct {
	scanner
	style
	document      *modelfile.Document
	model         *model.Model
	columns, rows *names

	status        Status
	objective     *Value
	objectiveFlaw string // set if the objective is no finite number

	x, duals, ray, farkas            *list
	activities, slacks, reducedCosts *list
	lowerMarginals, upperMarginals   *list   // SciPy's two parts of the reduced costs
	lists                            []*list // all of these, and any that a format adds

	fewestDigits, mostDigits int            // as in [Solution]
	objectiveLabel           *regexp.Regexp // nil until it is needed
}

// A style is what is known of a format's numbers and names.
type style struct {
	format string
	digits int             // significant digits, before trailing zeros are dropped; 0 for exact numbers
	floor  rational.Number // smaller differences are lost, whatever the digits

	columnNames, rowNames []numbering // what the solver calls those that have no name
	rangePrefixes         []string    // what it puts before a ranged row's name to name that row's slack column
	splitsColumns         bool        // it reads a column whose lines in an MPS file are not adjacent as two
}

func newReader(f *File, d *modelfile.Document) *reader {
	r := &reader{scanner: newScanner(f), document: d, model: d.Model, status: Unstated}
	r.indexNames()
	r.x, r.duals = r.newList(r.columns, "value", InfeasiblePoint), r.newList(r.rows, string(Dual), WrongDuals)
	r.ray, r.farkas = r.newList(r.columns, "ray entry", WrongRay), r.newList(r.rows, "weight", WrongRay)
	r.activities, r.slacks = r.newDetails(r.rows, Activity), r.newDetails(r.rows, Slack)
	r.reducedCosts = r.newDetails(r.columns, ReducedCost)
	r.lowerMarginals, r.upperMarginals = r.newDetails(r.columns, LowerMarginal), r.newDetails(r.columns, UpperMarginal)

	const noBreakSpace = "\u00a0" // it comes with text that was copied from a web page or a mail
	if !r.hasInNames(noBreakSpace) {
		r.text = strings.ReplaceAll(r.text, noBreakSpace, " ")
	}
	if !r.hasInNames("\x1b") {
		r.text = withoutColours(r.text)
	}
	return r
}

func (r *reader) hasInNames(part string) bool {
	has := func(name string) bool { return strings.Contains(name, part) }
	return slices.ContainsFunc(r.columns.own, has) || slices.ContainsFunc(r.rows.own, has)
}

// warnOf tells the user of an assumption.
func (r *reader) warnOf(assumption string) { r.warn(r.name + ": " + assumption) }

// unlabelled returns the list for values of which the file does not say what they are.
func (r *reader) unlabelled() *list { return cmp.Or(r.listCalled(string(r.options.Holds)), r.x) }

func (r *reader) setObjective(text string) {
	text = strings.TrimSpace(text)
	r.objective, r.objectiveFlaw = new(r.parse(text)), ""
	if isNotFinite(text) {
		r.objectiveFlaw = "the stated objective is " + text
	}
}

// finish returns the answer.
func (r *reader) finish() *Solution {
	r.Line = 0
	if r.lacksValues() {
		r.Fail("the file has no values of columns; is it cut short?")
	}
	r.fillHelperColumns()
	r.joinMarginals()
	s := &Solution{
		Format: r.format, Status: r.status, Objective: r.objective, fewestDigits: r.fewestDigits, mostDigits: r.mostDigits,
	}
	if r.objectiveFlaw != "" {
		s.Objective, s.flaws = nil, []flaw{{WrongObjective, r.objectiveFlaw}}
	}
	for _, v := range r.lists {
		v.refuseAmbiguous()
		if v.flaw.reason != "" {
			s.flaws = append(s.flaws, v.flaw)
			v.drop()
		}
		if v.warnsOfUnlisted && !v.isDetail && v.isPartial() {
			r.warnOf(v.kind + "s that are not listed, such as " + v.firstUnlisted() + ", are taken as 0")
		}
		for k, value := range v.values {
			if v.isDetail && (v.listed[k] || v.omitsZeros) {
				s.Details = append(s.Details, Detail{certify.Place{IsRow: v.names == r.rows, Index: k}, DetailKind(v.entry), value})
			}
		}
	}
	s.X, s.Ray, s.Farkas = r.x.values, r.ray.values, r.farkas.values
	if !r.duals.isDetail {
		s.Duals = r.duals.values
	}
	return s
}

// lacksValues reports whether the file promises an answer that it does not hold.
func (r *reader) lacksValues() bool {
	switch {
	case r.x.isGiven(), len(r.model.Columns) == 0:
		return false
	case r.status == Optimal:
		return r.unlabelled() == r.x
	}
	isEmpty := !r.duals.isGiven() && !r.ray.isGiven() && !r.farkas.isGiven()
	return r.status == Unstated && isEmpty && r.format != soplexFormat // SoPlex may just say that it has no solution
}

// fillHelperColumns completes the point of a model that CPLEX or Gurobi wrote.
// The LP format has no ranged rows, and older readers no constant, so they add
// columns for those, which their own solution lacks. Each such column that is not
// listed gets the value that follows from the others.
func (r *reader) fillHelperColumns() {
	if !r.x.isGiven() || r.rangePrefixes == nil {
		return
	}
	helpers := map[int]int{} // by row
	for j, column := range r.model.Columns {
		switch {
		case r.x.listed[j]:
		case column.Name == "Constant" && column.IsFixed() && len(column.Entries) == 0:
			r.x.put(j, Value{Number: column.Lower.Value})
		case len(column.Entries) == 1 && column.Cost.IsZero() && !column.Entries[0].Value.IsZero():
			i := column.Entries[0].Row
			prefix, namesRow := strings.CutSuffix(column.Name, r.model.Rows[i].Name)
			if namesRow && r.model.Rows[i].IsFixed() && slices.Contains(r.rangePrefixes, prefix) {
				helpers[i] = j
			}
		}
	}
	if len(helpers) == 0 {
		return
	}
	activities := constraints(r.model).times(newOperand(r.x.values))
	for i, j := range helpers {
		coefficient := r.model.Columns[j].Entries[0].Value
		rest := r.model.Rows[i].Lower.Value.Sub(activities[i].Number)
		r.x.put(j, Value{rest.Quo(coefficient), activities[i].Rounding.Quo(coefficient.Abs())})
		// To the solver this was another row, without the column.
		r.activities.unlist(i)
		r.slacks.unlist(i)
	}
}

// joinMarginals adds up the two marginals of each fixed column. The reduced cost
// may stand on either side, so only their sum is a claim.
func (r *reader) joinMarginals() {
	lower, upper := r.lowerMarginals, r.upperMarginals
	if !lower.isGiven() || !upper.isGiven() {
		return
	}
	for j, column := range r.model.Columns {
		if a, b := lower.values[j], upper.values[j]; column.IsFixed() && lower.listed[j] && upper.listed[j] {
			r.reducedCosts.put(j, Value{a.Add(b.Number), a.Rounding.Add(b.Rounding)})
			lower.listed[j], upper.listed[j] = false, false
		}
	}
}
