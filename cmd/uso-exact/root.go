package main

import (
	"fmt"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
)

// version is stamped into release builds with -ldflags "-X main.version=...".
var version string

// addSubcommands adds the commands, each of which begins in a file of the same name.
//
// A command prints results to cmd.OutOrStdout(), stops when cmd.Context()
// ends, and leaves the exit code to the error it returns (see exit.go).
func addSubcommands(root *cobra.Command) {
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
		for _, cmd := range commands {
			cmd.GroupID = title
			root.AddCommand(cmd)
		}
	}
	group("Solving", newSolveCommand(), newVerifyCommand(), newInspectCommand(), newOptimaCommand(),
		newSensitivityCommand(), newConvertCommand(), newBirkhoffCommand(), newServeCommand())
	group("Testing other solvers", newCheckCommand(), newFuzzCommand(), newShrinkCommand(), newGenCommand(), newBenchCommand())
	group("Studying the cube", newCubeCommand(), newSeriesCommand())
}

// refuseUnknownTopics makes "help" fail for what is no command, which cobra lets pass.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Example = "  uso-exact help solve"
	help.Args = func(_ *cobra.Command, args []string) error {
		_, _, err := root.Find(args)
		return err
	}
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "uso-exact",
		Short: "Solve linear and convex quadratic programs exactly, with proof",
		Long: `uso-exact solves linear and convex quadratic programs in exact arithmetic. Where
there are many optima it returns the shortest, and it proves every answer with a
certificate that can be checked without the solver.

Exit codes:
  0  done and proved (also for an infeasible or unbounded model)
  1  a certificate or solution was rejected, or fuzzing has findings
  2  bad usage or input
  3  a limit or an interrupt stopped the work`,
		Example: `  uso-exact solve model.mps
  uso-exact solve model.mps --certificate proof.json
  uso-exact verify model.mps proof.json
  uso-exact inspect model.mps`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	warnings := new(files.Warnings)
	root.SetOut(files.JSONStream{Writer: os.Stdout, Warnings: warnings})
	root.SetErr(files.JSONStream{Writer: os.Stderr, Warnings: warnings})
	root.Flags().Bool("version", false, "print the version")
	root.SetFlagErrorFunc(usageError)
	addSubcommands(root)
	refuseUnknownTopics(root)
	return root
}

func currentVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// usageError adds to err where to read about the command.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
}

// arguments requires one argument for each name, such as "MODEL".
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(cmd, fmt.Errorf("missing %s", strings.Join(names[len(args):], " and ")))
		case len(args) > len(names):
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[len(names)]))
		}
		return nil
	}
}
