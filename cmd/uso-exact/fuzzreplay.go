package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/target"
)

type replayFlags struct {
	solver, command string
	verdict         *verdictFlags
}

func newReplayCommand() *cobra.Command {
	var f replayFlags
	cmd := &cobra.Command{
		Use:   "replay FOLDER",
		Short: "Give saved findings to the solver again",
		Long: `Replay gives the model in a finding's folder, or those of all findings in a
campaign's folder, to the solver that failed on them or to another. For a
campaign without findings it takes the first hundred cases. The exit code is 1
if the solver fails in a way that --known does not list, or if it gives no
answer to judge for a finding.

A command template is never run from a file, so give it again with --command.`,
		Example: `  uso-exact fuzz replay gonum/findings/crash-5d0c1e77a2
  uso-exact fuzz replay gonum --solver clp`,
		Args: arguments("FOLDER"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&f.solver, "solver", "", "the `NAME` of another solver to try")
	cmd.Flags().StringVar(&f.command, "command", "", "try the program that this `TEMPLATE` runs")
	cmd.MarkFlagsMutuallyExclusive("solver", "command")
	f.verdict = addVerdictFlags(cmd)
	return cmd
}

func (f *replayFlags) run(cmd *cobra.Command, path string) error {
	choose := func(saved campaign.Settings) (*target.Target, error) {
		if saved.Command != "" && f.solver == "" && f.command == "" {
			return nil, errors.New("this came from a command template; if you trust it, run:\n  " + saved.ReplayCommand(path))
		}
		return findTarget(cmd.Context(), cmp.Or(f.solver, saved.Solver), f.command)
	}
	report, err := campaign.Replay(cmd.Context(), path, f.verdict.Criteria, choose)
	if err != nil {
		return err
	}
	return f.verdict.print(cmd, report, report.Passed)
}

func newMergeCommand() *cobra.Command {
	var out string
	var verdict *verdictFlags
	cmd := &cobra.Command{
		Use:     "merge SHARD...",
		Short:   "Join the folders of a campaign's shards",
		Long:    "Merge joins all the finished shards of a campaign into what a single run would have left.",
		Example: "  uso-exact fuzz merge shards/* --out merged",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 || out == "" {
				return usageError(cmd, errors.New("give the folders of the shards, and --out"))
			}
			report, err := campaign.Merge(campaign.Folder(out), args, verdict.Criteria)
			if err != nil {
				return err
			}
			return verdict.print(cmd, report, report.Passed)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the `FOLDER` of the merged campaign")
	verdict = addVerdictFlags(cmd)
	cmd.Flags().BoolVar(&verdict.CI, "ci", false, "fail too if the solver answered too few cases")
	return cmd
}
