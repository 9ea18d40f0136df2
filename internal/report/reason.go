package report

import (
	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Reason is the text of a proved answer and, if asked, of the numbers that let a reader check it by hand.
func Reason(m *model.Model, r *uso.Result, withNumbers bool) *View {
	return &View{model: m, text: func(p *page) {
		if r.Status == certify.Optimal {
			p.line("The right answer is the optimum %s.", p.number(r.Objective))
		} else {
			p.line("The right answer is that the model is %s.", r.Status)
		}
		if withNumbers {
			p.reason(r)
		}
	}}
}

// A labelled vector is one column of a table.
type labelled struct {
	heading string
	values  rational.Vector
}

func (p *page) reason(r *uso.Result) {
	m := p.model
	point, activities := labelled{"value", r.X}, labelled{"value", r.Activities(m)}
	switch {
	case r.Certificate.Crossed != nil:
		place := *r.Certificate.Crossed
		p.line("The lower bound of the %s %s is above its upper bound.", kindOf(place), Printable(place.Name(m)))
	case r.Status == certify.Infeasible:
		p.line("Add up the rows with these weights: a positive one takes the row's lower bound, and a negative one " +
			"its upper bound. No point within the bounds of the columns makes the sum as large as that demands.")
		p.numberTable(true, labelled{"weight", r.Farkas()})
	case r.Status == certify.Unbounded:
		p.line("This point is feasible. Any multiple of the step keeps it so, and improves the objective in proportion.")
		p.numberTable(false, point, labelled{"step", r.Ray})
		p.numberTable(true, activities, labelled{"step", (&uso.Result{X: r.Ray}).Activities(m)})
	default:
		holds := "lower"
		if m.Maximize {
			holds = "upper"
		}
		p.line("This point is feasible. The objective's gradient there is the sum of the rows and the columns, each "+
			"times its weight. Whatever has a positive weight is at its %s bound, and whatever has a negative one at "+
			"the other. So no feasible step improves the objective.", holds)
		p.numberTable(false, point, labelled{"weight", r.ReducedCosts(m)})
		p.numberTable(true, activities, labelled{"weight", r.Duals})
	}
}

// numberTable prints all rows or all columns, with exact numbers.
func (p *page) numberTable(ofRows bool, lists ...labelled) {
	if lists[0].values.Len() == 0 {
		return
	}
	table := [][]string{{kindOf(certify.Place{IsRow: ofRows})}}
	for k := range lists[0].values.Len() {
		table = append(table, []string{Printable(certify.Place{IsRow: ofRows, Index: k}.Name(p.model))})
	}
	for _, list := range lists {
		table[0] = append(table[0], list.heading)
		for k := range list.values.Len() {
			x := list.values.At(k)
			text := x.Decimal(2 * DefaultDigits)
			if !spells(text, x) {
				text = x.String()
			}
			table[k+1] = append(table[k+1], text)
		}
	}
	p.printf("\n")
	for _, line := range align(table, p.width()) {
		p.printf("%s\n", line)
	}
}
