package papers

import (
	"context"
	"fmt"
	"io"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/oracle"
)

// maxSurveyedDimension bounds the work of measuring the depth at every vertex.
const maxSurveyedDimension = 12

// A Perturbation is a model solved with the cost c + Aᵀp, and mapped back.
type Perturbation struct {
	Columns []string `json:"columns"`
	Rows    []string `json:"rows"`
	P       []string `json:"p"`
	Sink    number   `json:"perturbed_sink"`

	// The depths are nil for a large cube.
	DepthBefore *Depth `json:"depth_before"`
	DepthAfter  *Depth `json:"depth_after"`

	// The answer of the original model.
	Status    certify.Status `json:"status"`
	Objective string         `json:"objective,omitempty"`
	X         []string       `json:"x,omitempty"`
	Duals     []string       `json:"duals,omitempty"`
	Ray       []string       `json:"ray,omitempty"`
	Farkas    []string       `json:"farkas,omitempty"`

	Model       *model.Model         `json:"-"` // the perturbed one
	Certificate *certify.Certificate `json:"-"` // for the original one

	subject *Subject
}

// Perturb solves the model under a random perturbation.
func (s *Subject) Perturb(ctx context.Context, seed uint64) (*Perturbation, error) {
	p := perturb(s.Model, seed)
	c, sink, err := p.Solve(ctx)
	if err != nil {
		return nil, err
	}
	r := &Perturbation{P: texts(p.P), Sink: number{s.Limit.Vertex(sink)}, Model: p.Model, subject: s}
	r.Columns, r.Rows = s.entryNames()
	r.setAnswer(c)
	if len(s.Names) > maxSurveyedDimension {
		return r, nil
	}
	perturbed, err := oracle.New(ctx, p.Model)
	if err != nil {
		return nil, err
	}
	if r.DepthBefore, err = Survey(ctx, s.Limit); err != nil {
		return nil, err
	}
	r.DepthAfter, err = Survey(ctx, perturbed)
	return r, err
}

func (r *Perturbation) setAnswer(c *certify.Certificate) {
	r.Certificate, r.Status = c, c.Status
	pole, constant := c.Pole(), c.Constant()
	switch c.Status {
	case certify.Infeasible:
		r.Farkas = fractions(pole.Y)
	case certify.Unbounded:
		r.X, r.Ray = fractions(constant.X), fractions(pole.X)
	default:
		r.Objective, r.X = c.Objective.String(), fractions(constant.X)
		for i := range r.Rows {
			price := constant.Y.At(i)
			if r.Model.Maximize {
				price = price.Neg()
			}
			r.Duals = append(r.Duals, price.String())
		}
	}
}

// WriteText implements Report.
func (r *Perturbation) WriteText(w io.Writer) {
	line(w, "p", tuple(r.P))
	if r.DepthAfter != nil {
		line(w, "downward edges before", describeDepth(r.DepthBefore))
		line(w, "downward edges after", describeDepth(r.DepthAfter))
	}
	line(w, "perturbed sink", r.subject.describe(r.Sink.Set))
	line(w, "status", string(r.Status)+", certified for the original model")
	if r.Objective != "" {
		line(w, "objective", r.Objective)
	}
	for i, vector := range [][]string{r.X, r.Duals, r.Ray, r.Farkas} {
		if len(vector) > 0 {
			line(w, []string{"x", "duals", "ray", "Farkas vector"}[i], tuple(vector))
		}
	}
}

func describeDepth(d *Depth) string {
	depth := plural(d.Coefficients, "coefficient")
	return fmt.Sprintf("%d decided within %s, %d tied for ever", d.Decided, depth, d.Tied)
}
