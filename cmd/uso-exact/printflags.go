package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
)

// printFlags say how a result is printed.
type printFlags struct {
	json   bool
	digits int
}

// addPrintFlags adds --json and --digits to cmd.
func addPrintFlags(cmd *cobra.Command) *printFlags {
	const mostDigits = 1_000_000
	f := &printFlags{digits: report.DefaultDigits}
	cmd.Flags().BoolVar(&f.json, "json", false, "print everything, as JSON")
	countFlag(cmd, &f.digits, "digits", "show N significant digits, and fractions of that length in full", mostDigits)
	return f
}

// explain gives the size and direction of a defect in m's convexity, by the
// names of its columns. It returns other errors as they are.
func (f *printFlags) explain(cmd *cobra.Command, m *model.Model, err error) error {
	refusal := report.RefusalOf(cmd.Context(), m, err)
	if refusal == nil {
		return err
	}
	err = errors.New(refusal.Message(cmd.Context(), f.digits))
	if f.json {
		return errors.Join(err, refusal.WriteJSON(cmd.Context(), cmd.OutOrStdout()))
	}
	return err
}

// styleOfFile says how --output writes the file at path: everything, as JSON or as text.
func (f *printFlags) styleOfFile(path string) (isJSON bool, style report.Style) {
	return f.json || endingOf(path) == ".json", report.Style{Digits: f.digits, Whole: true}
}

// withWarnings makes a JSON file end with the command's warnings, as its standard output does.
func withWarnings(cmd *cobra.Command, w io.Writer) io.Writer {
	if stream, ok := cmd.ErrOrStderr().(files.JSONStream); ok {
		return files.JSONStream{Writer: w, Warnings: stream.Warnings}
	}
	return w
}
