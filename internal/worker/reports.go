package worker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
)

// This file translates the ops that answer as their commands do: with a report and its text.

// errNoFile is for a request that lacks the certificate or the solution to be judged.
var errNoFile = errors.New("the request lacks a file that it needs")

func (c *call) setReport(view *report.View) error {
	var text bytes.Buffer
	style := report.Style{Format: report.JSON, Digits: report.DefaultDigits}
	err := view.Write(c.ctx, files.JSONStream{Writer: &text, Warnings: &c.warnings}, style)
	if err == nil {
		c.reply.Report = text.Bytes()
	}
	return err
}

// show gives a report in both forms, and passes on the stop that cut it short, if any.
func (c *call) show(view *report.View, digits int, stopped error) error {
	c.reply.Text = view.Text(c.ctx, digits)
	return cmp.Or(c.setReport(view), stopped)
}

func (c *call) read(r ops.Request) error {
	m, err := ops.Read(c.ctx, r)
	if err == nil {
		c.reply.Model = arraysOf(m)
	}
	return err
}

func (c *call) write(r ops.Request) error {
	text, err := ops.Write(c.ctx, r, c.Format)
	if err == nil {
		c.reply.File = c.reply.attach(text)
	}
	return err
}

func (c *call) verify(r ops.Request) error {
	if c.Certificate == nil {
		return errNoFile
	}
	verdict, err := ops.Verify(c.ctx, ops.VerifyRequest{Request: r, Certificate: *c.input(c.Certificate), Plain: c.Plain})
	if verdict == nil {
		return err
	}
	return c.show(report.Verdict(verdict), report.DefaultDigits, err)
}

func (c *call) check(r ops.Request) error {
	if c.Solution == nil {
		return errNoFile
	}
	tolerance, err := c.tolerance()
	if err != nil {
		return err
	}
	j, err := ops.Check(c.ctx, ops.CheckRequest{
		Request: r, Answer: []ops.AnswerFile{{Input: *c.input(c.Solution)}},
		Certificate: c.input(c.Certificate), Tolerance: tolerance,
	})
	if j == nil {
		return err
	}
	return c.show(report.Judgement(j, report.DefaultWorst), report.DefaultDigits, err)
}

func (c *call) inspect(r ops.Request) error {
	in, err := ops.Inspect(c.ctx, ops.InspectRequest{Request: r, AllCombinations: c.AllCombinations})
	if in == nil {
		return err
	}
	if in.Conflict != nil {
		c.reply.Model = arraysOf(in.Conflict.Model)
	}
	return c.show(report.Inspection(in), report.DefaultDigits, err)
}

func (c *call) optima(r ops.Request) error {
	request := ops.OptimaRequest{Request: r, Duals: c.OfDuals}
	if !isAbsent(c.Limit) && (json.Unmarshal(c.Limit, &request.Limit) != nil || request.Limit < 1) {
		return errors.New("the limit is not a whole number of at least 1")
	}
	o, err := ops.DescribeOptima(c.ctx, request)
	if o == nil {
		return err
	}
	view := report.Optima(o)
	err = cmp.Or(c.setReport(view), err, o.Ending) // first, since only one form gets the list
	c.reply.Text = view.Text(c.ctx, report.DefaultDigits)
	return err
}

// A curve asks for the optimum along a direction, or else as the one column or row varies.
type curve struct {
	Along []struct {
		Kind analysis.Datum  `json:"kind"`
		Name string          `json:"name"`
		Rate json.RawMessage `json:"rate"`
	} `json:"along"`
	Column string          `json:"column"`
	Row    string          `json:"row"`
	From   json.RawMessage `json:"from"`
	To     json.RawMessage `json:"to"`
}

func (c *call) sensitivity(r ops.Request) (err error) {
	request := ops.SensitivityRequest{Request: r, Options: analysis.SensitivityOptions{Columns: c.Columns, Rows: c.Rows}}
	if request.Options.Only, err = ops.ParseRangeKinds(c.Only); err != nil {
		return within("only", err)
	}
	number := func(key string, text json.RawMessage) (b model.Bound) {
		if b.Finite = !isAbsent(text); b.Finite && err == nil {
			b.Value, err = parseNumber(text)
			err = within(key, err)
		}
		return b
	}
	if fraction := number("fraction", c.Fraction); fraction.Finite {
		request.Options.Fraction = &fraction.Value
	}
	if v := c.Curve; v != nil {
		window := model.Bounds{Lower: number("from", v.From), Upper: number("to", v.To)}
		request.Curve = &analysis.CurveOptions{Column: v.Column, Row: v.Row, Window: window, Whole: true}
		for _, move := range v.Along {
			request.Curve.Along = append(request.Curve.Along, analysis.Move{Of: move.Kind, Name: move.Name, Rate: number("rate", move.Rate).Value})
		}
	}
	if err != nil {
		return err
	}
	s, err := ops.Analyse(c.ctx, request)
	if s == nil {
		return err
	}
	return c.show(report.Sensitivity(s), report.SensitivityDigits, err)
}
