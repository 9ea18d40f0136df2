package main

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
)

type sensitivityFlags struct {
	operationFlags
	options analysis.SensitivityOptions
	svg     string       // a path; empty if not wanted
	window  model.Bounds // of the drawing
}

func newSensitivityCommand() *cobra.Command {
	f := new(sensitivityFlags)
	cmd := &cobra.Command{
		Use:   "sensitivity MODEL",
		Short: "Prove shadow prices and ranges that depend on no basis",
		Long: `Solve a linear or convex quadratic program, and prove these numbers. They are
right on degenerate models too. --only takes their names.
  shortest  the shortest optimum's values, reduced costs, activities and duals
  min-max   each column's least and greatest value over all optima
  costs     each column's costs for which the shortest optimum stays optimal
  prices    the rate of the optimal value as each row's bounds move down, and up
  shifts    how far down and up those prices hold (LPs only)

At a limit or Ctrl-C the ranges found so far are printed, and the exit code is 3.`,
		Example: `  uso-exact sensitivity model.mps
  uso-exact sensitivity model.mps --only min-max -o variability.csv
  uso-exact sensitivity model.mps --row labour --column tables --json
  uso-exact sensitivity model.mps --row labour --svg labour.svg`,
		Args: arguments("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.options.Columns, "column", nil, "analyse only this column `NAME` (repeatable; * is any text)")
	flags.StringArrayVar(&f.options.Rows, "row", nil, "analyse only this row `NAME` (repeatable; * is any text)")
	parsedFlag(cmd, &f.options.Only, "only", "LIST", "find only these ranges, as in min-max,prices",
		func(list string) (analysis.RangeKinds, error) {
			kinds, err := ops.ParseRangeKinds(strings.Split(list, ","))
			return f.options.Only | kinds, err
		})
	flags.BoolVar(&f.csv, "csv", false, "print CSV: exact, unless --digits is given")
	f.outputFlag(cmd, &f.output, "output", "o", "write to `FILE` instead, as JSON or CSV if its name ends so")
	f.outputFlag(cmd, &f.svg, "svg", "", "draw the optimal value against one --row or --column to `FILE`")
	parseEnd := func(text string) (model.Bound, error) {
		x, err := files.ParseNumber(text)
		return model.Bound{Value: x, Finite: true}, err
	}
	parsedFlag(cmd, &f.window.Lower, "from", "NUMBER", "start the drawing at this bound or cost", parseEnd)
	parsedFlag(cmd, &f.window.Upper, "to", "NUMBER", "end the drawing at this bound or cost", parseEnd)
	f.add(cmd)
	f.digits = report.SensitivityDigits
	countFlag(cmd, &f.digits, "digits", "show N significant digits", mostDigits)
	return cmd
}

func (f *sensitivityFlags) validate() error {
	from, to := f.window.Lower, f.window.Upper
	switch {
	case f.csv && f.json:
		return errors.New("choose one of --csv and --json")
	case f.svg != "" && len(f.options.Columns)+len(f.options.Rows) != 1:
		return errors.New("--svg needs exactly one --row or --column")
	case f.svg != "" && f.options.Only != 0:
		return errors.New("--svg finds all ranges of its row or column, so leave out --only")
	case f.svg == "" && (from.Finite || to.Finite):
		return errors.New("--from and --to need --svg")
	case from.Finite && to.Finite && from.Value.Cmp(to.Value) >= 0:
		return errors.New("--from must be below --to")
	}
	return nil
}

func (f *sensitivityFlags) run(cmd *cobra.Command, path string) error {
	if err := f.validate(); err != nil {
		return usageError(cmd, err)
	}
	f.csv = f.csv || endingOf(f.output) == ".csv" && !f.json
	analyse := func(ctx context.Context, r ops.Request) (*ops.Sensitivity, error) {
		request := ops.SensitivityRequest{Request: r, Options: f.options}
		if f.svg != "" {
			column, row := strings.Join(f.options.Columns, ""), strings.Join(f.options.Rows, "") // there is one in all
			request.Curve = &analysis.CurveOptions{Column: column, Row: row, Window: f.window}
		}
		return ops.Analyse(ctx, request)
	}
	return operate(cmd, &f.operationFlags, path, analyse, func(files *resultFiles, s *ops.Sensitivity) *report.View {
		switch {
		case s.Curve != nil:
			files.writeInTime(f.svg, func(w io.Writer) error { return report.WriteCurve(w, s) })
		case s.Stopped != nil:
			files.skip("found the curve", f.svg)
		default:
			files.omit(f.svg, "there is no curve")
		}
		f.warnUnlessShown(files.warn, s)
		view := report.Sensitivity(s)
		if f.output == "" {
			return view
		}
		if s.Result != nil {
			files.write(f.output, writerOf(cmd, view, f.style(cmd, f.output)))
		}
		return nil
	})
}

// warnUnlessShown says on standard error what the text on the screen would have said.
func (f *sensitivityFlags) warnUnlessShown(warn func(string), s *ops.Sensitivity) {
	if s.Result == nil || f.output == "" && !f.csv && !f.json {
		return
	}
	if !s.IsOptimal() {
		warn("the model is " + string(s.Result.Status) + ", so it has no ranges")
	}
	if s.IsRepaired() {
		warn("the ranges are those of the repaired model")
	}
}
