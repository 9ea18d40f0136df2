package report

import (
	"context"
	"io"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
)

// A Verdict is what came of checking a certificate.
type Verdict struct {
	Model       *model.Model
	Repair      *analysis.Repaired   // nil unless Model is the result of one
	Certificate *certify.Certificate // needed only if it was accepted
	Rejection   *certify.Rejection   // nil if it was
}

// WriteText writes v for a person.
func (v Verdict) WriteText(ctx context.Context, w io.Writer, style Style) error {
	p := newPage(w, v.Model, style, "--json")
	p.modelField()
	p.repairField(v.Repair)
	r := v.Rejection
	if r != nil {
		p.field("Verdict", "rejected")
		p.field("Because", Printable(r.Error()))
		if r.Direction.Len() > 0 {
			p.list(ctx, v.direction())
		}
	} else {
		p.field("Verdict", "accepted")
		p.claim(v.Certificate)
	}
	p.repairs(ctx, v.Repair)
	return p.Flush()
}

func (v Verdict) direction() listing {
	l := nonConvexity{Model: v.Model, Direction: v.Rejection.Direction}.listing()
	l.title = "It curves the wrong way along this direction"
	return l
}

// WriteJSON writes v for a script.
func (v Verdict) WriteJSON(ctx context.Context, w io.Writer) error {
	r := v.Rejection
	o := files.Object{{Key: "accepted", Value: r == nil}}
	addRepair(ctx, &o, v.Repair)
	if r == nil {
		addClaim(&o, v.Certificate)
		return files.WriteJSON(w, o)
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
		o.Add("direction", v.direction().exact(ctx))
	}
	return files.WriteJSON(w, o)
}
