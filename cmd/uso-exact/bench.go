package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/bench"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
)

type benchFlags struct {
	plan   bench.Plan
	levels []string
	model  *modelFlags
}

func newBenchCommand() *cobra.Command {
	f := &benchFlags{plan: bench.Plan{TimeLimit: 2 * time.Minute, CGALTimeLimit: 30 * time.Second, CGALMaxSize: 1000, Repeats: 5}}
	cmd := &cobra.Command{
		Use:   "bench FOLDER...",
		Short: "Time uso-exact and other solvers on a folder of models",
		Long: `Time solve, verify and other solvers as whole processes, one at a time, on the
models in each FOLDER, which may also be a single file. QSopt_ex takes the
linear programs and CGAL the quadratic ones; both are exact. Clp and HiGHS take
the linear programs in floating point.

A summary is printed. The folder of --out gets results.tsv (each measurement as
it is made), report.md (tables) and profile.svg (performance profiles).

The exit code is 1 if two exact answers differ or verify rejects a certificate.`,
		Example: `  uso-exact bench netlib
  uso-exact bench maros --prove answer --peers cgal --out qp-results
  uso-exact bench miplib --relax --compact --peers clp,highs`,
		Args: func(cmd *cobra.Command, args []string) error {
			return arguments("FOLDER")(cmd, args[:min(1, len(args))])
		},
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.levels, "prove", []string{"answer", "sink"},
		"the proof `LEVELS` to time, of answer, shortest and sink")
	flags.StringSliceVar(&f.plan.Peers, "peers", nil,
		"the `NAMES` of the solvers to compare with: "+strings.Join(bench.PeerNames(), ", ")+" (default qsopt if installed)")
	timeFlag(cmd, &f.plan.TimeLimit, "time-limit", "stop each run after this long")
	timeFlag(cmd, &f.plan.CGALTimeLimit, "cgal-time-limit", "stop each run of CGAL after this long")
	countFlag(cmd, &f.plan.CGALMaxSize, "cgal-max-size", "give CGAL only models with at most N rows and N columns", 1e6)
	countFlag(cmd, &f.plan.Repeats, "repeats", "take the median of N runs where a run needs under a second", 1000)
	flags.StringVar(&f.plan.Out, "out", "bench-results", "write the results into `DIR`")
	flags.StringVar(&f.plan.Reuse, "reuse", "", "take the peers' times from an earlier results.tsv `FILE` where it has them")
	f.model = addModelFlags(cmd)
	flags.BoolVar(&f.plan.Compact, "compact", false, "have solve write compact certificates")
	cmd.AddCommand(newBenchGenerateCommand())
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, paths []string) error {
	if err := f.completePlan(cmd); err != nil {
		return usageError(cmd, err)
	}
	machine.OutliveClosedPipes()
	results, err := bench.Run(cmd.Context(), paths, f.plan)
	if results == nil {
		return err
	}
	fmt.Fprint(cmd.OutOrStdout(), report.PrintableLines(results.Summary()))
	if err == nil && !results.Consistent() {
		return errRejected
	}
	return err
}

// completePlan checks the flags, and fills in the parts of the plan that they do not set themselves.
func (f *benchFlags) completePlan(cmd *cobra.Command) error {
	plan, stderr := &f.plan, cmd.ErrOrStderr()
	if plan.TimeLimit == 0 || plan.CGALTimeLimit == 0 || len(f.levels) == 0 {
		return errors.New("a benchmark needs time limits above 0 and a level to prove")
	}
	for _, name := range plan.Peers {
		if !slices.Contains(bench.PeerNames(), name) {
			return fmt.Errorf("unknown peer %.40q; choose from %s", name, strings.Join(bench.PeerNames(), ", "))
		}
	}
	for _, name := range f.levels {
		level, err := certify.ParseLevel(name)
		if err != nil {
			return err
		}
		plan.Levels = append(plan.Levels, level)
	}
	plan.Reading = f.model.options(cmd)
	plan.Reading.Warn = nil // solve and inspect are the place for remarks on a file
	plan.Warn, plan.Notify = warner(stderr), func(message string) { printMessage(stderr, message) }
	plan.Measured = func(r bench.Record) { fmt.Fprintf(stderr, "%-28s %-16s %10s\n", r.Name, r.Runner, r.Cell()) }
	return nil
}

func newBenchGenerateCommand() *cobra.Command {
	columns, seed, status := 10_000, uint64(1), certify.Optimal
	var help strings.Builder
	help.WriteString("Write an everyday model. The same seed gives the same model. FAMILY is:\n")
	for _, family := range bench.Families {
		fmt.Fprintf(&help, "  %-17s%s\n", family.Name, family.Description)
	}
	help.WriteString(`
All but the first two can be made infeasible or unbounded with --status.
The format follows the ending of OUTPUT; - is standard output, in MPS.`)
	cmd := &cobra.Command{
		Use:   "generate FAMILY OUTPUT",
		Short: "Write a model of a chosen size, to see how time and memory grow",
		Long:  help.String(),
		Example: `  uso-exact bench generate staircase small.mps --columns 10000
  uso-exact bench generate staircase large.mps --columns 100000`,
		Args: arguments("FAMILY", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			build, err := bench.Generate(args[0], columns, status, seed)
			if err != nil {
				return usageError(cmd, err)
			}
			if err := checkModelName(args[1]); err != nil && args[1] != "-" {
				return usageError(cmd, err)
			}
			return writeModel(cmd, args[1], formatFromName, build)
		},
	}
	countFlag(cmd, &columns, "columns", "make about N columns", 5_000_000)
	choiceFlag(cmd, &status, "status", "the status that the model should have", certify.Optimal, certify.Infeasible, certify.Unbounded)
	cmd.Flags().Uint64Var(&seed, "seed", seed, "the seed `N` of the random data")
	return cmd
}
