package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
)

type inspectFlags struct {
	operationFlags
	conflict        string // a path; empty if not wanted
	allCombinations bool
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
	f.outputFlag(cmd, &f.output, "output", "o", "write all findings to `FILE`, as JSON if it ends in .json")
	f.outputFlag(cmd, &f.conflict, "write-conflict", "", "write the first conflict to `FILE`, as a model of its own")
	cmd.Flags().BoolVar(&f.allCombinations, "all-combinations", false,
		"work out the combination of every dependent row, not only of the first")
	f.addWithDigits(cmd)
	return cmd
}

func (f *inspectFlags) run(cmd *cobra.Command, path string) error {
	inspect := func(ctx context.Context, r ops.Request) (*ops.Inspection, error) {
		return ops.Inspect(ctx, ops.InspectRequest{Request: r, AllCombinations: f.allCombinations})
	}
	return operate(cmd, &f.operationFlags, path, inspect, func(files *resultFiles, in *ops.Inspection) *report.View {
		view := report.Inspection(in)
		if in.Result != nil {
			files.write(f.output, f.inFull(cmd, view))
		}
		switch {
		case in.Conflict != nil:
			files.writeModel(f.conflict, in.Conflict.Model)
		case in.Result != nil && in.Result.Status != certify.Infeasible:
			files.omit(f.conflict, "the model is feasible, so it has no conflict")
		default:
			files.skip("found a conflict", f.conflict)
		}
		return view
	})
}
