package worker

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

var style = report.Style{Digits: report.DefaultDigits}

// reportOptions are the arguments of the ops that answer as their commands do.
type reportOptions struct {
	Certificate *file           `json:"certificate"`
	Plain       bool            `json:"plain"`
	Solution    *file           `json:"solution"`
	Tolerance   json.RawMessage `json:"tolerance"`
	Limit       json.RawMessage `json:"limit"`

	Columns []string `json:"columns"`
	Rows    []string `json:"rows"`
	Only    []string `json:"only"`

	AllCombinations bool `json:"all_combinations"`
}

// optionalNumber reads a number of at least 0, which is 0 if it is absent.
func optionalNumber(text json.RawMessage, key string) (rational.Number, error) {
	if text == nil || string(text) == "null" {
		return rational.Number{}, nil
	}
	x, err := parseNumber(text)
	if err != nil || x.Sign() < 0 {
		return x, fmt.Errorf("the %s is not a number of at least 0", key)
	}
	return x, nil
}

func (c *call) tolerance() (rational.Number, error) {
	if c.Tolerance == nil {
		return rational.New(1, 1_000_000), nil
	}
	return optionalNumber(c.Tolerance, "tolerance")
}

func (c *call) setReport(write func(io.Writer) error) error {
	var text bytes.Buffer
	err := write(files.JSONStream{Writer: &text, Warnings: &c.warnings})
	if err == nil {
		c.reply.Report = text.Bytes()
	}
	return err
}

func (c *call) setText(write func(io.Writer) error) error {
	var text strings.Builder
	err := write(&text)
	c.reply.Text = text.String()
	return err
}

// show gives a result in both forms.
func (c *call) show(writeJSON, writeText func(io.Writer) error) error {
	return cmp.Or(c.setReport(writeJSON), c.setText(writeText))
}

func (c *call) acceptedCertificate(m *model.Model) (*certify.Certificate, error) {
	content, name, err := c.Certificate.open(&c.envelope)
	if err != nil {
		return nil, err
	}
	return ops.VerifyStream(c.ctx, m, content, name, ops.VerifyOptions{Plain: c.Plain})
}

func (c *call) verify() error {
	m, err := c.readModel()
	if err != nil {
		return err
	}
	verdict := report.Verdict{Model: m}
	verdict.Certificate, err = machine.Await(c.overtime, func() (*certify.Certificate, error) {
		return c.acceptedCertificate(m)
	})
	if err != nil && !errors.As(err, &verdict.Rejection) {
		return err
	}
	return c.show(
		func(w io.Writer) error { return verdict.WriteJSON(c.ctx, w) },
		func(w io.Writer) error { return verdict.WriteText(c.ctx, w, style) },
	)
}

func (c *call) check() error {
	const worst = 5
	written, err := c.readSolution(c.Solution)
	if err != nil {
		return err
	}
	request := solution.Request{Files: []*solution.File{written}, ModelOptions: c.modelOptions(), ReadModel: c.document}
	if request.Tolerance, err = c.tolerance(); err != nil {
		return err
	}
	if c.Certificate != nil {
		request.ReadCertificate = c.acceptedCertificate
	}
	j, err := machine.Await(c.overtime, func() (*solution.Judgement, error) { return solution.CheckFiles(c.ctx, request) })
	if j == nil || j.Report == nil {
		return err
	}
	return cmp.Or(c.show(
		func(w io.Writer) error { return report.WriteJudgementJSON(c.ctx, w, j, worst) },
		func(w io.Writer) error { return report.WriteJudgementText(c.ctx, w, j, worst) },
	), err)
}

func (c *call) readSolution(f *file) (*solution.File, error) {
	content, name, err := f.open(&c.envelope)
	if err != nil {
		return nil, err
	}
	return solution.Read(content, name, solution.ReadOptions{Warn: c.warnings.Add})
}

func (c *call) inspect() error {
	document, err := c.confirmedDocument(c.modelOptions())
	if err != nil {
		return err
	}
	m := document.Model
	in := report.Inspection{Model: m, ReadAsInfinite: document.ReadAsInfinite}
	findings, err := supervise(c, func(keep func(*analysis.Findings)) (*analysis.Findings, error) {
		answered := func(r *uso.Result) { keep(&analysis.Findings{Result: r}) }
		found, err := analysis.Inspect(c.ctx, m, uso.Options{Answered: answered})
		if err == nil && c.AllCombinations {
			keep(new(found))
			var all *analysis.Dependence
			all, err = analysis.FindDependence(c.ctx, m)
			found.Dependence = cmp.Or(all, found.Dependence)
		}
		return &found, err
	})
	if err != nil && !machine.Stopped(err) {
		return blame(err)
	}
	in.Findings, in.Stopped = *cmp.Or(findings, new(analysis.Findings)), err
	if in.Conflict != nil {
		c.reply.Model = arraysOf(in.Conflict.Model)
	}
	err = c.show(
		func(w io.Writer) error { return in.WriteJSON(c.ctx, w) },
		func(w io.Writer) error { return in.WriteText(c.ctx, w, style) },
	)
	return cmp.Or(err, in.Stopped)
}

func (c *call) sensitivity() error {
	document, err := c.confirmedDocument(c.modelOptions())
	if err != nil {
		return err
	}
	m := document.Model
	options := analysis.SensitivityOptions{Columns: c.Columns, Rows: c.Rows}
	kinds := map[string]analysis.RangeKinds{
		"shortest": analysis.AtShortest, "min-max": analysis.MinMax, "costs": analysis.Costs,
		"prices": analysis.Prices, "shifts": analysis.Shifts,
	}
	for _, name := range c.Only {
		if kinds[name] == 0 {
			return fmt.Errorf("only: choose from %v, not %.40q", slices.Sorted(maps.Keys(kinds)), name)
		}
		options.Only |= kinds[name]
	}
	view := report.Sensitivity{Model: m, Run: c.ctx}
	ranges, err := supervise(c, func(keep func(*analysis.Ranges)) (*analysis.Ranges, error) {
		options.Answered = func(r *uso.Result) { keep(&analysis.Ranges{Result: r}) }
		return analysis.Sensitivity(c.ctx, m, options)
	})
	if err != nil && !machine.Stopped(err) {
		return err
	}
	view.Stopped = err
	if ranges != nil {
		view.Ranges = *ranges
	}
	return cmp.Or(c.show(view.WriteJSON, func(w io.Writer) error { return view.WriteText(w, style.Digits) }), err)
}
