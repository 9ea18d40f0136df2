package report

import (
	"encoding/json"
	"fmt"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
)

// Refusal returns the view of an objective that is not convex. Its text is an error message.
func Refusal(r *ops.Refusal) *View {
	text := func(p *page) {
		if r.Model.Maximize {
			p.line("the objective is not concave, so its maximisation is not convex.")
		} else {
			p.line("the objective is not convex: it has negative curvature.")
		}
		p.defect(r.Defect)
		switch enough := r.Defect.SufficientLimit().Decimal(1); {
		case r.BeyondRepair:
			p.section("That is above the limit of a repair. To repair it anyway, add --repair-limit %s.", enough)
		case r.Defect.IsRounding():
			p.section("Rounding can explain that. With --repair, a small ridge makes Q convex.")
		default:
			p.section("That is far beyond rounding. To add a ridge anyway, give --repair --repair-limit %s.", enough)
		}
	}
	object := func(p *page) files.Object {
		o := files.Object{{Key: "status", Value: "non-convex"}, {Key: "proves", Value: "nothing"}}
		return append(o, p.defectObject(r.Defect)...)
	}
	return &View{model: r.Model, text: text, json: object}
}

func (p *page) defect(d *analysis.Defect) {
	title := fmt.Sprintf("The defect of Q is %s beside a size of %s, a share of %s. It is |d'Qd|/d'd for this direction d",
		d.Curvature.Decimal(sizeDigits), d.Size.Decimal(sizeDigits), d.Share().Decimal(sizeDigits))
	p.list(p.byColumn("", title, d.Direction).nonZero())
}

func (p *page) defectObject(d *analysis.Defect) files.Object {
	return files.Object{
		{Key: "direction", Value: p.exact(p.byColumn("", "", d.Direction).nonZero())},
		{Key: "curvature", Value: d.Curvature},
		{Key: "size", Value: d.Size},
		{Key: "share", Value: json.Number(d.Share().Decimal(sizeDigits))},
	}
}
