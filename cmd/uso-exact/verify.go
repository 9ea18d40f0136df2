package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
)

type verifyFlags struct {
	operationFlags
	plain  bool
	expand string // a path; empty if not wanted
}

func newVerifyCommand() *cobra.Command {
	f := new(verifyFlags)
	cmd := &cobra.Command{
		Use:   "verify [MODEL] CERTIFICATE",
		Short: "Check a certificate without the solver",
		Long: `Check that a certificate proves what it claims about a model. The check shares
no code with the solver and does not trust the certificate. For a compact one
the solver recomputes the terms, which are then checked like any others.

CERTIFICATE may also be a VIPR proof, as SCIP writes for integer programs. With
MODEL it is accepted only if it is about that model. A file of duals, in any
format that "uso-exact check" reads, is checked as the proof of a bound.

Either file may be compressed, or - for standard input. Give --relax, --numbers,
--dialect and the --repair flags as they were given to solve.

The exit code is 0 if the certificate is accepted, 1 if it is rejected, and 2 if
a file cannot be read.`,
		Example: `  uso-exact solve model.mps --certificate proof.json
  uso-exact verify model.mps proof.json
  uso-exact verify model.mps compact.json --expand full.json
  uso-exact verify model.mps proof.vipr`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return f.run(cmd, "", args[0], true)
			}
			if err := arguments("MODEL", "CERTIFICATE")(cmd, args); err != nil {
				return err
			}
			return f.run(cmd, args[0], args[1], false)
		},
	}
	f.addWithDigits(cmd)
	cmd.Flags().BoolVar(&f.plain, "plain", false, "use the short, slow checker that is written to be read")
	f.outputFlag(cmd, &f.expand, "expand", "", "write an accepted certificate in its full form to `FILE`")
	return cmd
}

func (f *verifyFlags) run(cmd *cobra.Command, modelPath, certificatePath string, alone bool) error {
	if modelPath == "-" && certificatePath == "-" {
		return usageError(cmd, errors.New("only one of MODEL and CERTIFICATE can be standard input"))
	}
	if _, err := checkOutputs(cmd, certificatePath, "expand"); err != nil {
		return err
	}
	verify := func(ctx context.Context, r ops.Request) (*ops.Verdict, error) {
		v, err := ops.Verify(ctx, ops.VerifyRequest{Request: r, Certificate: inputAt(certificatePath), Plain: f.plain, Alone: alone})
		if err == nil && !v.Accepted() {
			err = errRejected
		}
		return v, err
	}
	return operate(cmd, &f.operationFlags, modelPath, verify, func(files *resultFiles, v *ops.Verdict) *report.View {
		if v.Accepted() && v.Certificate == nil {
			files.omit(f.expand, "only a certificate of uso-exact has a full form")
		} else if v.Accepted() {
			files.writeInTime(f.expand, func(w io.Writer) error { return certify.Write(w, v.Model, v.Certificate) })
		}
		return report.Verdict(v)
	})
}
