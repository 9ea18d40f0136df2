package main

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/proof"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/solution"
)

type solveFlags struct {
	operationFlags
	prove   string
	options uso.Options
	compact bool

	start, certificate, vipr, proof, writeModel, writeBasis string // paths; empty if not wanted
}

func newSolveCommand() *cobra.Command {
	f := new(solveFlags)
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Solve a model exactly and prove the answer",
		Long: `Solve a linear or convex quadratic program exactly. MODEL is an MPS, QPS, LP or
JSON file, perhaps compressed, or - for standard input.

Nothing is printed until its certificate has been checked. --prove says how much
is proved:
  answer    the status and the objective (the quickest)
  shortest  also that x and the duals are the shortest optimal ones
  sink      also which bounds are binding, with every tie settled

--repair solves the nearest model that has an optimum, and says what it changed.

--start takes a certificate, a basis in MPS form or HiGHS's, or any solution that
"uso-exact check" reads. A bad start costs time, never correctness. SoPlex takes
the file of --write-basis only if the model file names its rows, and lp_solve
takes the other side of a ranged L row.

At a limit or Ctrl-C the highest level proved so far is printed and written, and
the exit code is 3.`,
		Example: `  uso-exact solve model.mps
  uso-exact solve model.mps.gz --prove answer --time-limit 60s
  uso-exact solve model.mps --certificate proof.json --output solution.txt
  uso-exact solve model.mps --repair --write-model repaired.mps
  uso-exact solve changed.mps --start proof.json
  uso-exact solve model.lp --json | jq -r .objective`,
		Args: arguments("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	choiceFlag(cmd, &f.prove, "prove", "how much to prove", "sink", "shortest", "answer")
	choiceFlag(cmd, &f.options.Method, "method", "how to search",
		uso.Auto, uso.Simplex, uso.ActiveSet, uso.InteriorPoint, uso.PPPA, uso.PPPAExact, uso.Seesaw, uso.LeastIndex)
	flags := cmd.Flags()
	flags.IntVar(&f.options.Depth, "depth", 1, "let pppa fix up to `K` variables to bring a box QP into its class")
	flags.StringVar(&f.start, "start", "", "begin from the certificate, basis or solution in `FILE`")
	f.outputFlag(cmd, &f.certificate, "certificate", "", "write the certificate to `FILE`")
	flags.BoolVar(&f.compact, "compact", false, "write a small certificate, whose numbers verify recomputes")
	f.outputFlag(cmd, &f.vipr, "vipr", "", "write a VIPR 1.0 certificate of an optimal or infeasible LP to `FILE`")
	f.outputFlag(cmd, &f.proof, "proof", "", "write the proof to `FILE`: .txt or .tex for a reader, .lean for Lean")
	f.outputFlag(cmd, &f.output, "output", "o", "write the whole solution to `FILE`, as JSON if it ends in .json")
	f.outputFlag(cmd, &f.writeModel, "write-model", "", "write the model that was solved, with any repair, to `FILE`")
	f.outputFlag(cmd, &f.writeBasis, "write-basis", "", "write the last basis to `FILE`, in MPS form")
	f.addWithDigits(cmd)
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, path string) (err error) {
	f.options.Prove, err = certify.ParseLevel(f.prove)
	switch {
	case f.options.Depth < 1:
		err = errors.New("--depth must be at least 1")
	case f.compact && f.certificate == "":
		err = errors.New("--compact needs --certificate FILE")
	case f.proof != "" && !slices.Contains([]proof.Format{proof.Text, proof.LaTeX, proof.Lean}, f.proofFormat()):
		err = errors.New("the file of --proof must end in .txt, .tex or .lean")
	case f.start == "-" && path == "-":
		err = errors.New("only one of MODEL and --start can be standard input")
	}
	if err != nil {
		return usageError(cmd, err)
	}
	solve := func(ctx context.Context, r ops.Request) (*ops.Solution, error) {
		request := ops.SolveRequest{Request: r, Options: f.options, Prepare: f.admit}
		if cmd.Flags().Changed("start") {
			request.StartFile = new(inputAt(f.start))
		}
		return ops.Solve(ctx, request)
	}
	return operate(cmd, &f.operationFlags, path, solve, func(files *resultFiles, s *ops.Solution) *report.View {
		view := report.Solution(s)
		if s.Result == nil {
			files.skip("proved anything", f.certificate, f.output, f.writeModel, f.writeBasis, f.vipr, f.proof)
		} else {
			f.writeFiles(files, s)
			f.writeProof(files, s, cmd.Root().Version)
			files.write(f.output, f.inFull(cmd, view)) // last, so that it has the warnings of the others
		}
		return view
	})
}

func (f *solveFlags) admit(m *model.Model, _ *uso.Options) error {
	if f.vipr != "" && !m.IsLinear() {
		return errors.New("--vipr: the format cannot hold a quadratic objective; use --certificate")
	}
	if f.proofFormat() == proof.Lean {
		return proof.FitsKernel(m, f.options.Prove)
	}
	return nil
}

func (f *solveFlags) proofFormat() proof.Format { return proof.Format(endingOf(f.proof)) }

func (f *solveFlags) writeProof(files *resultFiles, s *ops.Solution, version string) {
	options := proof.Options{Format: f.proofFormat(), Version: version, IsRepaired: s.IsRepaired()}
	if options.Format == proof.Lean {
		if warning, isWorthSaying := proof.KernelWarning(s.Model, s.Result.Certificate); isWorthSaying {
			files.warn(warning)
		}
	}
	files.writeInTime(f.proof, func(w io.Writer) error { return proof.Write(files.overtime, w, s.Model, s.Result, options) })
}

func (f *solveFlags) writeFiles(files *resultFiles, s *ops.Solution) {
	c := s.Result.Certificate
	full := func(w io.Writer) error { return certify.Write(w, s.Model, c) }
	compact := func(w io.Writer) error { return certify.Write(w, s.Model, s.Result.Compact(s.Model)) }
	if f.compact {
		files.write(f.certificate, compact)
	} else {
		files.writeOrShorten(f.certificate, full, compact, f.certificate+
			" is compact: the full form takes too long for a run that has been stopped; verify --expand writes it")
	}
	if s.Repair != nil && !s.Repair.Finished() {
		files.skip("found the repair", f.writeModel)
	} else {
		files.writeModel(f.writeModel, s.Model)
	}
	files.write(f.writeBasis, func(w io.Writer) error { return solution.WriteMPSBasis(w, s.Model, s.Result.Basis) })
	if c.Status == certify.Unbounded {
		files.omit(f.vipr, "VIPR cannot say that a model is unbounded; --certificate can")
	} else {
		files.writeInTime(f.vipr, func(w io.Writer) error { return analysis.WriteVIPR(files.overtime, w, s.Model, c) })
	}
}
