package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

type checkFlags struct {
	operationFlags
	tolerance         string
	fileDigits, worst int

	duals, ray, farkas, log, certificate string // paths; empty for those that are not given
}

func newCheckCommand() *cobra.Command {
	f := new(checkFlags)
	cmd := &cobra.Command{
		Use:   "check MODEL SOLUTION",
		Short: "Judge another solver's solution against the exact answer",
		Long: `Check solves the model exactly and judges the solution: its status, point and
objective, and whatever duals, reduced costs, activities or rays it states.

It recognises the files of HiGHS, GLPK, CLP, CBC, lp_solve, QSopt_ex, SoPlex,
SCIP, Gurobi and CPLEX, and where the model's file is in doubt reads it as that
solver does. It also takes lines "name value", CSV, JSON and bare vectors in the
model's order. With --duals, --ray or --farkas, SOLUTION may be left out.

A bound b may be passed by tolerance * max(1, |b|), plus what the rounding of
the printed digits can explain; likewise the optimal objective. An answer that
is right only for data moved by the tolerance passes with a verdict of its own.

Without --relax, integer columns must be whole and the others optimal for them.
Whether other whole numbers are better is not judged.

The exit code is 0 if the solution passes and 1 if it does not.`,
		Example: `  glpsol --freemps model.mps -w model.sol && uso-exact check model.mps model.sol
  lp_solve -fmps model.mps -S4 | uso-exact check model.mps -
  uso-exact check model.mps x.txt --duals y.txt --certificate proof.json
  uso-exact check model.mps model.sol --tolerance 1e-9 --numbers float64`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 && f.duals+f.ray+f.farkas != "" {
				return nil
			}
			return arguments("MODEL", "SOLUTION")(cmd, args)
		},
		RunE: f.run,
	}
	f.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.tolerance, "tolerance", ops.DefaultTolerance,
		"the relative `ERROR` allowed; 0 accepts only an exact solution")
	countFlag(cmd, &f.fileDigits, "digits",
		"the file's numbers were rounded to `N` significant digits (default: by format)", mostDigits)
	flags.IntVar(&f.worst, "worst", report.DefaultWorst, "list the `N` worst violations")
	flags.StringVar(&f.certificate, "certificate", "", "take the model's answer from the proof in `FILE`")
	flags.StringVar(&f.duals, "duals", "", "read the duals from `FILE`")
	flags.StringVar(&f.ray, "ray", "", "read an improving ray from `FILE`")
	flags.StringVar(&f.farkas, "farkas", "", "read a Farkas vector from `FILE`")
	flags.StringVar(&f.log, "log", "", "read glpsol's or SoPlex's status from its log in `FILE`")
	return cmd
}

func parseTolerance(text string) (rational.Number, error) {
	tolerance, err := files.ParseNumber(text)
	if err != nil || tolerance.Sign() < 0 {
		return tolerance, errors.Join(fmt.Errorf("the tolerance %.40q is not a number of at least 0", text), err)
	}
	return tolerance, nil
}

func (f *checkFlags) run(cmd *cobra.Command, args []string) error {
	tolerance, err := parseTolerance(f.tolerance)
	paths := append([]string{f.duals, f.ray, f.farkas, f.log, f.certificate}, args...)
	switch {
	case f.worst < 0:
		err = errors.New("--worst cannot be negative")
	case f.wantsRepair && f.certificate != "":
		err = errors.New("--repair solves the model, so it cannot go with --certificate")
	case slices.Contains(paths[slices.Index(paths, "-")+1:], "-"):
		err = errors.New("only one of the files can be standard input")
	}
	if err != nil {
		return usageError(cmd, err)
	}
	check := func(ctx context.Context, r ops.Request) (*solution.Judgement, error) {
		if args[0] == "-" {
			r.File.Open = replayable(os.Stdin)
		}
		j, err := ops.Check(ctx, ops.CheckRequest{
			Request: r, Answer: f.answerFiles(args[1:]), Log: optionalInput(f.log), Certificate: optionalInput(f.certificate),
			Digits: f.fileDigits, Tolerance: tolerance,
		})
		if err == nil && !j.Verdict.Accepts() {
			err = errRejected
		}
		return j, err
	}
	return operate(cmd, &f.operationFlags, args[0], check, func(_ *resultFiles, j *solution.Judgement) *report.View {
		return report.Judgement(j, f.worst)
	})
}

// answerFiles returns the file of the point, if there is one, and those that the flags add.
func (f *checkFlags) answerFiles(point []string) (answer []ops.AnswerFile) {
	if len(point) > 0 {
		answer = append(answer, ops.AnswerFile{Input: inputAt(point[0]), Holds: solution.Point})
	}
	vectors := []solution.Vector{solution.Duals, solution.Ray, solution.Farkas}
	for k, path := range []string{f.duals, f.ray, f.farkas} {
		if path != "" {
			answer = append(answer, ops.AnswerFile{Input: inputAt(path), Holds: vectors[k]})
		}
	}
	return answer
}

func optionalInput(path string) *ops.Input {
	if path == "" {
		return nil
	}
	return new(inputAt(path))
}

// replayable lets a stream be opened again, by keeping what has been read of it.
func replayable(stream io.Reader) func() (io.ReadCloser, error) {
	var seen bytes.Buffer
	rest := io.TeeReader(stream, &seen)
	return func() (io.ReadCloser, error) {
		return io.NopCloser(io.MultiReader(bytes.NewReader(seen.Bytes()), rest)), nil
	}
}
