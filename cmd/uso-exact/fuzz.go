package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/machine"
)

type fuzzFlags struct {
	models          *generatorFlags
	limits          *limitFlags
	solver, command string
	tolerance       string
	timeout         timeLimit
	count           uint64
	shard, out      string
	verdict         *verdictFlags
}

func newFuzzCommand() *cobra.Command {
	var f fuzzFlags
	cmd := &cobra.Command{
		Use:   "fuzz",
		Short: "Search for models that a floating-point solver gets wrong",
		Long: `Fuzz gives a solver many small, hard models and compares its answers with proved
ones. It shrinks each new kind of failure and saves it in the output folder with
a certificate, the solver's output and the command that replays it.

To resume a campaign, or to extend it with a larger --count, run its command
again. If the solver has changed, it starts afresh. "uso-exact gen --help" lists
the families of models.

A --command is split into words at blanks outside quotes and run without a shell.
In it, {model}, {lp} and {json} are the model as an MPS, LP or JSON file; with
none, MPS comes on standard input. The program writes its solution, in a format
that "uso-exact check" reads, to the file {solution} or else to standard output.

The exit code is 1 if there are findings that --known does not list, or if the
solver was never run. With --ci the campaign always starts afresh, it fails too
if the solver gives up on over a tenth of the cases, and --time-limit ends it
with a verdict.`,
		Example: `  uso-exact fuzz --solver gonum --count 20000 --out gonum
  uso-exact fuzz --command 'mysolver {model} -o {solution}' --mutate model.mps
  uso-exact fuzz --command 'mysolver {lp}' --ci --known known.txt --time-limit 5m
  uso-exact fuzz --solver clp --count 1000000 --shard 3/16 --out shards/3`,
		Args: arguments(),
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.models, f.limits = addGeneratorFlags(cmd), addLimitFlags(cmd)
	f.verdict = addVerdictFlags(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.verdict.ci, "ci", false, "start afresh, and pass only with judged answers and no new finding")
	flags.StringVar(&f.solver, "solver", "", "the `NAME` of the solver to test: "+strings.Join(target.Names(), ", "))
	flags.StringVar(&f.command, "command", "", "test the program that this `TEMPLATE` runs")
	flags.Uint64Var(&f.count, "count", 1000, "try `N` models, in all shards together")
	flags.StringVar(&f.out, "out", "fuzz-out", "the `FOLDER` of the campaign")
	flags.StringVar(&f.tolerance, "tolerance", "1e-6", "the relative `ERROR` that the solver is allowed")
	flags.Var(&f.timeout, "timeout",
		"how long one model may take before it is a hang (default 5s, for gonum 200ms; 1m for larger models)")
	flags.StringVar(&f.shard, "shard", "1/1", "run only part `i/N` of the campaign")
	// This fails only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc("solver",
		cobra.FixedCompletions(target.Names(), cobra.ShellCompDirectiveNoFileComp))
	cmd.AddCommand(newReplayCommand(), newMergeCommand(), newWorkerCommand())
	return cmd
}

// findTarget returns the program of the command template, or else the named solver.
func findTarget(ctx context.Context, name, command string) (*target.Target, error) {
	if command != "" {
		return target.Command(command)
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	return target.Named(ctx, name, []string{self, "fuzz", "gonum-worker"})
}

func newWorkerCommand() *cobra.Command {
	return &cobra.Command{
		Use: "gonum-worker", Hidden: true, Args: arguments(),
		Short:   "Solve with gonum for a campaign, which starts this process itself",
		Example: "  uso-exact fuzz gonum-worker",
		RunE: func(cmd *cobra.Command, _ []string) error {
			return target.ServeGonum(cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
}

func (f *fuzzFlags) validate() error {
	switch {
	case (f.solver == "") == (f.command == ""):
		return errors.New("give either --solver (" + strings.Join(target.Names(), ", ") + ") or --command")
	case f.count == 0:
		return errors.New("--count must be at least 1")
	case f.out == "":
		return errors.New("--out needs a folder")
	}
	return nil
}

func (f *fuzzFlags) run(cmd *cobra.Command) error {
	tolerance, toleranceErr := parseTolerance(f.tolerance)
	shard, shardErr := campaign.ParseShard(f.shard)
	if err := cmp.Or(f.validate(), toleranceErr, shardErr); err != nil {
		return usageError(cmd, err)
	}
	folder := campaign.Folder(f.out)
	known, err := folder.ReadKnown(f.verdict.known)
	if err != nil {
		return err
	}
	defer f.limits.apply(cmd)()
	machine.OutliveClosedPipes()
	solver, err := findTarget(cmd.Context(), f.solver, f.command)
	if err != nil {
		return err
	}
	generator, err := f.generatorFor(cmd, solver)
	if err != nil {
		return err
	}
	timeout := cmp.Or(time.Duration(f.timeout), solver.DefaultTimeout(generator.IsSmall()))
	c := campaign.Campaign{
		Generator: generator, Target: solver, Rules: campaign.Rules{Tolerance: tolerance, Timeout: timeout},
		Jobs: runtime.GOMAXPROCS(0), Store: announcingStore{folder, cmd.ErrOrStderr()}, CI: f.verdict.ci,
	}
	settings, err := c.Settings(f.command)
	if err != nil {
		return err
	}
	notify := func(message string) { printMessage(cmd.ErrOrStderr(), message) }
	state, stop := c.Begin(cmd.Context(), folder, campaign.NewState(settings, shard, f.count), notify)
	if stop == nil {
		stop = c.Run(cmd.Context(), state)
	}
	if stop != nil && !machine.Stopped(stop) {
		return stop
	}
	return f.verdict.conclude(cmd, campaign.Verdict{State: state, Folder: folder, Known: known}, stop)
}

// generatorFor draws QPs for the known solvers that take them, and for a command on request.
func (f *fuzzFlags) generatorFor(cmd *cobra.Command, solver *target.Target) (*generate.Generator, error) {
	options := &f.models.options
	if f.command == "" && !cmd.Flags().Changed("quadratic") {
		options.Quadratic = !solver.Needs.Linear
	}
	generator, err := f.models.generator(cmd)
	switch {
	case err != nil:
		return nil, err
	case solver.Needs.Linear && generator.IsQuadratic():
		return nil, fmt.Errorf("%s is given only LPs, but some of these models are QPs", solver.Name)
	case generator.Options().Base != nil:
		if _, err := convexity.Prove(cmd.Context(), generator.Options().Base); err != nil {
			return nil, fmt.Errorf("%s, rounded to doubles: %w", f.models.mutate, err)
		}
	}
	return generator, nil
}

// announcingStore tells of each finding as it is saved.
type announcingStore struct {
	campaign.Folder
	stderr io.Writer
}

func (s announcingStore) SaveCase(c *campaign.SavedCase) error {
	err := s.Folder.SaveCase(c)
	if class := c.Record.Class; err == nil && (class.IsFinding() || class == campaign.NoReference) {
		printMessage(s.stderr, fmt.Sprintf("case %d: %s (%s)", c.Record.Case, c.Record.Title(), s.Join(c.Folder)))
	}
	return err
}
