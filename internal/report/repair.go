package report

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/rational"
)

// sizeDigits is the precision of a number that only says how large something is.
const sizeDigits = 3

// faultsOf names what was wrong with the original model, in the order of the repair.
func faultsOf(r *analysis.Repaired) []string {
	faults := []string{}
	if len(r.Averaged) > 0 {
		faults = append(faults, "asymmetric")
	}
	if r.Ridge.Len() > 0 {
		faults = append(faults, "non-convex")
	}
	if r.MovedBounds() {
		faults = append(faults, "infeasible")
	}
	if r.CostChange.Len() > 0 {
		faults = append(faults, "unbounded")
	}
	if !r.Finished() { // the fault is proved, though not yet mended
		faults = append(faults, string(r.Result.Status))
	}
	return faults
}

// largestOf returns the largest magnitude in v, which is not empty, to a few digits.
func largestOf(v rational.Vector) string {
	return strings.TrimPrefix(v.Decimal(placeOfLargest(v), sizeDigits), "-")
}

func placeOfLargest(v rational.Vector) int {
	place := 0
	for i := range v.Num {
		if v.Num[i].CmpAbs(&v.Num[place]) > 0 {
			place = i
		}
	}
	return place
}

// repairField says in the heading that the page is about a repaired model. Like
// all that follow, it does nothing if no repair was asked for and r is nil.
func (p *page) repairField(r *analysis.Repaired) {
	switch {
	case r == nil:
	case !r.Finished():
		p.field("Repaired", "not yet: the run was stopped before the repair was found")
	case !r.Changed():
		p.field("Repaired", "no: the model has an optimum as it is")
	default:
		p.field("Repaired", "yes: the original is "+strings.Join(faultsOf(r), " and ")+"; results are for the changed model")
	}
}

// repairs lists the changes.
func (p *page) repairs(r *analysis.Repaired) {
	if r == nil {
		return
	}
	if len(r.Averaged) > 0 {
		p.section("The repair took the mean of these entries of Q and their mirror images:")
		p.table(len(r.Averaged), func(line int) []string {
			const doubleDigits = 17 // they may differ only in the last of those
			a, style := r.Averaged[line], Style{Digits: max(p.Digits, doubleDigits), Whole: p.Whole}
			return []string{Printable(a.First), Printable(a.Second), style.datum(a.Value), style.datum(a.Mirror)}
		})
	}
	for _, l := range p.changesOf(r) {
		p.change(l)
		if l.key == "ridge" {
			p.defect(r.Defect)
		}
	}
}

func (p *page) changesOf(r *analysis.Repaired) []listing {
	return applicable(
		p.byColumn("ridge", "the diagonal of Q", r.Ridge).nonZero(),
		p.byRow("row_shift", "the bounds of the rows", r.RowShift).nonZero(),
		p.byColumn("lower_shift", "the lower bounds of the columns", r.LowerShift).nonZero(),
		p.byColumn("upper_shift", "the upper bounds of the columns", r.UpperShift).nonZero(),
		p.byColumn("cost_change", "the costs", r.CostChange).nonZero(),
	)
}

// change prints one vector of the repair, in a sentence if its entries are all the same.
func (p *page) change(l listing) {
	first := &l.values.Num[0]
	differs := func(x big.Int) bool { return x.Cmp(first) != 0 }
	if l.values.Len() > 1 && !slices.ContainsFunc(l.values.Num, differs) {
		p.section("The repair added %s to %s, in all %d places.", p.datum(l.values.At(0)), l.title, l.values.Len())
		return
	}
	l.title = fmt.Sprintf("The repair added these amounts, of up to %s, to %s", largestOf(l.values), l.title)
	p.list(l)
}

// repairObject has the keys that say what was repaired.
func (p *page) repairObject(r *analysis.Repaired) files.Object {
	if r == nil {
		return nil
	}
	repair := files.Object{{Key: "faults", Value: faultsOf(r)}}
	if len(r.Averaged) > 0 {
		averaged := make([]files.Object, len(r.Averaged))
		for k, a := range r.Averaged {
			averaged[k].Add("columns", files.JSONLine{Value: []string{a.First, a.Second}})
			averaged[k].Add("values", files.JSONLine{Value: []rational.Number{a.Value, a.Mirror}})
		}
		repair.Add("averaged", averaged)
	}
	var largest files.Object
	for _, l := range p.changesOf(r) {
		repair.Add(l.key, p.exact(l))
		largest.Add(l.key, json.Number(largestOf(l.values)))
	}
	if r.Defect != nil {
		repair.Add("defect", p.defectObject(r.Defect))
	}
	repair.Add("largest", largest)
	return files.Object{{Key: "repaired", Value: r.Changed()}, {Key: "repair", Value: repair}}
}

// repairFirst says what a repair changed, before a report that has no heading.
func (p *page) repairFirst(r *analysis.Repaired) {
	if r != nil {
		p.repairField(r)
		p.repairs(r)
		p.printf("\n")
	}
}

// Repair returns the view of what a repair changed, without the results that follow.
func Repair(r *analysis.Repaired) *View {
	return newView(r, r.Model, (*page).repairFirst, (*page).repairObject)
}
