package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/bench"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
)

type benchFlags struct {
	levels, peers        []string
	limit, cgalLimit     timeLimit
	cgalMaxSize, repeats int
	out, reuse           string
	compact              bool
	model                *modelFlags
}

func newBenchCommand() *cobra.Command {
	f := &benchFlags{
		limit: timeLimit(2 * time.Minute), cgalLimit: timeLimit(30 * time.Second), cgalMaxSize: 1000, repeats: 5,
	}
	cmd := &cobra.Command{
		Use:   "bench FOLDER...",
		Short: "Time uso-exact and other solvers on a folder of models",
		Long: `Time solve, verify and other solvers as whole processes, one at a time, on the
models in each FOLDER, which may also be a single file. QSopt_ex takes the
linear programs and CGAL the quadratic ones; both are exact. Clp takes the
linear programs in floating point.

A summary is printed. The folder of --out gets results.tsv (each measurement as
it is made), report.md (tables) and profile.svg (performance profiles).

The exit code is 1 if two exact answers differ or verify rejects a certificate.`,
		Example: `  uso-exact bench netlib
  uso-exact bench maros --prove answer --peers cgal --out qp-results
  uso-exact bench miplib --relax --compact --peers clp`,
		Args: func(cmd *cobra.Command, args []string) error {
			return arguments("FOLDER")(cmd, args[:min(1, len(args))])
		},
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.levels, "prove", []string{"answer", "sink"},
		"the proof `LEVELS` to time, of answer, shortest and sink")
	flags.StringSliceVar(&f.peers, "peers", nil,
		"the `NAMES` of the solvers to compare with: qsopt, cgal, clp or none (default qsopt if installed)")
	flags.Var(&f.limit, "time-limit", "stop each run after this long")
	flags.Var(&f.cgalLimit, "cgal-time-limit", "stop each run of CGAL after this long")
	countFlag(cmd, &f.cgalMaxSize, "cgal-max-size", "give CGAL only models with at most N rows and N columns", 1e6)
	countFlag(cmd, &f.repeats, "repeats", "take the median of N runs where a run needs under a second", 1000)
	flags.StringVar(&f.out, "out", "bench-results", "write the results into `DIR`")
	flags.StringVar(&f.reuse, "reuse", "", "take the peers' times from an earlier results.tsv `FILE` where it has them")
	f.model = addModelFlags(cmd)
	flags.BoolVar(&f.compact, "compact", false, "have solve write compact certificates")
	cmd.AddCommand(newBenchGenerateCommand())
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command, paths []string) error {
	files, err := bench.Find(paths)
	if err != nil {
		return err
	}
	plan, err := f.plan(cmd)
	if err != nil {
		return err
	}
	folder, err := bench.OpenFolder(f.out, f.reuse)
	if err != nil {
		return err
	}
	machine.OutliveClosedPipes()
	records, stopped := f.measure(cmd, plan, files, folder)
	if len(records) == 0 {
		return cmp.Or(stopped, errors.New("no model could be read"))
	}
	results := bench.Arrange(records)
	err = folder.Finish(results)
	fmt.Fprint(cmd.OutOrStdout(), report.PrintableLines(results.Summary()))
	switch {
	case err != nil:
		return err
	case stopped == nil && !results.Consistent():
		return errRejected
	}
	return stopped
}

func (f *benchFlags) plan(cmd *cobra.Command) (plan *bench.Plan, err error) {
	if f.limit == 0 || f.cgalLimit == 0 || len(f.levels) == 0 {
		return nil, usageError(cmd, errors.New("a benchmark needs time limits above 0 and a level to prove"))
	}
	plan = &bench.Plan{TimeLimit: time.Duration(f.limit), Repeats: f.repeats, Warn: warner(cmd.ErrOrStderr())}
	plan.Reading, plan.Compact = f.model.options(cmd), f.compact
	plan.Reading.Warn = nil // solve and inspect are the place for remarks on a file
	for _, name := range f.levels {
		level, err := certify.ParseLevel(name)
		if err != nil {
			return nil, usageError(cmd, err)
		}
		plan.Levels = append(plan.Levels, level)
	}
	slices.Sort(plan.Levels)
	plan.Levels = slices.Compact(plan.Levels)
	if f.reuse != "" {
		if plan.Earlier, err = bench.ReadRecords(f.reuse); err != nil {
			return nil, err
		}
	}
	if plan.Program, err = os.Executable(); err != nil {
		return nil, err
	}
	plan.Peers, err = f.findPeers(cmd)
	return plan, err
}

func (f *benchFlags) findPeers(cmd *cobra.Command) ([]*bench.Peer, error) {
	for _, name := range f.peers {
		if !slices.Contains([]string{"qsopt", "cgal", "clp", "none"}, name) {
			return nil, usageError(cmd, fmt.Errorf("unknown peer %.40q: want qsopt, cgal, clp or none", name))
		}
	}
	var peers []*bench.Peer
	switch qsopt, err := bench.QSopt(time.Duration(f.limit)); {
	case f.peers != nil && !slices.Contains(f.peers, "qsopt"):
	case err == nil:
		peers = append(peers, qsopt)
	case f.peers != nil:
		return nil, err
	default:
		warner(cmd.ErrOrStderr())(err.Error())
	}
	if slices.Contains(f.peers, "clp") {
		clp, err := bench.Clp(time.Duration(f.limit))
		if err != nil {
			return nil, err
		}
		peers = append(peers, clp)
	}
	if !slices.Contains(f.peers, "cgal") {
		return peers, nil
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = f.out
	}
	notify := func(message string) { printMessage(cmd.ErrOrStderr(), message) }
	folder := filepath.Join(cache, "uso-exact")
	cgal, err := bench.CGAL(cmd.Context(), folder, time.Duration(f.cgalLimit), f.cgalMaxSize, notify)
	return append(peers, cgal), err
}

// measure runs the plan, and saves each record as it is made.
func (f *benchFlags) measure(
	cmd *cobra.Command, plan *bench.Plan, files []bench.File, folder *bench.Folder,
) (records []bench.Record, err error) {
	err = plan.Run(cmd.Context(), files, func(r bench.Record) error {
		records = append(records, r)
		fmt.Fprintf(cmd.ErrOrStderr(), "%-28s %-16s %10s\n", r.Name, r.Runner, r.Cell())
		return folder.Add(r)
	})
	return records, err
}
