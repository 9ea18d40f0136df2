package report

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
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
	if r.RowShift.Len() > 0 {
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
	if r == nil {
		return
	}
	if !r.Finished() {
		p.field("Repaired", "not yet: the run was stopped before the repair was found")
		return
	}
	p.isRepaired = r.Changed()
	if !p.isRepaired {
		p.field("Repaired", "no: the model has an optimum as it is")
		return
	}
	faults := strings.Join(faultsOf(r), " and ")
	p.field("Repaired", "yes: the original is "+faults+"; results are for the changed model")
}

// repairs lists the changes.
func (p *page) repairs(ctx context.Context, r *analysis.Repaired) {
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
	for _, l := range changesOf(r) {
		p.change(ctx, l)
		if l.key == "ridge" {
			p.defect(ctx, *r.Defect)
		}
	}
}

func changesOf(r *analysis.Repaired) []listing {
	columns, rows := columnNames(r.Model), rowNames(r.Model)
	all := []listing{
		{title: "the diagonal of Q", key: "ridge", name: columns, values: r.Ridge, sparse: true},
		{title: "the bounds of the rows", key: "row_shift", name: rows, values: r.RowShift, sparse: true},
		{title: "the costs", key: "cost_change", name: columns, values: r.CostChange, sparse: true},
	}
	return slices.DeleteFunc(all, func(l listing) bool { return l.values.Len() == 0 })
}

// change prints one vector of the repair, in a sentence if its entries are all the same.
func (p *page) change(ctx context.Context, l listing) {
	first := &l.values.Num[0]
	differs := func(x big.Int) bool { return x.Cmp(first) != 0 }
	if l.values.Len() > 1 && !slices.ContainsFunc(l.values.Num, differs) {
		p.section("The repair added %s to %s, in all %d places.", p.datum(l.values.At(0)), l.title, l.values.Len())
		return
	}
	l.title = fmt.Sprintf("The repair added these amounts, of up to %s, to %s", largestOf(l.values), l.title)
	p.list(ctx, l)
}

// addRepair adds the keys that say what was repaired.
func addRepair(ctx context.Context, o *files.Object, r *analysis.Repaired) {
	if r == nil {
		return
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
	for _, l := range changesOf(r) {
		repair.Add(l.key, l.exact(ctx))
		largest.Add(l.key, json.Number(largestOf(l.values)))
	}
	if r.Defect != nil {
		repair.Add("defect", defectObject(ctx, r.Model, *r.Defect))
	}
	repair.Add("largest", largest)
	o.Add("repaired", r.Changed())
	o.Add("repair", repair)
}

// writeRepair writes what a repair changed, to stand before a report on the repaired model.
func writeRepair(ctx context.Context, w io.Writer, r *analysis.Repaired, style Style) error {
	if r == nil {
		return nil
	}
	p := newPage(w, r.Model, style, "--json")
	p.repairField(r)
	p.repairs(ctx, r)
	p.printf("\n")
	return p.Flush()
}

// RepairMembers returns the keys that say in JSON what a repair changed.
func RepairMembers(ctx context.Context, r *analysis.Repaired) files.Object {
	var o files.Object
	addRepair(ctx, &o, r)
	return o
}
