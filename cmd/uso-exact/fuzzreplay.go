package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/fuzzing/campaign"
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
	replay, err := campaign.LoadReplay(path)
	if err != nil {
		return err
	}
	if replay.Known, err = campaign.ReadKnown(f.verdict.known); err != nil {
		return err
	}
	replay.MaxGaveUp = f.verdict.maxGaveUp
	settings := replay.Settings
	if settings.Command != "" && f.solver == "" && f.command == "" {
		return errors.New("this came from a command template; if you trust it, run:\n  " + settings.ReplayCommand(path))
	}
	solver, err := findTarget(cmd.Context(), cmp.Or(f.solver, settings.Solver), f.command)
	if err != nil {
		return err
	}
	if err := replay.Run(cmd.Context(), solver); err != nil {
		return err
	}
	return f.verdict.print(cmd, replay)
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
			known, err := campaign.Folder(out).ReadKnown(verdict.known)
			if err != nil {
				return err
			}
			shards := make([]campaign.Folder, len(args))
			for k, path := range args {
				shards[k] = campaign.Folder(path)
			}
			state, err := campaign.Merge(campaign.Folder(out), shards)
			if err != nil {
				return err
			}
			merged := campaign.Verdict{State: state, Folder: campaign.Folder(out), Known: known}
			return verdict.conclude(cmd, merged, nil)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the `FOLDER` of the merged campaign")
	verdict = addVerdictFlags(cmd)
	cmd.Flags().BoolVar(&verdict.ci, "ci", false, "fail too if the solver answered too few cases")
	return cmd
}
