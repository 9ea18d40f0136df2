package report

import (
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
)

// Verdict returns the view of a checked certificate. docs/certificate.md lists its keys.
func Verdict(v *ops.Verdict) *View {
	return newView(v, v.Model, (*page).verdict, (*page).verdictObject)
}

func (p *page) verdict(v *ops.Verdict) {
	p.modelField()
	p.repairField(v.Repair)
	if r := v.Rejection; r != nil {
		p.field("Verdict", "rejected")
		p.field("Because", Printable(r.Error()))
		if r.Direction.Len() > 0 {
			p.list(p.byColumn("", "It curves the wrong way along this direction", r.Direction).nonZero())
		}
	} else {
		p.field("Verdict", "accepted")
		p.claim(&v.Subject, v.Certificate)
	}
	p.repairs(v.Repair)
}

func (p *page) verdictObject(v *ops.Verdict) files.Object {
	r := v.Rejection
	o := files.Object{{Key: "accepted", Value: r == nil}}
	o = append(o, p.repairObject(v.Repair)...)
	if r == nil {
		addClaim(&o, v.Certificate)
		return o
	}
	o.Add("proves", "nothing")
	o.Add("reason", r.Reason)
	if r.Column != "" {
		o.Add("column", r.Column)
	}
	if r.Row != "" {
		o.Add("row", r.Row)
	}
	if r.Direction.Len() > 0 {
		o.Add("direction", p.exact(p.byColumn("", "", r.Direction).nonZero()))
	}
	return o
}
