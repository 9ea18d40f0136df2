package main

import (
	"context"
	"errors"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/ops"
)

// testerFlags say which solver fuzz and shrink test, and what they hold it to.
type testerFlags struct {
	solver, command string
	tolerance       string
	residuals       bool
	timeout         time.Duration
}

func (f *testerFlags) add(cmd *cobra.Command, defaultTimeout string) {
	flags := cmd.Flags()
	flags.StringVar(&f.solver, "solver", "", "the `NAME` of the solver to test: "+strings.Join(target.Names(), ", "))
	flags.StringVar(&f.command, "command", "", "test the program that this `TEMPLATE` runs")
	flags.StringVar(&f.tolerance, "tolerance", ops.DefaultTolerance, "the relative `ERROR` that the solver is allowed")
	flags.BoolVar(&f.residuals, "residuals", false, "ask only for small residuals, as first-order solvers promise")
	timeFlag(cmd, &f.timeout, "timeout", "how long one model may take before it is a hang (default "+defaultTimeout+")")
	// This fails only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc("solver",
		cobra.FixedCompletions(target.Names(), cobra.ShellCompDirectiveNoFileComp))
}

// parse checks the flags, and returns their tolerance.
func (f *testerFlags) parse() (campaign.Tolerance, error) {
	size, err := parseTolerance(f.tolerance)
	if (f.solver == "") == (f.command == "") {
		err = errors.New("give either --solver (" + strings.Join(target.Names(), ", ") + ") or --command")
	}
	return campaign.Tolerance{Size: size, Residuals: f.residuals}, err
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
