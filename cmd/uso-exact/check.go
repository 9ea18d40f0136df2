package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

type solutionCheck struct {
	input         *modelFlags
	tolerance     string
	digits, worst int
	limits        *limitFlags
	repair        *repairFlags
	json          bool

	// The paths of the files; empty for those that are not given.
	model, solution, duals, ray, farkas, log, certificate string
}

func newCheckCommand() *cobra.Command {
	const mostDigits = 1_000_000 // as for every command's --digits
	var c solutionCheck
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
			if len(args) == 1 && c.duals+c.ray+c.farkas != "" {
				return nil
			}
			return arguments("MODEL", "SOLUTION")(cmd, args)
		},
		RunE: c.run,
	}
	c.input, c.limits, c.repair = addModelFlags(cmd), addLimitFlags(cmd), addRepairFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&c.tolerance, "tolerance", "1e-6",
		"the relative `ERROR` allowed; 0 accepts only an exact solution")
	countFlag(cmd, &c.digits, "digits",
		"the file's numbers were rounded to `N` significant digits (default: by format)", mostDigits)
	flags.IntVar(&c.worst, "worst", 5, "list the `N` worst violations")
	flags.BoolVar(&c.json, "json", false, "print JSON")
	flags.StringVar(&c.certificate, "certificate", "", "take the model's answer from the proof in `FILE`")
	flags.StringVar(&c.duals, "duals", "", "read the duals from `FILE`")
	flags.StringVar(&c.ray, "ray", "", "read an improving ray from `FILE`")
	flags.StringVar(&c.farkas, "farkas", "", "read a Farkas vector from `FILE`")
	flags.StringVar(&c.log, "log", "", "read glpsol's or SoPlex's status from its log in `FILE`")
	return cmd
}

func parseTolerance(text string) (rational.Number, error) {
	tolerance, err := rational.Parse(text)
	if err != nil || tolerance.Sign() < 0 {
		return tolerance, fmt.Errorf("the tolerance %.40q is not a number of at least 0", text)
	}
	return tolerance, nil
}

// validate returns the tolerance, or what is wrong with the command line.
func (c *solutionCheck) validate() (rational.Number, error) {
	paths := []string{c.model, c.solution, c.duals, c.ray, c.farkas, c.log, c.certificate}
	switch {
	case c.worst < 0:
		return rational.Number{}, errors.New("--worst cannot be negative")
	case c.repair.wanted && c.certificate != "":
		return rational.Number{}, errors.New("--repair solves the model, so it cannot go with --certificate")
	case slices.Contains(paths[slices.Index(paths, "-")+1:], "-"):
		return rational.Number{}, errors.New("only one of the files can be standard input")
	}
	return parseTolerance(c.tolerance)
}

func (c *solutionCheck) run(cmd *cobra.Command, args []string) error {
	c.model = args[0]
	if len(args) > 1 {
		c.solution = args[1]
	}
	tolerance, err := c.validate()
	if err != nil {
		return usageError(cmd, err)
	}
	defer c.limits.apply(cmd)()
	ctx := cmd.Context()
	files, err := machine.Await(ctx, func() ([]*solution.File, error) { return c.readAnswer(cmd, len(args) > 1) })
	if err != nil {
		return err
	}
	request := c.request(cmd)
	request.Files, request.Tolerance = files, tolerance
	j, err := supervise(ctx, func(func(string)) (*solution.Judgement, error) { return solution.CheckFiles(ctx, request) })
	switch {
	case j == nil:
		return err
	case j.Report == nil:
		return (&printFlags{json: c.json, digits: report.DefaultDigits}).explain(cmd, j.Model, err)
	case err == nil && !j.Verdict.Accepts():
		err = errRejected
	}
	return cmp.Or(c.print(cmd, j), err)
}

// readAnswer reads the files that make up the solver's answer, of which there is at least one.
func (c *solutionCheck) readAnswer(cmd *cobra.Command, hasSolution bool) ([]*solution.File, error) {
	options := solution.ReadOptions{Digits: c.digits, Warn: warner(cmd.ErrOrStderr())}
	if c.log != "" {
		log, err := files.ReadTextFile(c.log, options.Warn)
		if err != nil {
			return nil, err
		}
		options.Log = log
	}
	var files []*solution.File
	vectors := []solution.Vector{solution.Point, solution.Duals, solution.Ray, solution.Farkas}
	for k, path := range []string{c.solution, c.duals, c.ray, c.farkas} {
		options.Holds = vectors[k]
		if path == "" && (options.Holds != solution.Point || !hasSolution) {
			continue
		}
		file, err := solution.ReadFile(path, options)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// request says how to get the model, and its proof or repair if the flags ask for one.
func (c *solutionCheck) request(cmd *cobra.Command) solution.Request {
	request := solution.Request{ModelOptions: c.input.options(cmd)}
	var piped bytes.Buffer // keeps a model on standard input for a second reading
	rest := io.TeeReader(cmd.InOrStdin(), &piped)
	request.ReadModel = func(options modelfile.Options) (*modelfile.Document, error) {
		cmd.SetIn(io.MultiReader(bytes.NewReader(piped.Bytes()), rest))
		return c.repair.read(cmd, c.model, options)
	}
	if c.repair.wanted {
		request.Repair = func(d *modelfile.Document) (*analysis.Repaired, error) { return c.repair.apply(cmd, d) }
	}
	if c.certificate != "" {
		request.ReadCertificate = func(m *model.Model) (*certify.Certificate, error) {
			return ops.VerifyFile(cmd.Context(), m, c.certificate, ops.VerifyOptions{})
		}
	}
	return request
}

func (c *solutionCheck) print(cmd *cobra.Command, j *solution.Judgement) error {
	if c.json {
		return report.WriteJudgementJSON(cmd.Context(), cmd.OutOrStdout(), j, c.worst)
	}
	return report.WriteJudgementText(cmd.Context(), cmd.OutOrStdout(), j, c.worst)
}
