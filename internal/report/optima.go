package report

import (
	"encoding/csv"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/rational"
)

// Optima returns the view of a set of optima. Its list is found as the view is first
// written, and later writings only count it. docs/optima.md lists its keys.
func Optima(o *ops.Optima) *View {
	others := map[analysis.GeneratorKind][]files.JSONValue{} // the rays and lines wait for the last vertex
	return &View{
		model: o.Model,
		text:  func(p *page) { p.optima(o) },
		csv:   func(p *page) { p.optimaCSV(o) },
		json:  func(p *page) files.Object { return p.optimaObject(o, others) },
		jsonTail: func() files.Object {
			var tail files.Object
			tail.Add("rays", slices.Values(others[analysis.Ray]))
			tail.Add("lines", slices.Values(others[analysis.Line]))
			tail.Add("complete", o.Complete)
			tail.Add("not_certified", []string{"dimension", "constant", "tight", "complete"})
			if o.Ending != nil {
				tail.Add("stopped", o.Ending.Error())
			}
			return tail
		},
	}
}

// variables returns the listing of a vector like those of the set, and names the rows or columns that it calls tight.
func (p *page) variables(o *ops.Optima, values rational.Vector) (l listing, tight []string) {
	l, other := p.byColumn("", "", values), p.byRow("", "", values)
	if o.Duals {
		l, other = other, l
	}
	return l, sparse.Mapped(o.Tight, other.name)
}

func constantOf(o *ops.Optima, all listing) listing {
	name := func(t int) string { return all.name(o.Constant[t]) }
	return listing{title: "The same in every optimum", mark: notCertified, name: name, values: o.Values}
}

func (p *page) optima(o *ops.Optima) {
	p.wholeFlag = "--output FILE"
	p.heading(&o.Subject, o.Result)
	p.repairs(o.Repair)
	if o.Result != nil && o.Result.Status != certify.Optimal {
		p.section(`There are no optima. "uso-exact inspect" shows the cause, and --repair describes the nearest model that has some.`)
	}
	if o.Dimension < 0 {
		return
	}
	what, whatIsTight := "x", "Rows that are tight in every optimum"
	if o.Duals {
		what, whatIsTight = "duals", "Columns whose reduced cost is 0 in every optimum"
	}
	l, tight := p.variables(o, rational.Vector{})
	p.section("The set of optimal %s has the dimension %d. %s", what, o.Dimension, notCertified)
	if len(o.Constant) > 0 {
		p.list(constantOf(o, l))
	}
	if len(tight) > 0 {
		p.section("%s: %s", whatIsTight, notCertified)
		p.pieces(gutter, len(tight), func(t int) string { return Printable(tight[t]) })
	}
	amongConstants := sparse.Places(o.Constant, len(p.model.Columns)+len(p.model.Rows))
	o.List(func(g analysis.Generator) error {
		if o.Dimension == 0 { // the constants are all there is
			return nil
		}
		if isFirst(o, g) {
			p.section("The values that vary, where they are not 0: %s", certified)
		}
		l.values = g.Values
		places := slices.DeleteFunc(l.places(true), func(i int) bool { return amongConstants[i] != sparse.None })
		p.pieces(fmt.Sprintf("%s%s %d%s", gutter, g.Kind, o.Counts[g.Kind], gutter), max(len(places), 1), func(t int) string {
			if len(places) == 0 {
				return "all 0"
			}
			return Printable(l.name(places[t])) + " = " + p.brief(g.Values, places[t])
		})
		return p.Flush()
	})
	p.optimaCount(o)
}

// isFirst reports whether g, which is being listed, begins the list.
func isFirst(o *ops.Optima, g analysis.Generator) bool {
	return g.Kind == analysis.Vertex && o.Counts[g.Kind] == 1
}

// pieces prints a list of n short texts after a lead, on as many lines as it needs.
func (p *page) pieces(lead string, n int, text func(t int) string) {
	texts := make([]string, p.shown(n))
	for t := range texts {
		texts[t] = text(t)
		if t < n-1 {
			texts[t] += ","
		}
	}
	if len(texts) < n {
		texts = append(texts, fmt.Sprintf("and %d more", n-len(texts)))
	}
	p.printf("%s\n", strings.TrimRight(flow(lead, strings.Repeat(" ", len(lead)), " ", texts, p.width()), " "))
}

func (p *page) optimaCount(o *ops.Optima) {
	count := fmt.Sprintf("%s, %s and %s", strings.Replace(Counted(o.Counts[analysis.Vertex], "vertex"), "vertexs", "vertices", 1),
		Counted(o.Counts[analysis.Ray], "ray"), Counted(o.Counts[analysis.Line], "line"))
	switch {
	case o.Dimension == 0 && o.Complete:
		p.section("So the optimum is unique. %s", notCertified)
	case o.Complete:
		p.section("The list is complete, with %s. %s", count, notCertified)
	case o.Ending != nil || o.Stopped != nil:
		p.section("The list is incomplete, with %s: %v.", count, errors.Join(o.Stopped, o.Ending))
	default:
		p.section("The list is incomplete, with %s. A higher --limit lists more.", count)
	}
}

func (p *page) optimaObject(o *ops.Optima, others map[analysis.GeneratorKind][]files.JSONValue) files.Object {
	object := p.headingObject(&o.Subject, o.Result)
	if o.Result == nil {
		return object
	}
	l, tight := p.variables(o, rational.Vector{})
	if o.Dimension >= 0 || o.Complete {
		object.Add("dimension", o.Dimension)
		object.Add("constant", p.exact(constantOf(o, l)))
		object.Add("tight", tight)
	}
	object.Add("vertices", iter.Seq[files.JSONValue](func(yield func(files.JSONValue) bool) {
		o.List(func(g analysis.Generator) error {
			var values files.Object
			l.values = g.Values
			places := l.places(true)
			for t, fraction := range vectors.Fractions(p.ctx, vectors.Gather(g.Values, places)) {
				values.Add(l.name(places[t]), files.Numeral(fraction))
			}
			if g.Kind != analysis.Vertex {
				others[g.Kind] = append(others[g.Kind], values)
			} else if !yield(values) {
				return errors.New("the output has failed") // as the writer will say
			}
			return nil
		})
	}))
	return object
}

// optimaCSV writes a line for each vertex, ray and line.
func (p *page) optimaCSV(o *ops.Optima) {
	out := csv.NewWriter(p)
	defer out.Flush()
	l, _ := p.variables(o, rational.Vector{})
	o.List(func(g analysis.Generator) error {
		if isFirst(o, g) {
			header := []string{"kind"}
			for i := range g.Values.Len() {
				header = append(header, SpreadsheetText(l.name(i)))
			}
			_ = out.Write(header) // an error shows again below
		}
		return out.Write(append([]string{string(g.Kind)}, p.csvNumbers(g.Values)...))
	})
}

// csvNumbers are exact, unless the style has digits.
func (p *page) csvNumbers(v rational.Vector) []string {
	if p.Digits == 0 {
		return vectors.Fractions(p.ctx, v)
	}
	decimals := make([]string, v.Len())
	for i := range decimals {
		decimals[i] = v.Decimal(i, p.digits())
	}
	return decimals
}
