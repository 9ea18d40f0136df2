package main

import (
	"cmp"
	"context"
	"io"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
)

type inspectFlags struct {
	model  *modelFlags
	repair *repairFlags
	limits *limitFlags
	print  *printFlags

	output, conflict string // paths; empty if not wanted
	allCombinations  bool
}

func newInspectCommand() *cobra.Command {
	f := new(inspectFlags)
	cmd := &cobra.Command{
		Use:   "inspect MODEL",
		Short: "Explain an infeasible, unbounded or degenerate model",
		Long: `Solve a model and answer these questions exactly:
  - Infeasible: which constraints conflict, and what is the smallest repair?
  - Unbounded: along which ray, and what change of the costs would bound it?
  - Optimal: are x and the duals unique? If not, what is a second optimum?
  - Which bounds are degenerate, and which rows are combinations of others?

Each finding says whether the checker has certified it. At a limit or Ctrl-C the
answers found so far are printed, and the exit code is 3.`,
		Example: `  uso-exact inspect model.mps
  uso-exact inspect model.mps --write-conflict conflict.lp -o findings.txt
  uso-exact inspect model.mps --json | jq .x.unique`,
		Args: arguments("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write all findings to `FILE`, as JSON if it ends in .json")
	cmd.Flags().StringVar(&f.conflict, "write-conflict", "", "write the conflict to `FILE`, as a model of its own")
	cmd.Flags().BoolVar(&f.allCombinations, "all-combinations", false,
		"work out the combination of every dependent row, not only of the first")
	f.model, f.repair = addModelFlags(cmd), addRepairFlags(cmd)
	f.limits, f.print = addLimitFlags(cmd), addPrintFlags(cmd)
	return cmd
}

func (f *inspectFlags) run(cmd *cobra.Command, path string) error {
	defer f.limits.apply(cmd)()
	screen, err := checkOutputs(cmd, path, "output", "write-conflict")
	if err != nil {
		return err
	}
	in, err := f.inspect(cmd, path)
	if err != nil && !machine.Stopped(err) {
		return f.print.explain(cmd, in.Model, err)
	}
	in.Stopped = err

	files, release := newResultFiles(cmd)
	defer release()
	ctx := cmd.Context()
	f.writeFiles(cmd, files, in)
	err = files.print(func() error {
		if f.print.json {
			return in.WriteJSON(ctx, screen)
		}
		return in.WriteText(ctx, screen, report.Style{Digits: f.print.digits})
	})
	// A stop during the printing may have cost the numbers some of their digits.
	return cmp.Or(files.failure, err, in.Stopped, context.Cause(ctx))
}

func (f *inspectFlags) inspect(cmd *cobra.Command, path string) (in report.Inspection, err error) {
	document, err := f.repair.read(cmd, path, f.model.options(cmd))
	if err != nil {
		return in, err
	}
	ctx, stated := cmd.Context(), *document // a repair replaces the document's model
	in.Repair, err = f.repair.apply(cmd, document)
	in.Model, in.ReadAsInfinite = document.Model, document.ReadAsInfinite
	var answer atomic.Pointer[uso.Result] // in case the work overruns a stop and is abandoned
	options := uso.Options{Answered: answer.Store}
	if in.Repair != nil {
		options.Start = in.Repair.Result.Basis
		answer.Store(in.Repair.Result)
	}
	m := in.Model
	if err == nil {
		in.Findings, err = supervise(ctx, func(stage func(string)) (analysis.Findings, error) {
			options.Progress = stage
			return analysis.Inspect(ctx, m, options)
		})
	}
	in.Result = cmp.Or(in.Result, answer.Load())
	if err == nil && in.Repair == nil {
		err = confirm(ctx, &stated, in.Result)
	} else if err == nil && in.Repair.Ridge.Len() == 0 { // a model that is not convex has no answer to compare
		err = confirm(ctx, &stated, nil)
	}
	if err != nil || !f.allCombinations {
		return in, err
	}
	all, err := supervise(ctx, func(stage func(string)) (*analysis.Dependence, error) {
		stage("combining the dependent rows")
		return analysis.FindDependence(ctx, m)
	})
	in.Dependence = cmp.Or(all, in.Dependence)
	return in, err
}

func (f *inspectFlags) writeFiles(cmd *cobra.Command, files *resultFiles, in report.Inspection) {
	ctx := cmd.Context()
	if in.Result != nil {
		files.write(f.output, func(w io.Writer) error {
			isJSON, style := f.print.styleOfFile(f.output)
			if isJSON {
				return in.WriteJSON(ctx, withWarnings(cmd, w))
			}
			return in.WriteText(ctx, w, style)
		})
	}
	switch {
	case in.Conflict != nil:
		files.writeModel(f.conflict, in.Conflict.Model)
	case in.Result != nil && in.Result.Status != certify.Infeasible:
		files.omit(f.conflict, "the model is feasible, so it has no conflict")
	case f.conflict != "":
		files.warn(f.conflict + " is not written: the run was stopped before it found a conflict")
	}
}
