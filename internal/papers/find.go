package papers

import (
	"context"
	"io"
	"strconv"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/seesaw"
)

// A Search is one run of a sink finder.
type Search struct {
	Rule        seesaw.Rule `json:"rule"`
	Directions  []string    `json:"directions"`
	Sink        *number     `json:"sink"` // nil if the finder failed
	Evaluations int         `json:"evaluations"`
	Looped      bool        `json:"looped"`
	Trace       []step      `json:"trace,omitempty"`
	Solution    []string    `json:"solution,omitempty"` // of an LCP

	subject *Subject
}

type step struct {
	Vertex number `json:"vertex"`
	Outmap number `json:"outmap"`
}

// Find runs a sink finder, and keeps its trace if asked. Where the finder
// fails, it returns the search so far with the error.
func (s *Subject) Find(ctx context.Context, opts seesaw.Options, trace bool) (*Search, error) {
	if err := levels.CheckCubeSize(opts.Rule, len(s.Names)); err != nil {
		return nil, err
	}
	search := &Search{Rule: opts.Rule, Directions: s.Names, subject: s}
	if trace {
		opts.Trace = func(vertex, outmap cube.Set) {
			search.Trace = append(search.Trace, step{number{vertex}, number{outmap}})
		}
	}
	found, err := seesaw.Find(ctx, s.Oracle, opts)
	search.Evaluations, search.Looped = found.Evaluations, found.Looped
	if err != nil {
		return search, err
	}
	search.Sink = &number{found.Sink}
	if s.LCP == nil {
		return search, nil
	}
	x, err := s.LCP.Point(ctx, found.Sink)
	search.Solution = fractions(x)
	return search, err
}

// Visits returns the vertices of the trace.
func (s *Search) Visits() []cube.Set {
	return sparse.Mapped(s.Trace, func(step step) cube.Set { return step.Vertex.Set })
}

// WriteText implements Report.
func (s *Search) WriteText(w io.Writer) {
	if len(s.Trace) > 0 {
		line(w, "step", "vertex", "outmap")
		for i, step := range s.Trace {
			line(w, strconv.Itoa(i+1), s.subject.describe(step.Vertex.Set), s.subject.describe(step.Outmap.Set))
		}
		line(w)
	}
	if s.Looped {
		line(w, "rule", string(s.Rule)+", which looped, and then "+string(seesaw.LeastIndex))
	} else {
		line(w, "rule", string(s.Rule))
	}
	if s.Sink != nil {
		line(w, "sink", s.subject.describe(s.Sink.Set))
	}
	line(w, "evaluations", strconv.Itoa(s.Evaluations))
	if len(s.Solution) > 0 {
		line(w, "solution", tuple(s.Solution))
	}
}
