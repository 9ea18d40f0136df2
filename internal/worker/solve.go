package worker

import (
	"bytes"
	"cmp"
	"fmt"
	"time"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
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
	Fallbacks   []string                `json:"fallbacks,omitempty"`
	Miss        *string                 `json:"miss,omitempty"`
	NearMiss    bool                    `json:"near_miss,omitempty"`
	Lean        bool                    `json:"lean,omitempty"`
	Vectors     map[string]packedVector `json:"vectors,omitempty"`
	Basis       *basis                  `json:"basis,omitempty"`
	Certificate *int                    `json:"certificate,omitempty"`
}

func (c *call) solve(r ops.Request) (err error) {
	request := ops.SolveRequest{Request: r, Options: uso.Options{Method: c.Method}, Measure: c.Measure}
	if request.Options.Prove, err = certify.ParseLevel(cmp.Or(c.Prove, "sink")); err != nil {
		return err
	}
	if c.Start != nil && c.Start.File != nil {
		request.StartFile = c.input(c.Start.File)
	} else if c.Start != nil {
		request.Prepare = c.startingBasis
	}
	s, err := ops.Solve(c.ctx, request)
	if s == nil || s.Model == nil || r.Repair != nil && s.Repair == nil {
		return err
	}
	if s.Repair != nil {
		err = cmp.Or(c.setReport(report.Repair(s.Repair)), err)
	}
	if s.IsRepaired() || c.Op == "repair" {
		c.reply.Model = arraysOf(s.Model)
	}
	return cmp.Or(c.deliver(s), err)
}

func (c *call) repair(r ops.Request) (err error) {
	if r.Repair, err = c.repairOptions.translate(c); err != nil {
		return err
	}
	return c.solve(r)
}

// complete delivers what a lean reply left out. The client hands back the optimum, which is checked again.
func (c *call) complete(r ops.Request) error {
	m, err := ops.Load(c.ctx, r)
	if err != nil {
		return err
	}
	x, xErr := c.unpack(c.X, len(m.Columns))
	duals, dualsErr := c.unpack(c.Duals, len(m.Rows))
	objective, objectiveErr := parseNumber(c.Objective)
	if err := cmp.Or(within("x", xErr), within("duals", dualsErr), within("objective", objectiveErr)); err != nil {
		return err
	}
	began := time.Now()
	result, err := uso.VerifyOptimum(c.ctx, m, objective, x, duals)
	if err != nil {
		return err
	}
	return c.deliver(&ops.Solution{Subject: ops.Subject{Model: m}, Result: result, Elapsed: time.Since(began)})
}

// deliver puts into the reply what the request wants of a solution.
func (c *call) deliver(s *ops.Solution) (err error) {
	r, out := s.Result, &solved{Status: "unknown", Proves: "nothing", Seconds: s.Elapsed.Seconds()}
	if r != nil {
		out.Status, out.Proves, out.Iterations = r.Status, r.Proved.String(), r.Iterations+r.Pivots
		out.Fallbacks = r.Fallbacks
	}
	if miss, isSmall := s.Miss(); !miss.IsZero() {
		out.Miss, out.NearMiss = numberText(miss), isSmall && r.Proved > certify.Answer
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
			err = c.setReport(report.Solution(s))
		case "text":
			c.reply.Text = report.Solution(s).Text(c.ctx, report.DefaultDigits)
		case "vectors", "lean_vectors":
			c.attachVectors(s, part == "vectors")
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
func (c *call) attachVectors(s *ops.Solution, withExactSlacks bool) {
	m, r := s.Model, s.Result
	if r == nil || r.Certificate.Crossed != nil {
		return
	}
	out := c.reply
	out.Vectors = map[string]packedVector{}
	if r.Status == certify.Infeasible {
		out.Vectors["farkas"] = out.pack(r.Farkas())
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
	const columnCost = 1000 // nanoseconds
	began := time.Now()
	var activities, slacks, reducedCosts rational.Vector
	_ = machine.BothAtOnce(columnCost*len(m.Columns), func() error {
		activities = r.Activities(m)
		slacks = s.Slacks(activities)
		return nil
	}, func() error {
		reducedCosts = r.ReducedCosts(m)
		return nil
	})
	out.Seconds += time.Since(began).Seconds()
	packUnless := func(isLean bool, v rational.Vector) packedVector {
		if isLean {
			return packedVector{Doubles: out.attach(doublesOf(v))}
		}
		return out.pack(v)
	}
	out.Vectors["duals"], out.Vectors["slacks"] = out.pack(r.Duals), packUnless(out.Lean && !withExactSlacks, slacks)
	out.Vectors["reduced_costs"] = packUnless(out.Lean, reducedCosts)
	if !out.Lean {
		out.Vectors["activities"] = out.pack(activities)
	}
}
