package papers

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/series"
)

// smallModel is the most columns and rows for which the rational functions come unasked.
const smallModel = 16

// SeriesOptions adjust [Subject.Series].
type SeriesOptions struct {
	// Power is the last one to give. If it is nil, that is the deepest that
	// decides an edge, and at least 1.
	Power *int

	// Functions asks for the rational functions of a model that is not small.
	Functions bool
}

// A Series is the expansion at one vertex. Vectors follow Columns and Rows.
type Series struct {
	Vertex number `json:"vertex"`
	Outmap number `json:"outmap"`
	entryNames
	Terms     []seriesTerm `json:"terms"`
	Named     namedVectors `json:"named"`
	Functions *primalDual  `json:"functions,omitempty"`
	Edges     []seriesEdge `json:"edges"`

	subject *Subject
}

type seriesTerm struct {
	Power int `json:"power"`
	primalDual
}

type seriesEdge struct {
	Direction string `json:"direction"`
	Released  bool   `json:"released"`
	Outgoing  bool   `json:"outgoing"`
	Power     *int   `json:"power"` // nil for a tie that never breaks
	Function  string `json:"function,omitempty"`
}

// Series expands the solution at a vertex of a model's cube.
func (s *Subject) Series(ctx context.Context, vertex cube.Set, opts SeriesOptions) (*Series, error) {
	sides, err := s.Limit.Sides(vertex)
	if err != nil {
		return nil, err
	}
	expansion, err := s.Limit.System().Expand(ctx, sides)
	if err != nil {
		return nil, err
	}
	edges, err := expansion.Edges(ctx)
	if err != nil {
		return nil, err
	}
	r := &Series{Vertex: number{vertex}, entryNames: namesOf(s.Model), subject: s}
	last := max(r.setEdges(edges), 1)
	if opts.Power != nil {
		last = *opts.Power
	}
	terms := make([]certify.Term, max(last, 1)+2)
	for k := range terms {
		if terms[k], err = expansion.Term(ctx, k-1); err != nil {
			return nil, err
		}
		if k-1 <= last {
			r.Terms = append(r.Terms, seriesTerm{k - 1, primalDual{fractions(terms[k].X), fractions(terms[k].Y)}})
		}
	}
	r.Named = nameVectors(s.Model, sides, terms)
	if opts.Functions || len(r.Columns)+len(r.Rows) <= smallModel {
		return r, r.setFunctions(ctx, sides)
	}
	return r, nil
}

// setEdges returns the deepest power that decides one.
func (r *Series) setEdges(edges []series.Edge) (deepest int) {
	r.Edges = make([]seriesEdge, len(edges))
	for d, edge := range edges {
		r.Edges[d] = seriesEdge{Direction: r.subject.Names[d], Released: edge.Released, Outgoing: edge.Outgoing()}
		if edge.Sign != 0 {
			r.Edges[d].Power, deepest = new(edge.Power), max(deepest, edge.Power)
		}
		if edge.Outgoing() {
			r.Outmap.Set = r.Outmap.Flip(d)
		}
	}
	return deepest
}

func (r *Series) setFunctions(ctx context.Context, sides certify.Vertex) error {
	f, err := r.subject.Limit.System().Functions(ctx, sides)
	if err != nil {
		return err
	}
	r.Functions = &primalDual{texts(f.X), texts(f.Y)}
	for d := range r.Edges {
		r.Edges[d].Function = f.Edges[d].String()
	}
	return nil
}

// WriteText implements Report.
func (r *Series) WriteText(w io.Writer) {
	line(w, "vertex", r.subject.describe(r.Vertex.Set))
	if r.Outmap.IsEmpty() {
		line(w, "outmap", "0 {}: this is the sink")
	} else {
		line(w, "outmap", r.subject.describe(r.Outmap.Set))
	}
	header := []string{"power"}
	for _, term := range r.Terms {
		header = append(header, strconv.Itoa(term.Power))
	}
	line(w)
	line(w, header...)
	for k, label := range r.labels() {
		cells := []string{label}
		for _, term := range r.Terms {
			cells = append(cells, term.at(k))
		}
		line(w, cells...)
	}
	r.Named.writeText(w)
	if r.Functions != nil {
		line(w)
		for k, label := range r.labels() {
			line(w, label, "= "+r.Functions.at(k))
		}
	}
	r.writeEdges(w)
}

func (r *Series) writeEdges(w io.Writer) {
	cells := 4
	if r.Functions != nil {
		cells++
	}
	line(w)
	line(w, []string{"direction", "side", "edge", "decided at", "by the sign of"}[:cells]...)
	for _, e := range r.Edges {
		side, edge, power := "active", "incoming", "never"
		if e.Released {
			side = "released"
		}
		if e.Outgoing {
			edge = "outgoing"
		}
		if e.Power != nil {
			power = fmt.Sprint("power ", *e.Power)
		}
		line(w, []string{e.Direction, side, edge, power, e.Function}[:cells]...)
	}
}

// namedVectors are the papers' vectors at a vertex J, in their signs: the papers
// maximise cᵀx − ½xᵀQx, so their c and y are the negatives of ours.
type namedVectors struct {
	BBar []string `json:"b_bar"` // "-" for a row with no active side, which has no b
	CBar []string `json:"c_bar"`
	B    []string `json:"b"`
	C    []string `json:"c"`
	X    []string `json:"x"`
	Y    []string `json:"y"`
	T    []string `json:"t"`
}

// nameVectors takes the terms from power -1 to at least 1.
func nameVectors(m *model.Model, vertex certify.Vertex, terms []certify.Term) namedVectors {
	pole, constant := terms[0], terms[1]
	v := namedVectors{
		B: fractions(pole.Y), C: fractions(pole.X), X: fractions(constant.X), T: fractions(terms[2].X),
		BBar: make([]string, len(m.Rows)), Y: make([]string, len(m.Rows)), CBar: make([]string, len(m.Columns)),
	}
	for j, column := range m.Columns {
		gain := modelmath.Signed(m, column.Cost).Neg()
		v.CBar[j] = gain.Sub(pole.X.At(j)).String()
	}
	for i, row := range m.Rows {
		v.Y[i], v.BBar[i] = constant.Y.At(i).Neg().String(), "-"
		switch released := vertex.Rows[i]; {
		case row.Lower.Finite && released&model.LowerSide == 0:
			v.BBar[i] = row.Lower.Value.Sub(pole.Y.At(i)).String()
		case row.Upper.Finite && released&model.UpperSide == 0:
			v.BBar[i] = row.Upper.Value.Sub(pole.Y.At(i)).String()
		}
	}
	return v
}

func (v namedVectors) writeText(w io.Writer) {
	// No table: it would give the combining bar a column of its own.
	fmt.Fprintf(w, "\nb̄(J) = %s\nc̄(J) = %s\nb(J) = %s\nc(J) = %s\nx(J) = %s\ny(J) = %s\nt(J) = %s\n",
		tuple(v.BBar), tuple(v.CBar), tuple(v.B), tuple(v.C), tuple(v.X), tuple(v.Y), tuple(v.T))
}
