package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
)

type sensitivityFlags struct {
	model  *modelFlags
	repair *repairFlags
	limits *limitFlags
	print  *printFlags
	csv    bool

	columns, rows []string
	only          rangeKinds
	from, to      optionalNumber
	output, svg   string // paths; empty if not wanted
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
	flags.StringArrayVar(&f.columns, "column", nil, "analyse only this column `NAME` (repeatable; * is any text)")
	flags.StringArrayVar(&f.rows, "row", nil, "analyse only this row `NAME` (repeatable; * is any text)")
	flags.Var(&f.only, "only", "find only these ranges, as in min-max,prices")
	flags.BoolVar(&f.csv, "csv", false, "print CSV: exact, unless --digits is given")
	flags.StringVarP(&f.output, "output", "o", "", "write to `FILE` instead, as JSON or CSV if its name ends so")
	flags.StringVar(&f.svg, "svg", "", "draw the optimal value against one --row or --column to `FILE`")
	flags.Var(&f.from, "from", "start the drawing at this bound or cost")
	flags.Var(&f.to, "to", "end the drawing at this bound or cost")
	f.model, f.repair = addModelFlags(cmd), addRepairFlags(cmd)
	f.limits, f.print = addLimitFlags(cmd), addPrintFlags(cmd)
	f.print.digits = report.SensitivityDigits
	digits := flags.Lookup("digits")
	digits.DefValue, digits.Usage = digits.Value.String(), "show N significant digits"
	return cmd
}

func (f *sensitivityFlags) check() error {
	switch {
	case f.csv && f.print.json:
		return errors.New("choose one of --csv and --json")
	case f.svg != "" && len(f.columns)+len(f.rows) != 1:
		return errors.New("--svg needs exactly one --row or --column")
	case f.svg != "" && f.only != 0:
		return errors.New("--svg finds all ranges of its row or column, so leave out --only")
	case f.svg == "" && (f.from.Finite || f.to.Finite):
		return errors.New("--from and --to need --svg")
	case f.from.Finite && f.to.Finite && f.from.Value.Cmp(f.to.Value) >= 0:
		return errors.New("--from must be below --to")
	}
	return nil
}

func (f *sensitivityFlags) run(cmd *cobra.Command, path string) error {
	defer f.limits.apply(cmd)()
	if err := f.check(); err != nil {
		return usageError(cmd, err)
	}
	screen, err := checkOutputs(cmd, path, "output", "svg")
	if err != nil {
		return err
	}
	v := report.Sensitivity{Run: cmd.Context()}
	document, err := f.repair.read(cmd, path, f.model.options(cmd))
	if err == nil {
		v.Model, err = document.Model, confirm(cmd.Context(), document, nil)
	}
	if err == nil {
		v.Repair, err = f.repair.apply(cmd, document)
		v.Model = document.Model
	}
	if v.Repair != nil {
		v.Result = v.Repair.Result // all there is, if the run is stopped
	}
	if err == nil {
		err = f.analyse(cmd.Context(), &v)
	}
	if err != nil && !machine.Stopped(err) {
		return f.print.explain(cmd, v.Model, err)
	}
	v.Stopped, err = err, nil

	files, release := newResultFiles(cmd)
	defer release()
	f.warn(files.warn, &v)
	switch {
	case v.HasCurve():
		files.writeInTime(f.svg, v.WriteSVG)
	case v.Stopped == nil:
		files.omit(f.svg, "there is no curve")
	}
	write := func(w io.Writer) error { return f.write(cmd, w, &v) }
	switch {
	case f.output == "":
		err = files.print(func() error { return write(screen) })
	case v.Result != nil:
		files.write(f.output, write)
	}
	// A stop during the printing may have cost the decimals some of their digits.
	return cmp.Or(files.failure, err, v.Stopped, context.Cause(cmd.Context()))
}

func (f *sensitivityFlags) analyse(ctx context.Context, v *report.Sensitivity) (err error) {
	var answer atomic.Pointer[uso.Result] // in case the analysis overruns a stop and is abandoned
	answer.Store(v.Result)
	defer func() { v.Result = cmp.Or(v.Result, answer.Load()) }()
	if f.svg != "" {
		options := analysis.CurveOptions{Column: strings.Join(f.columns, ""), Row: strings.Join(f.rows, "")}
		options.Window = model.Bounds{Lower: model.Bound(f.from), Upper: model.Bound(f.to)}
		v.Curve, err = supervise(ctx, func(stage func(string)) (*analysis.Curve, error) {
			options.Progress = stage
			return analysis.TraceCurve(ctx, v.Model, options)
		})
		if v.Curve != nil {
			v.Ranges = v.Curve.Ranges
		}
		return err
	}
	options := analysis.SensitivityOptions{Columns: f.columns, Rows: f.rows, Only: analysis.RangeKinds(f.only)}
	ranges, err := supervise(ctx, func(stage func(string)) (*analysis.Ranges, error) {
		options.Progress, options.Answered = stage, answer.Store
		return analysis.Sensitivity(ctx, v.Model, options)
	})
	if ranges != nil {
		v.Ranges = *ranges
	}
	return err
}

// warn says what was asked for and will not come.
func (f *sensitivityFlags) warn(warn func(string), v *report.Sensitivity) {
	isTable := f.output == "" && !f.csv && !f.print.json
	if v.Result != nil && !v.IsOptimal() && !isTable {
		warn(fmt.Sprintf("the model is %s, so it has no ranges", v.Result.Status))
	}
	if v.IsRepaired() && !isTable {
		warn("the ranges are those of the repaired model")
	}
	if v.IsOptimal() && analysis.RangeKinds(f.only)&analysis.Shifts != 0 && !v.Model.IsLinear() {
		warn("a QP has no shifts: its prices change as soon as a bound moves")
	}
	if f.svg != "" && !v.HasCurve() && v.Stopped != nil {
		warn(f.svg + " is not written: the run was stopped before it found the curve")
	}
}

func (f *sensitivityFlags) write(cmd *cobra.Command, w io.Writer, v *report.Sensitivity) error {
	ending := endingOf(f.output)
	switch {
	case f.print.json || ending == ".json" && !f.csv:
		return v.WriteJSON(withWarnings(cmd, w))
	case !f.csv && ending != ".csv":
		return v.WriteText(w, f.print.digits)
	case cmd.Flags().Changed("digits"):
		return v.WriteCSV(w, f.print.digits)
	}
	return v.WriteCSV(w, 0)
}
