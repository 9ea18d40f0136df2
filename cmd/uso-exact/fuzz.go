package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

type fuzzFlags struct {
	testerFlags
	models     *generatorFlags
	limits     *limitFlags
	count      uint64
	shard, out string
	verdict    *verdictFlags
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
{short-mps} is the MPS file with each double in its shortest spelling, for Clp
and Cbc, which refuse long numbers.

The names of --solver run these commands. Only highs, highs-js and uso-exact are
given QPs. A model is skipped if the solver would drop one of its coefficients
or take one of its numbers for infinite.
  glpsol     glpsol --freemps {model} -w {solution}
  clp        clp {short-mps} -solve -printingOptions all -solution {solution}
  lp_solve   lp_solve -fmps {model} -S4
  highs      highs --model_file {model} --solution_file {solution}, or highs-js
  highs-js   npm's package highs in Node.js, from this folder or NODE_PATH
  gonum      gonum's lp.Simplex on the standard form, built in
  uso-exact  this solver's interior-point method, rounded to doubles, built in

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
	flags.BoolVar(&f.verdict.CI, "ci", false, "start afresh, and pass only with judged answers and no new finding")
	f.add(cmd, "5s, for gonum 200ms; 1m for larger models")
	flags.Uint64Var(&f.count, "count", 1000, "try `N` models, in all shards together")
	flags.StringVar(&f.out, "out", "fuzz-out", "the `FOLDER` of the campaign")
	flags.StringVar(&f.shard, "shard", "1/1", "run only part `i/N` of the campaign")
	cmd.AddCommand(newReplayCommand(), newMergeCommand(), newWorkerCommand())
	return cmd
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
	case f.count == 0:
		return errors.New("--count must be at least 1")
	case f.out == "":
		return errors.New("--out needs a folder")
	}
	return nil
}

func (f *fuzzFlags) run(cmd *cobra.Command) error {
	tolerance, toleranceErr := f.parse()
	shard, shardErr := campaign.ParseShard(f.shard)
	if err := cmp.Or(toleranceErr, f.validate(), shardErr); err != nil {
		return usageError(cmd, err)
	}
	defer f.limits.apply(cmd)()
	machine.OutliveClosedPipes()
	solver, err := findTarget(cmd.Context(), f.solver, f.command)
	if err != nil {
		return err
	}
	// A known solver gets QPs if it takes them, and a command only on request.
	if f.command == "" && !cmd.Flags().Changed("quadratic") {
		f.models.options.Quadratic = !solver.Needs.Linear
	}
	generator, err := f.models.generator(cmd)
	if err != nil {
		return err
	}
	if solver.Needs.Linear && generator.IsQuadratic() {
		return fmt.Errorf("%s is given only LPs, but some of these models are QPs", solver.Name)
	}
	notify := func(message string) { printMessage(cmd.ErrOrStderr(), message) }
	report, stop := campaign.Run(cmd.Context(), generator, solver, campaign.Options{
		Criteria: f.verdict.Criteria, Folder: campaign.Folder(f.out), Count: f.count, Shard: shard,
		Tolerance: tolerance, Timeout: f.timeout, Notify: notify,
	})
	if report == nil || stop != nil && !machine.Stopped(stop) {
		return stop
	}
	verdict := f.verdict.print(cmd, report, report.Passed)
	switch {
	case stop == nil:
		return verdict
	case !f.verdict.CI:
		return fmt.Errorf("%w; run the same command to resume", stop)
	case len(report.New) == 0:
		return stop
	}
	notify(stop.Error()) // in CI, a new finding outranks any stop
	return verdict
}

// verdictFlags say when fuzz and its subcommands pass, and how they report.
type verdictFlags struct {
	campaign.Criteria
	asJSON bool
}

// addVerdictFlags adds --known, --max-gave-up and --json to cmd.
func addVerdictFlags(cmd *cobra.Command) *verdictFlags {
	f := new(verdictFlags)
	cmd.Flags().StringVar(&f.Known, "known", "", "accept the findings in this `FILE`, a copy of findings.txt")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON")
	cmd.Flags().Func("max-gave-up",
		"fail if the solver gives up on more than this `SHARE` of the cases (default 10% with --ci and in replay)",
		f.setMaxGaveUp)
	return f
}

func (f *verdictFlags) setMaxGaveUp(text string) error {
	number, isPercent := strings.CutSuffix(text, "%")
	share, err := files.ParseNumber(number)
	if isPercent {
		share = share.Quo(rational.Int(100))
	}
	if err != nil || share.Sign() < 0 || share.Cmp(rational.Int(1)) > 0 {
		return errors.Join(errors.New("want a share such as 25% or 0.25"), err)
	}
	f.MaxGaveUp = new(share.Float64())
	return nil
}

// A fuzzReport is the result of a campaign or of a replay.
type fuzzReport interface {
	WriteText(io.Writer) error
	WriteJSON(io.Writer) error
}

// print prints the report, and rejects unless it has passed.
func (f *verdictFlags) print(cmd *cobra.Command, r fuzzReport, passed bool) error {
	write := r.WriteText
	if f.asJSON {
		write = r.WriteJSON
	}
	if err := write(cmd.OutOrStdout()); err != nil || passed {
		return err
	}
	return errRejected
}
