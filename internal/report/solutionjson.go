package report

import (
	"context"
	"encoding/json"
	"io"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
)

// WriteJSON writes all of s for a script. docs/commands.md lists the keys.
func (s Solution) WriteJSON(ctx context.Context, w io.Writer, digits int) error {
	o := s.headingObject(ctx)
	if r := s.Result; r != nil {
		o.Add("method", r.Method)
		o.Add("evaluations", r.Evaluations)
		o.Add("pivots", r.Pivots)
		o.Add("fallbacks", append([]string{}, r.Fallbacks...))
		found := crossings(s.Model)
		if len(found) > 0 {
			o.Add("crossed", found)
		}
		var approximate files.Object
		if r.Status == certify.Optimal {
			approximate.Add("objective", json.Number(r.Objective.Decimal(machine.Digits(ctx, digits))))
		}
		for _, l := range s.listings(Style{Whole: true}) {
			o.Add(l.key, l.exact(ctx))
			approximate.Add(l.key, l.approximate(ctx, digits))
		}
		o.Add("approximate", approximate)
	}
	return files.WriteJSON(w, o)
}

func (s Solution) headingObject(ctx context.Context) files.Object {
	var o files.Object
	if m := s.Model; m != nil {
		o.Add("model", files.Object{
			{Key: "name", Value: m.Name}, {Key: "maximize", Value: m.Maximize},
			{Key: "columns", Value: len(m.Columns)}, {Key: "rows", Value: len(m.Rows)},
		})
	}
	if len(s.ReadAsInfinite) > 0 {
		o.Add("read_as_infinite", s.ReadAsInfinite)
	}
	addRepair(ctx, &o, s.Repair)
	if s.Result != nil {
		addClaim(&o, s.Result.Certificate)
	} else {
		o.Add("status", "unknown")
		o.Add("proves", "nothing")
	}
	if s.Stopped != nil {
		o.Add("stopped", s.Stopped.Error())
	}
	return o
}

func addClaim(o *files.Object, c *certify.Certificate) {
	o.Add("status", c.Status)
	o.Add("proves", c.Proves.String())
	if c.Status == certify.Optimal {
		o.Add("objective", c.Objective.String())
	}
}
