package main

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
)

type verifyFlags struct {
	model  *modelFlags
	repair *repairFlags
	limits *limitFlags
	print  *printFlags
	plain  bool
	expand string // a path; empty if not wanted
}

func newVerifyCommand() *cobra.Command {
	f := new(verifyFlags)
	cmd := &cobra.Command{
		Use:   "verify MODEL CERTIFICATE",
		Short: "Check a certificate without the solver",
		Long: `Check that a certificate proves what it claims about a model. The check shares
no code with the solver and does not trust the certificate. For a compact one
the solver recomputes the terms, which are then checked like any others.

Either file may be compressed, or - for standard input. Give --relax, --numbers,
--dialect and the --repair flags as they were given to solve.

The exit code is 0 if the certificate is accepted, 1 if it is rejected, and 2 if
a file cannot be read.`,
		Example: `  uso-exact solve model.mps --certificate proof.json
  uso-exact verify model.mps proof.json
  uso-exact verify model.mps compact.json --expand full.json`,
		Args: arguments("MODEL", "CERTIFICATE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0], args[1]) },
	}
	f.model, f.limits, f.print = addModelFlags(cmd), addLimitFlags(cmd), addPrintFlags(cmd)
	f.repair = addRepairFlags(cmd)
	cmd.Flags().BoolVar(&f.plain, "plain", false, "use the short, slow checker that is written to be read")
	cmd.Flags().StringVar(&f.expand, "expand", "", "write an accepted certificate in its full form to `FILE`")
	return cmd
}

func (f *verifyFlags) run(cmd *cobra.Command, modelPath, certificatePath string) error {
	if modelPath == "-" && certificatePath == "-" {
		return usageError(cmd, errors.New("only one of MODEL and CERTIFICATE can be standard input"))
	}
	defer f.limits.apply(cmd)()
	if _, err := checkOutputs(cmd, certificatePath, "expand"); err != nil {
		return err
	}
	screen, err := checkOutputs(cmd, modelPath, "expand")
	if err != nil {
		return err
	}
	document, err := f.repair.read(cmd, modelPath, f.model.options(cmd))
	if err != nil {
		return err
	}
	repaired, err := f.repair.apply(cmd, document)
	if err != nil {
		return f.print.explain(cmd, document.Model, err)
	}
	ctx, m := cmd.Context(), document.Model
	verdict := report.Verdict{Model: m, Repair: repaired}
	stage, stop := showProgress()
	verdict.Certificate, err = machine.Await(ctx, func() (*certify.Certificate, error) {
		return ops.VerifyFile(ctx, m, certificatePath, ops.VerifyOptions{Plain: f.plain, Progress: stage})
	})
	stop()
	if err != nil && !errors.As(err, &verdict.Rejection) {
		return err
	}

	// The file comes first, since a closed pipe on standard output ends the process.
	files, release := newResultFiles(cmd)
	defer release()
	if verdict.Rejection == nil {
		files.writeInTime(f.expand, func(w io.Writer) error { return certify.Write(w, m, verdict.Certificate) })
	}
	err = files.print(func() error {
		if f.print.json {
			return verdict.WriteJSON(ctx, screen)
		}
		return verdict.WriteText(ctx, screen, report.Style{Digits: machine.Digits(ctx, f.print.digits)})
	})
	if err == nil && verdict.Rejection != nil {
		return errRejected
	}
	return cmp.Or(files.failure, err, files.stopped)
}
