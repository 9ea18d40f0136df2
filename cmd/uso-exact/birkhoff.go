package main

import (
	"cmp"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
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

MATRIX is a table or a Matrix Market file (array or coordinate; real, integer or
pattern; general, symmetric or skew-symmetric), or - for standard input. Cells
may be separated by semicolons, tabs, bars, commas or blanks, or nested in
brackets as Python prints them. Blank lines, comments, titles above the table,
notes below it and empty columns beside it are skipped.

Numbers are read exactly, and may look like 0.25, 2.5e-1, 0,25, 1/4, 1 1/4, 25%
or (3) for -3, with thousands separators. A file has one decimal mark. If no
other cell settles it, 1,250 is 1.25 in a file with semicolons, and an error
elsewhere. A first row or column of text holds labels. Numbers count as labels
only with further evidence, such as the empty corner that pandas writes.`,
		Example: `  uso-exact birkhoff matrix.csv --decompose
  uso-exact birkhoff matrix.csv --digits 6 --output nearest.csv --svg maps.svg
  uso-exact birkhoff matrix.csv --write-model model.mps --certificate proof.json
  uso-exact verify model.mps proof.json`,
		Args: arguments("MATRIX"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	countFlag(cmd, &f.view.Digits, "digits", "round to N significant digits (default exact fractions)", mostDigits)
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
	options := files.MatrixOptions{Labels: f.labels, Warn: warner(cmd.ErrOrStderr())}
	progress := showProgress()
	result, stopped := ops.Birkhoff(ctx, ops.BirkhoffRequest{
		Read:  func() (*files.Matrix, error) { return files.ReadMatrixFile(path, options) },
		Prove: level, Certify: f.certificate != "" || f.model != "", Progress: progress.Stage,
	})
	progress.Stop()
	if result == nil && f.json && machine.Stopped(stopped) {
		return v.WriteJSON(ctx, ctx, screen, stopped)
	}
	if result == nil {
		return stopped
	}
	v.Projection = result

	// The files come first, since a closed pipe on standard output ends the process.
	files, release := newResultFiles(cmd)
	defer release()
	f.writeFiles(files)
	stopped = cmp.Or(stopped, files.stopped)
	err = files.print(func() error {
		if f.json {
			return v.WriteJSON(ctx, files.overtime, screen, stopped)
		}
		return v.WriteText(ctx, files.overtime, screen, f.insteadOfMatrix(screen, files))
	})
	return cmp.Or(files.failure, err, stopped)
}

// insteadOfMatrix returns what to say if the matrix is in a file, or would flood a terminal.
func (f *birkhoffFlags) insteadOfMatrix(screen io.Writer, written *resultFiles) string {
	const mostRows, mostBits = 40, 200 // about a screen of rows, each with fractions of 60 digits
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

func (f *birkhoffFlags) writeFiles(files *resultFiles) {
	if c := f.view.Certified; c != nil {
		files.writeInTime(f.certificate, func(w io.Writer) error { return certify.Write(w, c.Model, c.Certificate) })
		files.writeInTime(f.model, func(w io.Writer) error { return fillWithModel(w, f.model, formatFromName, c.Model, files.warn) })
	} else {
		files.skip("made the certificate and its model", f.certificate, f.model)
	}
	files.writeInTime(f.output, func(w io.Writer) error {
		if endingOf(f.output) == ".tsv" {
			return f.view.WriteCSV(files.overtime, w, '\t')
		}
		return f.view.WriteCSV(files.overtime, w, ',')
	})
	files.writeInTime(f.svg, f.view.WriteSVG)
}
