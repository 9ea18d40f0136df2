package main

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

type shrinkFlags struct {
	testerFlags
	model  *modelFlags
	limits *limitFlags
	output string
	asJSON bool
}

func newShrinkCommand() *cobra.Command {
	var f shrinkFlags
	cmd := &cobra.Command{
		Use:   "shrink MODEL",
		Short: "Cut a model on which a solver fails down to a bug report",
		Long: `Shrink removes rows, columns, entries and bounds from a model, and makes its
numbers plainer, for as long as the solver fails in the same way: by a wrong
answer, a crash, a hang, or giving up. Names stay. It ends with the small model,
what the solver said, and the right answer with its reason.

The output file always holds the smallest model so far. "uso-exact help fuzz"
explains --solver and --command.

The exit code is 1 if the solver does not fail on the model, and 3 if the run
was stopped. To go on after a stop, shrink the output file.`,
		Example: `  uso-exact shrink big.mps --solver highs -o small.mps
  uso-exact shrink big.lp --command 'mysolver {lp}' -o small.lp --time-limit 10m`,
		Args: arguments("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.add(cmd, "5s, or more for a hard model")
	f.model, f.limits = addModelFlags(cmd), addLimitFlags(cmd)
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "keep the smallest model in this `FILE`")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON")
	return cmd
}

func (f *shrinkFlags) run(cmd *cobra.Command, path string) error {
	tolerance, err := f.parse()
	if f.output == "" || files.IsInPlace(f.output) {
		err = cmp.Or(err, errors.New("give a file for the small model, as in -o small.mps"))
	}
	if err := cmp.Or(err, checkModelName(f.output)); err != nil {
		return usageError(cmd, err)
	}
	if _, err := checkOutputs(cmd, path, "output"); err != nil {
		return err
	}
	defer f.limits.apply(cmd)()
	solver, err := findTarget(cmd.Context(), f.solver, f.command)
	if err != nil {
		return err
	}
	// Some solvers misread the sense in MPS, but then they misread the user's own file too.
	solver.Maximises = solver.Maximises || f.command != "" && formatOf(path, formatFromName) == modelfile.MPS
	m, err := f.model.read(cmd, path)
	if err != nil {
		return err
	}
	progress := showProgress()
	shrunk, ending := campaign.ShrinkModel(cmd.Context(), m, solver, campaign.ShrinkOptions{
		Tolerance: tolerance, Timeout: f.timeout, Progress: progress.Stage,
		Save: func(smallest *model.Model) error {
			return writeFile(f.output, func(w io.Writer) error { return fillWithModel(w, f.output, formatFromName, smallest, nil) })
		},
	})
	progress.Stop()
	if shrunk == nil {
		if machine.Stopped(ending) {
			warner(cmd.ErrOrStderr())(f.output + " is not written: the run was stopped before the solver had failed")
		}
		return ending
	}
	if shrunk.Failures > 0 { // only now, so that each warning comes once
		_ = fillWithModel(io.Discard, f.output, formatFromName, shrunk.Model, warner(cmd.ErrOrStderr()))
	}
	shrunk.File, shrunk.Command = f.output, solver.CommandFor(f.output, formatOf(f.output, formatFromName))
	verdict := (&verdictFlags{asJSON: f.asJSON}).print(cmd, shrunk, shrunk.Failures > 0)
	return cmp.Or(ending, verdict)
}
