package main

import (
	"cmp"
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
)

type birkhoffFlags struct {
	limits *limitFlags
	labels files.Labels
	prove  string
	json   bool
	view   report.Projection

	certificate, model, svg, output string // paths; empty if not wanted
}

func newBirkhoffCommand() *cobra.Command {
	f := new(birkhoffFlags)
	cmd := &cobra.Command{
		Use:   "birkhoff MATRIX",
		Short: "Find the nearest doubly stochastic matrix",
		Long: `Birkhoff finds the matrix nearest to MATRIX, in the sum of squares, whose entries
are not negative and whose rows and columns each sum to 1. The result is exact,
and is printed only after its proof has been checked.

MATRIX is a CSV, TSV, whitespace-separated or Matrix Market file, or - for
standard input. It may have a header, row labels, decimal commas and fractions.`,
		Example: `  uso-exact birkhoff matrix.csv --decompose
  uso-exact birkhoff matrix.csv --digits 6 --output nearest.csv --svg maps.svg
  uso-exact birkhoff matrix.csv --write-model model.mps --certificate proof.json
  uso-exact verify model.mps proof.json`,
		Args: arguments("MATRIX"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	countFlag(cmd, &f.view.Digits, "digits", "round to N significant digits (default exact fractions)", 1_000_000)
	choiceFlag(cmd, &f.prove, "prove", "how much to prove", "answer", "shortest", "sink")
	choiceFlag(cmd, &f.labels, "labels", "which labels the table has",
		files.Auto, files.NoLabels, files.Header, files.RowLabels, files.Both)
	cmd.Flags().BoolVar(&f.view.Decompose, "decompose", false, "also give the result as a mix of permutations")
	cmd.Flags().BoolVar(&f.json, "json", false, "print everything, as JSON")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write the matrix to `FILE` as CSV, or TSV if it ends in .tsv")
	cmd.Flags().StringVar(&f.svg, "svg", "", "draw the input and the result as heat maps in `FILE`")
	cmd.Flags().StringVar(&f.certificate, "certificate", "", "write the certificate to `FILE`")
	cmd.Flags().StringVar(&f.model, "write-model", "", "write the certificate's quadratic program to `FILE`")
	f.limits = addLimitFlags(cmd)
	return cmd
}

func (f *birkhoffFlags) run(cmd *cobra.Command, path string) error {
	defer f.limits.apply(cmd)()
	ctx, v := cmd.Context(), &f.view
	screen, err := checkOutputs(cmd, path, "certificate", "write-model", "svg", "output")
	if err != nil {
		return err
	}
	level, err := certify.ParseLevel(f.prove)
	if err != nil {
		return err
	}
	if err := f.find(cmd, path); f.json && machine.Stopped(err) {
		return v.WriteJSON(ctx, ctx, screen, err)
	} else if err != nil {
		return err
	}
	certified, stopped := f.certify(ctx, level)
	if stopped != nil && !machine.Stopped(stopped) {
		return stopped
	}

	// The files come first, since a closed pipe on standard output ends the process.
	files, release := newResultFiles(cmd)
	defer release()
	f.writeFiles(files, certified)
	stopped = cmp.Or(stopped, files.stopped)
	err = files.print(func() error {
		if f.json {
			return v.WriteJSON(ctx, files.overtime, screen, stopped)
		}
		return v.WriteText(ctx, files.overtime, screen, f.insteadOfMatrix(screen, files))
	})
	return cmp.Or(files.failure, err, stopped)
}

// find fills in the view.
func (f *birkhoffFlags) find(cmd *cobra.Command, path string) (err error) {
	ctx, v := cmd.Context(), &f.view
	v.Input, err = machine.Await(ctx, func() (*files.Matrix, error) {
		return files.ReadMatrixFile(path, files.MatrixOptions{Labels: f.labels, Warn: warner(cmd.ErrOrStderr())})
	})
	if err != nil {
		return err
	}
	v.Proved = certify.Answer
	v.Nearest, err = supervise(ctx, func(stage func(string)) (*birkhoff.Nearest, error) {
		stage("projecting")
		// A stopped search has nothing to hand over.
		return machine.Await(ctx, func() (*birkhoff.Nearest, error) { return birkhoff.Find(ctx, v.Input.Rows) })
	})
	return err
}

// certify returns the model and its certificate, if they are wanted. After a stop
// it may return them with an error.
func (f *birkhoffFlags) certify(ctx context.Context, level certify.Level) (*birkhoff.Projection, error) {
	if level == certify.Answer && f.certificate == "" && f.model == "" {
		return nil, nil
	}
	// If they do not fit in memory, the matrix can still be written.
	ctx, release := machine.Aside(ctx)
	defer release()
	certified, err := supervise(ctx, func(stage func(string)) (*birkhoff.Projection, error) {
		stage("making the certificate")
		overtime, release := machine.Overtime(ctx, outputGrace/2) // building the model does not watch ctx
		defer release()
		return machine.Await(overtime, func() (*birkhoff.Projection, error) { return f.view.Certify(ctx, level) })
	})
	if certified != nil {
		f.view.Proved = certified.Certificate.Proves
	}
	return certified, err
}

// insteadOfMatrix returns what to say if the matrix is in a file, or would flood a terminal.
func (f *birkhoffFlags) insteadOfMatrix(screen io.Writer, written *resultFiles) string {
	const mostRows, mostBits = 40, 200
	if f.output != "" && cmp.Or(written.failure, written.stopped) != nil {
		return "Not every file could be written."
	}
	if files.IsStandardOutput(f.output) {
		return "The nearest doubly stochastic matrix went to standard output."
	}
	if f.output != "" {
		return "The nearest doubly stochastic matrix is in " + report.Printable(f.output) + "."
	}
	file, isFile := screen.(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return ""
	}
	if f.view.N > mostRows {
		return "The matrix is too large for a terminal: add --output FILE, or redirect the output."
	}
	if f.view.Digits == 0 && f.view.N*f.view.Potentials.Den.BitLen() > mostRows*mostBits {
		return "The fractions are too long for a terminal: add --digits 6 or --output FILE."
	}
	return ""
}

func (f *birkhoffFlags) writeFiles(files *resultFiles, certified *birkhoff.Projection) {
	if certified != nil {
		m := certified.Model
		files.writeInTime(f.certificate, func(w io.Writer) error { return certify.Write(w, m, certified.Certificate) })
		files.writeInTime(f.model, func(w io.Writer) error { return files.fillWithModel(w, f.model, m) })
	} else if f.certificate != "" || f.model != "" {
		files.warn("the certificate and its model are not written: the run was stopped before they were made")
	}
	files.writeInTime(f.output, func(w io.Writer) error {
		if endingOf(f.output) == ".tsv" {
			return f.view.WriteCSV(files.overtime, w, '\t')
		}
		return f.view.WriteCSV(files.overtime, w, ',')
	})
	files.writeInTime(f.svg, f.view.WriteSVG)
}
