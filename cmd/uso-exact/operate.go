package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/rational"
)

// operationFlags are the flags of every command that runs an operation of package ops.
type operationFlags struct {
	model  *modelFlags
	limits *limitFlags

	wantsRepair bool
	repair      ops.Repair
	weights     string // a path; empty if not given

	json   bool
	csv    bool // set by addTable
	digits int
	output string // the path of --output; empty if not wanted

	outputFlags []string // those that name a file to write
}

// mostDigits is the limit of every --digits. A million take a good part of a second to print.
const mostDigits = 1_000_000

// add adds the flags for reading, repair and limits, and --json.
func (f *operationFlags) add(cmd *cobra.Command) {
	f.model, f.limits, f.digits = addModelFlags(cmd), addLimitFlags(cmd), report.DefaultDigits
	flags := cmd.Flags()
	flags.BoolVar(&f.json, "json", false, "print everything, as JSON")
	flags.BoolVar(&f.wantsRepair, "repair", false, "use the nearest model that has an optimum, and say what changed")
	flags.StringArrayVar(&f.repair.RowLists, "repair-rows", nil, "let a repair move only the rows `NAMES`, as in a,b,need*")
	flags.BoolVar(&f.repair.Bounds, "repair-bounds", false, "let a repair move the bounds of columns too")
	flags.StringVar(&f.weights, "repair-weights", "", "read from `FILE` how dear each row is to move, as lines of NAME WEIGHT")
	choiceFlag(cmd, &f.repair.Norm, "repair-norm", "what a repair minimises; the sum of its moves shifts few rows",
		analysis.Squares, analysis.Sum)
	parsedFlag(cmd, &f.repair.Limit, "repair-limit", "SHARE", "repair defects of Q up to this share of its size (default 1e-3)",
		func(text string) (rational.Number, error) {
			limit, err := files.ParseNumber(text)
			if err != nil || limit.Sign() <= 0 {
				return limit, errors.Join(errors.New("want a positive number such as 0.01"), err)
			}
			return limit, nil
		})
}

// addWithDigits is add for a command whose --digits is about what it prints.
func (f *operationFlags) addWithDigits(cmd *cobra.Command) {
	f.add(cmd)
	countFlag(cmd, &f.digits, "digits", "show N significant digits, and fractions of that length in full", mostDigits)
}

// addTable adds --csv, and an --output that takes the place of the screen.
func (f *operationFlags) addTable(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print CSV: exact, unless --digits is given")
	f.outputFlag(cmd, &f.output, "output", "o", "write to `FILE` instead, as JSON or CSV if its name ends so")
}

// chooseTable settles whether the flags of addTable ask for CSV.
func (f *operationFlags) chooseTable() error {
	if f.csv && f.json {
		return errors.New("choose one of --csv and --json")
	}
	f.csv = f.csv || endingOf(f.output) == ".csv" && !f.json
	return nil
}

// repairRequest returns nil unless a repair is wanted.
func (f *operationFlags) repairRequest(cmd *cobra.Command, modelPath string) (*ops.Repair, error) {
	for _, name := range [...]string{"repair-rows", "repair-limit", "repair-norm", "repair-weights", "repair-bounds"} {
		if !f.wantsRepair && cmd.Flags().Changed(name) {
			return nil, usageError(cmd, errors.New("--"+name+" needs --repair"))
		}
	}
	switch {
	case !f.wantsRepair:
		return nil, nil
	case !cmd.Flags().Changed("repair-weights"):
		return &f.repair, nil
	case f.weights == "-" && modelPath == "-":
		return nil, usageError(cmd, errors.New("only one of MODEL and --repair-weights can be standard input"))
	}
	f.repair.WeightsFile = new(inputAt(f.weights))
	_, err := checkOutputs(cmd, f.weights, f.outputFlags...)
	return &f.repair, err
}

