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
	"github.com/uso-exact/uso/rational"
)

type sensitivityFlags struct {
	operationFlags
	options analysis.SensitivityOptions
	curve   analysis.CurveOptions
	svg     string // a path; empty if not wanted
}

func newSensitivityCommand() *cobra.Command {
	f := new(sensitivityFlags)
	cmd := &cobra.Command{
		Use:   "sensitivity MODEL",
		Short: "Prove shadow prices and ranges that depend on no basis",
		Long: `Solve a linear or convex quadratic program, and prove these numbers. They are
right on degenerate models too. --only takes their names.
  shortest  the shortest optimum's values, reduced costs, activities and duals
  min-max   the least and greatest value over all optima, of each column and of
            the rows that are named
  costs     each column's costs for which the shortest optimum stays optimal
  prices    the rate of the optimal value as each row's bounds move down, and up
  shifts    how far down and up those prices hold (LPs only)

--curve follows the optimum as the cost of one --column, or the bound of one
--row, varies. --along does so in any direction: each use adds RATE (default 1)
times a step to one number. KIND is cost, lower or upper for a column, and row,
row-lower or row-upper for a row. The model itself need not have an optimum.

At a limit or Ctrl-C the ranges found so far are printed, and the exit code is 3.`,
		Example: `  uso-exact sensitivity model.mps
  uso-exact sensitivity model.mps --only min-max -o variability.csv
  uso-exact sensitivity model.mps --row labour --column tables --json
  uso-exact sensitivity model.mps --only min-max --fraction 0.9
  uso-exact sensitivity model.mps --row labour --svg labour.svg
  uso-exact sensitivity model.mps --along row:wood=2 --along cost:chairs=-1 --csv`,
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
	parsedFlag(cmd, &f.options.Fraction, "fraction", "NUMBER", "find min-max over the points that reach this share of the optimum",
		func(text string) (*rational.Number, error) {
			fraction, err := files.ParseNumber(text)
			return &fraction, err
		})
	f.addTable(cmd)
	flags.BoolVar(&f.curve.Whole, "curve", false, "give the whole curve of one --row or --column, with x and duals")
	parsedFlag(cmd, &f.curve.Along, "along", "KIND:NAME=RATE", "give the curve along a direction (repeatable; * is any text)",
		func(text string) ([]analysis.Move, error) {
			move, err := parseMove(text)
			return append(f.curve.Along, move), err
		})
	f.outputFlag(cmd, &f.svg, "svg", "", "draw the optimal value against one --row or --column, or --along, to `FILE`")
	parseEnd := func(text string) (model.Bound, error) {
		x, err := files.ParseNumber(text)
		return model.Bound{Value: x, Finite: true}, err
	}
	parsedFlag(cmd, &f.curve.Window.Lower, "from", "NUMBER", "start the curve at this bound, cost or step", parseEnd)
	parsedFlag(cmd, &f.curve.Window.Upper, "to", "NUMBER", "end the curve at this bound, cost or step", parseEnd)
	f.add(cmd)
	f.digits = report.SensitivityDigits
	countFlag(cmd, &f.digits, "digits", "show N significant digits", mostDigits)
	return cmd
}

// parseMove reads KIND:NAME or KIND:NAME=RATE. A name may itself have a colon or an equals sign.
func parseMove(text string) (analysis.Move, error) {
	kind, name, hasKind := strings.Cut(text, ":")
	if !hasKind {
		return analysis.Move{}, errors.New("want KIND:NAME=RATE, as in row:wood=2 or cost:chairs=-1")
	}
	move := analysis.Move{Of: analysis.Datum(kind), Name: name, Rate: rational.Int(1)}
	if at := strings.LastIndexByte(name, '='); at >= 0 {
		if rate, err := files.ParseNumber(name[at+1:]); err == nil {
			move.Name, move.Rate = name[:at], rate
		}
	}
	return move, nil
}

func (f *sensitivityFlags) wantsCurve() bool {
	return f.svg != "" || f.curve.Whole || f.curve.Along != nil
}

func (f *sensitivityFlags) validate() error {
	from, to, named := f.curve.Window.Lower, f.curve.Window.Upper, len(f.options.Columns)+len(f.options.Rows)
	switch {
	case f.curve.Along != nil && named > 0:
		return errors.New("--along is the whole direction, so leave out --row and --column")
	case f.curve.Along == nil && f.wantsCurve() && named != 1:
		return errors.New("a curve needs exactly one --row or --column, or else --along")
	case f.wantsCurve() && (f.options.Only != 0 || f.options.Fraction != nil):
		return errors.New("a curve comes with all ranges of its row or column, so leave out --only and --fraction")
	case !f.wantsCurve() && (from.Finite || to.Finite):
		return errors.New("--from and --to need --curve, --along or --svg")
	case from.Finite && to.Finite && from.Value.Cmp(to.Value) >= 0:
		return errors.New("--from must be below --to")
	}
	return f.chooseTable()
}

func (f *sensitivityFlags) run(cmd *cobra.Command, path string) error {
	if err := f.validate(); err != nil {
		return usageError(cmd, err)
	}
	analyse := func(ctx context.Context, r ops.Request) (*ops.Sensitivity, error) {
		request := ops.SensitivityRequest{Request: r, Options: f.options}
		if f.wantsCurve() {
			f.curve.Column, f.curve.Row = strings.Join(f.options.Columns, ""), strings.Join(f.options.Rows, "") // there is one at most
			f.curve.Whole = f.curve.Whole || f.curve.Along != nil
			request.Curve = &f.curve
		}
		return ops.Analyse(ctx, request)
	}
	return operate(cmd, &f.operationFlags, path, analyse, func(files *resultFiles, s *ops.Sensitivity) *report.View {
		switch {
		case s.Curve != nil && !s.Curve.Domain.IsCrossed():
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
	if !s.IsOptimal() && s.Varied == nil {
		warn("the model is " + string(s.Result.Status) + ", so it has no ranges")
	}
	if s.Curve != nil && len(s.Curve.Pieces) == 0 && s.Stopped == nil {
		warn("the curve is empty, since the model has no optimum anywhere on it")
	}
	if s.IsRepaired() {
		warn("the ranges are those of the repaired model")
	}
}
