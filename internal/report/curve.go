package report

import (
	"encoding/csv"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/rational"
)

// varied names what the curve varies: its kind, and that with the name of the column or row.
func varied(o *analysis.CurveOptions) (kind, label string) {
	const longestName = 50
	switch {
	case o.Column != "":
		name, _ := cut(Printable(o.Column), longestName)
		return "cost", "cost of " + name
	case o.Row != "":
		name, _ := cut(Printable(o.Row), longestName)
		return "bound", "bound of " + name
	}
	return "step", "step along the direction"
}

// curve prints where there is an optimum, and the ends of the pieces.
func (p *rangePage) curve(s *ops.Sensitivity) {
	c := s.Curve
	kind, _ := varied(s.Varied)
	if c.Domain.IsCrossed() {
		p.section("There is no optimum for any %s.", kind)
		return
	}
	from, to := ends(&c.Domain)
	p.section("There is an optimum for a %s from %s to %s.", kind, p.cell(from), p.cell(to))
	if len(c.Pieces) == 0 {
		return
	}
	places, objectives := strip{kind}, strip{"objective"}
	add := func(point analysis.CurvePoint) {
		places, objectives = append(places, p.shortest(point.At)), append(objectives, p.shortest(point.Objective))
	}
	for k, piece := range c.Pieces {
		if k == 0 && !piece.From.At.Equal(piece.To.At) {
			add(piece.From.CurvePoint)
		}
		add(piece.To.CurvePoint)
	}
	p.strips(places, []strip{objectives})
	if s.Varied.Whole {
		p.section("Between these, x and the duals move along straight lines. --json and --csv have them.")
	}
}

func (p *page) curveObject(c *analysis.Curve) files.Object {
	point := func(p analysis.CurvePoint) files.Object {
		return files.Object{{Key: "at", Value: p.At}, {Key: "objective", Value: p.Objective}}
	}
	end := func(e analysis.PieceEnd) files.Object {
		o := point(e.CurvePoint)
		o.Add("x", p.exact(p.byColumn("", "", e.X).nonZero()))
		o.Add("duals", p.exact(p.byRow("", "", e.Duals).nonZero()))
		return o
	}
	o := files.Object{{Key: "current", Value: c.Current}}
	if !c.Domain.IsCrossed() {
		o.Add("domain_from", numberOrNull(c.Domain.Lower))
		o.Add("domain_to", numberOrNull(c.Domain.Upper))
	}
	o.Add("exact", c.Exact)
	o.Add("points", sparse.Mapped(c.Points, point))
	o.Add("pieces", sparse.Mapped(c.Pieces, func(piece analysis.Piece) files.Object {
		return files.Object{
			{Key: "start", Value: end(piece.From)}, {Key: "end", Value: end(piece.To)}, {Key: "curvature", Value: piece.Curvature},
		}
	}))
	return o
}

// curveCSV writes a line for each end of each piece.
func (p *page) curveCSV(c *analysis.Curve) {
	out := csv.NewWriter(p)
	defer out.Flush()
	header := []string{"piece", "at", "objective"}
	for _, column := range p.model.Columns {
		header = append(header, "x "+Printable(column.Name))
	}
	for _, row := range p.model.Rows {
		header = append(header, "dual "+Printable(row.Name))
	}
	_ = out.Write(header) // an error shows when the page is flushed
	for k, piece := range c.Pieces {
		for _, e := range [...]analysis.PieceEnd{piece.From, piece.To} {
			point := p.csvNumbers(rational.VectorOf([]rational.Number{e.At, e.Objective}))
			_ = out.Write(slices.Concat([]string{strconv.Itoa(k + 1)}, point, p.csvNumbers(e.X), p.csvNumbers(e.Duals)))
		}
	}
}
