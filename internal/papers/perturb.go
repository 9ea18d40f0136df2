// Jaggi perturbs the cost to c + Aᵀp for a random p. On the feasible set that
// adds the constant pᵀb, so the optimal x stay and the duals move by p. For an LP
// in standard form without a zero column, it makes every entry of t(J) non-zero
// for almost all p, so that three coefficients decide each downward edge. The cube
// itself may change.

package papers

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/oracle"
	"github.com/uso-exact/uso/rational"
)

// maxSurveyedDimension bounds the work of measuring the depth at every vertex.
const maxSurveyedDimension = 12

// grid is the number of values that an entry of p can take. An edge is left
// undecided by at most one of them, whatever the other entries are.
const grid = 1_000_000_000_000

// A Perturbation is a model solved with the cost c + Aᵀp, and mapped back.
type Perturbation struct {
	entryNames
	P    []string `json:"p"`
	Sink number   `json:"perturbed_sink"`

	// The depths are nil for a large cube.
	DepthBefore *depth `json:"depth_before"`
	DepthAfter  *depth `json:"depth_after"`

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

// Perturb solves the model under a random perturbation, and has certify accept
// the answer for the original one.
func (s *Subject) Perturb(ctx context.Context, seed uint64) (*Perturbation, error) {
	perturbed, p := perturb(s.Model, seed)
	result, err := uso.Solve(ctx, perturbed, uso.Options{Prove: certify.Sink})
	if err != nil {
		return nil, err
	}
	r := &Perturbation{
		entryNames: namesOf(s.Model), P: texts(p), Sink: number{s.Limit.Vertex(result.Certificate.Sink)},
		Status: result.Status, Model: perturbed, subject: s,
	}
	r.mapBack(result, p)
	if err := certify.Check(ctx, s.Model, r.Certificate); err != nil {
		return nil, fmt.Errorf("checking the answer for the original model: %w", err)
	}
	if len(s.Names) > maxSurveyedDimension {
		return r, nil
	}
	if r.DepthBefore, err = depthOf(ctx, s.Model); err != nil {
		return nil, err
	}
	r.DepthAfter, err = depthOf(ctx, perturbed)
	return r, err
}

// perturb returns m with the cost c + Aᵀp, in the model's own sense. An entry of
// p is in (0, 1] for an equation. It is 0 for any other row, whose value is not constant.
func perturb(m *model.Model, seed uint64) (perturbed *model.Model, p []rational.Number) {
	random := rand.New(rand.NewPCG(seed, 0))
	perturbed, p = new(*m), make([]rational.Number, len(m.Rows))
	for i, row := range m.Rows {
		if row.IsFixed() {
			p[i] = rational.New(1+random.Int64N(grid), grid)
		}
	}
	perturbed.Columns = slices.Clone(m.Columns)
	for j := range perturbed.Columns {
		column := &perturbed.Columns[j]
		for _, a := range column.Entries {
			column.Cost = column.Cost.Add(a.Value.Mul(p[a.Row]))
		}
	}
	return perturbed, p
}

// mapBack sets the original model's answer from the perturbed one's. Its certificate
// proves only the answer, since the duals need not be the shortest.
func (r *Perturbation) mapBack(result *uso.Result, p []rational.Number) {
	pole := certify.Term{X: rational.NewVector(len(r.Columns)), Y: rational.NewVector(len(r.Rows))}
	constant, objective := pole, result.Objective
	switch result.Status {
	case certify.Infeasible:
		pole.Y = result.Certificate.Pole().Y
		r.Farkas = fractions(pole.Y)
	case certify.Unbounded:
		pole.X, constant.X = result.Ray, result.X
		r.Ray, r.X = fractions(pole.X), fractions(constant.X)
	default:
		duals := make([]rational.Number, len(p))
		for i, row := range r.Model.Rows {
			duals[i], objective = result.Duals.At(i).Sub(p[i]), objective.Sub(p[i].Mul(row.Lower.Value))
		}
		r.Objective, r.X, r.Duals = objective.String(), fractions(result.X), texts(duals)
		// Terms belong to the minimisation.
		constant = certify.Term{X: result.X, Y: modelmath.SignedVector(r.Model, rational.VectorOf(duals))}
	}
	r.Certificate = &certify.Certificate{
		Status: result.Status, Proves: certify.Answer, Objective: objective, Terms: []certify.Term{pole, constant},
	}
}

// WriteText implements Report.
func (r *Perturbation) WriteText(w io.Writer) {
	line(w, "p", tuple(r.P))
	if r.DepthAfter != nil {
		line(w, "downward edges before", r.DepthBefore.String())
		line(w, "downward edges after", r.DepthAfter.String())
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

// A depth says how far the series must go to orient every edge of a cube from
// its released end.
type depth struct {
	Decided      int `json:"decided"`      // edges that some coefficient decides
	Coefficients int `json:"coefficients"` // the most that one of them needs, from power -1 on
	Tied         int `json:"tied"`         // edges whose slack is identically zero
}

// depthOf visits every vertex of a small cube.
func depthOf(ctx context.Context, m *model.Model) (*depth, error) {
	o, err := oracle.New(ctx, m)
	if err != nil {
		return nil, err
	}
	d := new(depth)
	for v := range uint64(1) << o.Dimension() {
		edges, err := o.Edges(ctx, cube.FromBits(v))
		if err != nil {
			return nil, err
		}
		for _, edge := range edges {
			switch {
			case !edge.Released:
			case edge.Sign == 0:
				d.Tied++
			default:
				d.Decided++
				d.Coefficients = max(d.Coefficients, edge.Power+2)
			}
		}
	}
	return d, nil
}

func (d *depth) String() string {
	return fmt.Sprintf("%d decided within %s, %d tied for ever", d.Decided, report.Counted(d.Coefficients, "coefficient"), d.Tied)
}
