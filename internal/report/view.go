package report

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/model"
)

// A View is a report that can be written in several formats.
type View struct {
	model *model.Model
	text  func(*page)
	json  func(*page) files.Object
	csv   func(*page) // nil unless the report is a table

	// jsonTail, if not nil, has the keys that are known only once the others are written.
	jsonTail func() files.Object
}

// newView returns the view of a report about m, given the two ways to put it on a page.
func newView[R any](r R, m *model.Model, text func(*page, R), json func(*page, R) files.Object) *View {
	return &View{model: m, text: func(p *page) { text(p, r) }, json: func(p *page) files.Object { return json(p, r) }}
}

// A Format is a way to write a view.
type Format int

// The formats.
const (
	Text Format = iota
	JSON
	CSV // only for a report that is a table
)

// Write writes the view. Once ctx has ended, it shortens or leaves out the
// numbers that would take long to write.
func (v *View) Write(ctx context.Context, w io.Writer, style Style) error {
	style.Whole, style.Digits = style.Whole || style.Format == JSON, machine.Digits(ctx, style.Digits)
	style.Cutoff = cmp.Or(style.Cutoff, context.Background())
	p := &page{Writer: bufio.NewWriter(w), Style: style, ctx: ctx, model: v.model, wholeFlag: "--json"}
	switch style.Format {
	case JSON:
		return files.WriteJSON(w, p.markedIfCut(v.json(p), v.jsonTail))
	case CSV:
		v.csv(p)
	default:
		v.text(p)
	}
	return p.Flush()
}

// markedIfCut yields the members of o and of any tail, and then says so if writing them has met the Cutoff.
func (p *page) markedIfCut(o files.Object, tail func() files.Object) iter.Seq[files.Member] {
	return func(yield func(files.Member) bool) {
		saysStopped := false
		for k := 0; k < len(o); k++ {
			if !yield(o[k]) {
				return
			}
			saysStopped = saysStopped || o[k].Key == "stopped"
			if k == len(o)-1 && tail != nil {
				o, tail = append(o, tail()...), nil
			}
		}
		if p.isCut && yield(files.Member{Key: "incomplete", Value: true}) && !saysStopped {
			yield(files.Member{Key: "stopped", Value: context.Cause(p.Cutoff).Error()})
		}
	}
}

// Text returns the view as a person reads it.
func (v *View) Text(ctx context.Context, digits int) string {
	var text strings.Builder
	_ = v.Write(ctx, &text, Style{Digits: digits}) // a Builder does not fail
	return text.String()
}

// heading prints the fields that say which model is meant, and what is proved of it.
func (p *page) heading(s *ops.Subject, r *uso.Result) {
	p.modelField()
	if large := s.ReadAsInfinite; len(large) > 0 {
		text := fmt.Sprintf("%s on line %d", files.Quote(large[0].Text), large[0].Line)
		if len(large) > 1 {
			text += ", and " + Counted(len(large)-1, "more number")
		}
		p.field("Infinite", "the file's "+text+", read as no bound")
	}
	p.repairField(s.Repair)
	p.claim(s, certificateOf(r))
	p.stoppedField(s)
}

// headingObject is heading in JSON.
func (p *page) headingObject(s *ops.Subject, r *uso.Result) files.Object {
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
	o = append(o, p.repairObject(s.Repair)...)
	addClaim(&o, certificateOf(r))
	if bounded, isBounded := errors.AsType[*uso.BoundError](s.Stopped); isBounded {
		o.Add("bound", bounded.Bound.String())
	}
	if s.Stopped != nil {
		o.Add("stopped", s.Stopped.Error())
	}
	return o
}

func certificateOf(r *uso.Result) *certify.Certificate {
	if r == nil {
		return nil
	}
	return r.Certificate
}

func (p *page) modelField() {
	m := p.model
	if m == nil {
		return
	}
	kind, sense := "LP", "minimise"
	if !m.IsLinear() {
		kind = "QP"
	}
	if m.Maximize {
		sense = "maximise"
	}
	text := fmt.Sprintf("%s, %s, %s, %s", kind, sense, Counted(len(m.Columns), "column"), Counted(len(m.Rows), "row"))
	if m.Name != "" {
		text = Printable(m.Name) + ": " + text
	}
	p.field("Model", text)
}

func (p *page) statusField(s *ops.Subject, c *certify.Certificate) {
	switch {
	case c == nil:
		p.field("Status", "unknown")
	case s.IsRepaired() && s.Repair.Finished():
		p.field("Status", string(c.Status)+" after repair")
	default:
		p.field("Status", string(c.Status))
	}
}

func (p *page) stoppedField(s *ops.Subject) {
	if s.Stopped != nil {
		p.field("Stopped", s.Stopped.Error())
	}
}

// claim prints what a certificate says. It is nil if nothing was proved.
func (p *page) claim(s *ops.Subject, c *certify.Certificate) {
	p.statusField(s, c)
	if bounded, isBounded := errors.AsType[*uso.BoundError](s.Stopped); isBounded && c == nil {
		p.boundField(bounded.Bound)
		return
	}
	if c == nil {
		p.field("Proved", "nothing")
		return
	}
	if c.Status == certify.Optimal {
		p.fieldOf("Objective", strings.SplitN(p.number(c.Objective), " ", 2))
	}
	p.field("Proved", c.Proves.String()+": "+meaningOf(c))
}

// addClaim is claim in JSON.
func addClaim(o *files.Object, c *certify.Certificate) {
	if c == nil {
		o.Add("status", "unknown")
		o.Add("proves", "nothing")
		return
	}
	o.Add("status", c.Status)
	o.Add("proves", c.Proves.String())
	if c.Status == certify.Optimal {
		o.Add("objective", c.Objective.String())
	}
}

func meaningOf(c *certify.Certificate) string {
	var answer, shortest string
	switch c.Status {
	case certify.Optimal:
		answer, shortest = "the objective is optimal", "the shortest optimal x and duals"
	case certify.Infeasible:
		answer, shortest = "no point is feasible", "the shortest repair of the rows"
	case certify.Unbounded:
		answer, shortest = "the objective improves without end", "the steepest ray"
	}
	switch c.Proves {
	case certify.Answer:
		return answer
	case certify.Shortest:
		return shortest
	}
	return shortest + ", and which bounds are binding"
}

// kindOf returns "row" or "column".
func kindOf(place certify.Place) string {
	if place.IsRow {
		return "row"
	}
	return "column"
}
