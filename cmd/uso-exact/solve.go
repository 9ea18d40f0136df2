package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/solution"
)

type solveFlags struct {
	model   *modelFlags
	repair  *repairFlags
	limits  *limitFlags
	print   *printFlags
	prove   string
	method  uso.Method
	depth   int
	compact bool

	start, certificate, vipr, output, writeModel, writeBasis string // paths; empty if not wanted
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
	choiceFlag(cmd, &f.method, "method", "how to search",
		uso.Auto, uso.Simplex, uso.ActiveSet, uso.InteriorPoint, uso.PPPA, uso.PPPAExact, uso.Seesaw, uso.LeastIndex)
	flags := cmd.Flags()
	flags.IntVar(&f.depth, "depth", 1, "let pppa fix up to `K` variables to bring a box QP into its class")
	flags.StringVar(&f.start, "start", "", "begin from the certificate, basis or solution in `FILE`")
	flags.StringVar(&f.certificate, "certificate", "", "write the certificate to `FILE`")
	flags.BoolVar(&f.compact, "compact", false, "write a small certificate, whose numbers verify recomputes")
	flags.StringVar(&f.vipr, "vipr", "", "write a VIPR 1.0 certificate of an optimal or infeasible LP to `FILE`")
	flags.StringVarP(&f.output, "output", "o", "", "write the whole solution to `FILE`, as JSON if it ends in .json")
	flags.StringVar(&f.writeModel, "write-model", "", "write the model that was solved, with any repair, to `FILE`")
	flags.StringVar(&f.writeBasis, "write-basis", "", "write the last basis to `FILE`, in MPS form")
	f.model, f.repair = addModelFlags(cmd), addRepairFlags(cmd)
	f.limits, f.print = addLimitFlags(cmd), addPrintFlags(cmd)
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, path string) error {
	if err := f.validate(path); err != nil {
		return usageError(cmd, err)
	}
	defer f.limits.apply(cmd)()
	screen, err := checkOutputs(cmd, path, "certificate", "vipr", "output", "write-model", "write-basis")
	if err != nil {
		return err
	}
	s, err := f.solve(cmd, path)
	if err != nil && !machine.Stopped(err) {
		return f.print.explain(cmd, s.Model, err)
	}
	s.Stopped = err

	// The files come first, since a closed pipe on standard output ends the process.
	files, release := newResultFiles(cmd)
	defer release()
	f.writeFiles(cmd, files, s)
	err = files.print(func() error {
		if f.print.json {
			return s.WriteJSON(cmd.Context(), screen, f.print.digits)
		}
		return s.WriteText(cmd.Context(), screen, report.Style{Digits: f.print.digits})
	})
	stopped := s.Stopped
	if f.print.json || f.output != "" || f.print.digits > report.DefaultDigits {
		stopped = cmp.Or(stopped, context.Cause(cmd.Context())) // a late stop may have cost these their digits
	}
	return cmp.Or(errors.Join(files.failure, err), stopped, files.stopped)
}

// solve returns what was proved, also if there is an error.
func (f *solveFlags) solve(cmd *cobra.Command, path string) (s report.Solution, err error) {
	document, err := f.repair.read(cmd, path, f.model.options(cmd))
	if err != nil {
		return s, err
	}
	s.Model, s.ReadAsInfinite = document.Model, document.ReadAsInfinite
	options, err := f.options(cmd, document)
	if err != nil {
		return s, err
	}
	ctx := cmd.Context()
	if f.repair.wanted {
		s.Repair, err = f.repair.run(ctx, document, options)
		if s.Repair != nil {
			s.Model, s.Result = s.Repair.Model, s.Repair.Result
		}
		if err != nil {
			return s, err
		}
		return s, confirm(ctx, document, nil)
	}
	var answer atomic.Pointer[uso.Result] // in case the solver overruns a stop and is abandoned
	result, err := supervise(ctx, func(stage func(string)) (*uso.Result, error) {
		options.Progress = stage
		options.Answered = func(r *uso.Result) {
			answer.Store(r)
			stage(report.Announcement(r, false))
		}
		return uso.Solve(ctx, document.Model, options)
	})
	s.Result = cmp.Or(result, answer.Load())
	if err != nil {
		return s, err
	}
	return s, confirm(ctx, document, result)
}

func (f *solveFlags) validate(path string) error {
	switch {
	case f.depth < 1:
		return errors.New("--depth must be at least 1")
	case f.compact && f.certificate == "":
		return errors.New("--compact needs --certificate FILE")
	case f.start == "-" && path == "-":
		return errors.New("only one of MODEL and --start can be standard input")
	}
	return nil
}

func (f *solveFlags) options(cmd *cobra.Command, document *modelfile.Document) (options uso.Options, err error) {
	if f.vipr != "" && !document.Model.IsLinear() {
		return options, errors.New("--vipr: the format cannot hold a quadratic objective; use --certificate")
	}
	options.Method, options.Depth = f.method, f.depth
	options.Prove, err = certify.ParseLevel(f.prove)
	if err != nil || !cmd.Flags().Changed("start") {
		return options, err
	}
	options.Start, err = machine.Await(cmd.Context(), func() (*uso.Basis, error) {
		file, err := solution.ReadFile(f.start, solution.ReadOptions{Warn: warner(cmd.ErrOrStderr())})
		if err != nil {
			return nil, err
		}
		return file.Start(document)
	})
	return options, err
}

func (f *solveFlags) writeFiles(cmd *cobra.Command, files *resultFiles, s report.Solution) {
	stoppedBefore := func(what string, paths ...string) {
		for _, path := range paths {
			if path != "" {
				files.warn(path + " is not written: the run was stopped before it " + what)
			}
		}
	}
	if s.Result == nil {
		stoppedBefore("proved anything", f.certificate, f.output, f.writeModel, f.writeBasis, f.vipr)
		return
	}
	c := s.Result.Certificate
	full := func(w io.Writer) error { return certify.Write(w, s.Model, c) }
	compact := func(w io.Writer) error { return certify.Write(w, s.Model, s.Result.Compact(s.Model)) }
	if f.compact || s.Result.Basis == nil { // without a basis there is only one form
		files.write(f.certificate, compact)
	} else {
		files.writeOrShorten(f.certificate, full, compact, f.certificate+
			" is compact: the full form takes too long for a run that has been stopped; verify --expand writes it")
	}
	if s.Repair != nil && !s.Repair.Finished() {
		stoppedBefore("found the repair", f.writeModel)
	} else {
		files.writeModel(f.writeModel, s.Model)
	}
	if s.Result.Basis == nil {
		files.omit(f.writeBasis, "the answer was found without a basis")
	} else {
		files.write(f.writeBasis, func(w io.Writer) error { return solution.WriteMPSBasis(w, s.Model, s.Result.Basis) })
	}
	if c.Status == certify.Unbounded {
		files.omit(f.vipr, "VIPR cannot say that a model is unbounded; --certificate can")
	} else {
		files.writeInTime(f.vipr, func(w io.Writer) error { return analysis.WriteVIPR(files.overtime, w, s.Model, c) })
	}
	files.write(f.output, func(w io.Writer) error { // last, so that it has the warnings of the others
		isJSON, style := f.print.styleOfFile(f.output)
		if isJSON {
			return s.WriteJSON(cmd.Context(), withWarnings(cmd, w), f.print.digits)
		}
		return s.WriteText(cmd.Context(), w, style)
	})
}
