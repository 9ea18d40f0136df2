package worker

import (
	"bytes"
	"fmt"
	"io"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// solved is the part of a reply that holds a result.
type solved struct {
	Status      certify.Status          `json:"status"`
	Proves      string                  `json:"proves"`
	Objective   *string                 `json:"objective,omitempty"`
	Seconds     float64                 `json:"seconds"` // of the arithmetic, without reading and writing
	Iterations  int                     `json:"iterations"`
	Lean        bool                    `json:"lean,omitempty"`
	Vectors     map[string]packedVector `json:"vectors,omitempty"`
	Basis       *basis                  `json:"basis,omitempty"`
	Certificate *int                    `json:"certificate,omitempty"`
}

// deliver puts into the reply what the request wants of a solution.
func (c *call) deliver(s report.Solution, began time.Time) (err error) {
	r, out := s.Result, &solved{Status: "unknown", Proves: "nothing", Seconds: time.Since(began).Seconds()}
	if r != nil {
		out.Status, out.Proves, out.Iterations = r.Status, r.Proved.String(), r.Iterations+r.Pivots
	}
	if out.Status == certify.Optimal {
		out.Objective = numberText(r.Objective)
		// The certificate and the exact reduced costs can take longer to write than the model took to solve.
		out.Lean = c.Lean && r.Proved == certify.Answer
	}
	c.reply.solved = out
	for _, part := range c.Want {
		switch part {
		case "report":
			err = c.setReport(func(w io.Writer) error { return s.WriteJSON(c.ctx, w, style.Digits) })
		case "text":
			err = c.setText(func(w io.Writer) error { return s.WriteText(c.ctx, w, style) })
		case "vectors":
			c.attachVectors(s.Model, r)
		case "model":
			c.reply.Model = arraysOf(s.Model)
		case "basis":
			out.Basis = spell(r)
		case "certificate":
			err = c.attachCertificate(s.Model, r)
		default:
			err = fmt.Errorf("want: a result has no part %.40q", part)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *call) attachCertificate(m *model.Model, r *uso.Result) error {
	if r == nil || c.reply.Lean {
		return nil
	}
	var text bytes.Buffer
	err := certify.Write(&text, m, r.Certificate)
	c.reply.Certificate = c.reply.attach(text.Bytes())
	return err
}

// attachVectors attaches the vectors that apply to the result.
func (c *call) attachVectors(m *model.Model, r *uso.Result) {
	if r == nil || r.Certificate.Crossed != nil {
		return
	}
	out := c.reply
	out.Vectors = map[string]packedVector{}
	if r.Status == certify.Infeasible {
		out.Vectors["farkas"] = out.pack(r.Certificate.Pole().Y)
		if r.Proved == certify.Answer {
			return
		}
		out.Vectors["row_shift"] = out.pack(r.RowShift)
	}
	out.Vectors["x"] = out.pack(r.X)
	if r.Ray.Len() > 0 {
		out.Vectors["ray"] = out.pack(r.Ray)
	}
	if r.Status != certify.Optimal {
		return
	}
	const columnCost = 1000
	began := time.Now()
	var activities, slacks, reducedCosts rational.Vector
	_ = machine.BothAtOnce(columnCost*len(m.Columns), func() error {
		activities = r.Activities(m)
		slacks = slacksOf(m, activities)
		return nil
	}, func() error {
		reducedCosts = r.ReducedCosts(m)
		return nil
	})
	out.Seconds += time.Since(began).Seconds()
	out.Vectors["duals"], out.Vectors["slacks"] = out.pack(r.Duals), out.pack(slacks)
	if out.Lean {
		out.Vectors["reduced_costs"] = packedVector{Doubles: out.attach(doublesOf(reducedCosts))}
	} else {
		out.Vectors["reduced_costs"], out.Vectors["activities"] = out.pack(reducedCosts), out.pack(activities)
	}
}

// slacksOf returns b - Ax, where b is a row's upper bound, or else its lower bound, or else 0.
func slacksOf(m *model.Model, activities rational.Vector) rational.Vector {
	b := make([]rational.Number, len(m.Rows))
	for i, row := range m.Rows {
		if row.Upper.Finite {
			b[i] = row.Upper.Value
		} else if row.Lower.Finite {
			b[i] = row.Lower.Value
		}
	}
	return vectors.Sum(rational.VectorOf(b), vectors.Negated(activities))
}

// complete delivers what a lean reply left out. The client hands back x and
// the duals, which are a certificate but for its form, and are checked as one.
func (c *call) complete() error {
	m, err := c.readModel()
	if err != nil {
		return err
	}
	began := time.Now()
	r := &uso.Result{Status: certify.Optimal, Proved: certify.Answer}
	if r.X, err = c.unpack(c.X, len(m.Columns)); err != nil {
		return fmt.Errorf("x: %w", err)
	}
	if r.Duals, err = c.unpack(c.Duals, len(m.Rows)); err != nil {
		return fmt.Errorf("duals: %w", err)
	}
	if r.Objective, err = parseNumber(c.Objective); err != nil {
		return fmt.Errorf("objective: %w", err)
	}
	optimum := certify.Term{X: r.X, Y: r.Duals}
	if m.Maximize {
		optimum.Y = vectors.Negated(r.Duals)
	}
	pole := certify.Term{X: rational.NewVector(len(m.Columns)), Y: rational.NewVector(len(m.Rows))}
	r.Certificate = &certify.Certificate{
		Status: r.Status, Proves: r.Proved, Objective: r.Objective, Terms: []certify.Term{pole, optimum},
	}
	if !m.IsLinear() {
		if r.Certificate.Convexity, err = convexity.Prove(c.ctx, m); err != nil {
			return err
		}
	}
	if err := certify.Check(c.ctx, m, r.Certificate); err != nil {
		return err
	}
	return c.deliver(report.Solution{Model: m, Result: r}, began)
}