// outputFlag adds a flag for a file to write, which operate checks before the work begins.
func (f *operationFlags) outputFlag(cmd *cobra.Command, path *string, name, shorthand, usage string) {
	cmd.Flags().StringVarP(path, name, shorthand, "", usage)
	f.outputFlags = append(f.outputFlags, name)
}

// operate runs an operation on the model at path, within the limits. If that
// gives a report, present writes the files, and returns the view to print, if any.
// The files come first, since a closed pipe on standard output ends the process.
func operate[R any](
	cmd *cobra.Command, f *operationFlags, path string,
	work func(context.Context, ops.Request) (*R, error), present func(*resultFiles, *R) *report.View,
) error {
	defer f.limits.apply(cmd)()
	ctx, request := cmd.Context(), f.model.request(cmd, path)
	repair, err := f.repairRequest(cmd, path)
	if err != nil {
		return err
	}
	request.Repair = repair
	screen, err := checkOutputs(cmd, path, f.outputFlags...)
	if err != nil {
		return err
	}

	expectModel(path)
	progress := showProgress()
	request.Progress = progress.Stage
	request.Answered = func(r *uso.Result) { progress.Announce(r, f.wantsRepair) }
	result, ending := work(ctx, request)
	progress.Stop()
	if result == nil {
		return f.explain(cmd, ending)
	}

	files, release := newResultFiles(cmd)
	defer release()
	if view := present(files, result); view != nil {
		cutoff, release := machine.Overtime(files.overtime, printGrace/2) // which leaves time to close the JSON
		defer release()
		style := f.style(cmd, "")
		style.Cutoff = cutoff
		err = files.print(func() error { return writerOf(cmd, view, style)(screen) })
	}
	if f.json || f.output != "" || f.digits > report.DefaultDigits {
		ending = cmp.Or(ending, context.Cause(ctx)) // a late stop may have cost these their digits
	}
	return cmp.Or(errors.Join(files.failure, err), ending, files.stopped)
}

// explain gives the size and direction of a defect in a model's convexity, by
// the names of its columns. It returns other errors as they are.
func (f *operationFlags) explain(cmd *cobra.Command, err error) error {
	refusal, isNonConvex := errors.AsType[*ops.Refusal](err)
	if !isNonConvex {
		return err
	}
	view := report.Refusal(refusal)
	err = errors.New(strings.TrimSpace(view.Text(cmd.Context(), f.digits)))
	if f.json {
		return errors.Join(err, writerOf(cmd, view, f.style(cmd, ""))(cmd.OutOrStdout()))
	}
	return err
}

// style follows --json, --csv and --digits, or else the ending of path, which is empty for the screen.
func (f *operationFlags) style(cmd *cobra.Command, path string) report.Style {
	style := report.Style{Digits: f.digits}
	switch {
	case f.csv && !cmd.Flags().Changed("digits"):
		style = report.Style{Format: report.CSV}
	case f.csv:
		style.Format = report.CSV
	case f.json, endingOf(path) == ".json":
		style.Format = report.JSON
	}
	return style
}

// inFull writes all of a view, as --output does.
func (f *operationFlags) inFull(cmd *cobra.Command, view *report.View) func(io.Writer) error {
	style := f.style(cmd, f.output)
	style.Whole = true
	return writerOf(cmd, view, style)
}

func writerOf(cmd *cobra.Command, view *report.View, style report.Style) func(io.Writer) error {
	return func(w io.Writer) error {
		if stream, ok := cmd.ErrOrStderr().(files.JSONStream); ok { // JSON ends with the command's warnings
			w = files.JSONStream{Writer: w, Warnings: stream.Warnings}
		}
		return view.Write(cmd.Context(), w, style)
	}
}

// showProgress shows the stages of long work if standard error is a terminal. Stop it before printing anything.
func showProgress() *report.Progress {
	const tick = 500 * time.Millisecond
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return new(report.Progress)
	}
	return report.StartProgress(os.Stderr, tick)
}
