package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// modelFlags are the flags of every command that reads a model.
type modelFlags struct {
	relax   bool
	numbers string
	dialect modelfile.Dialect // empty unless the flag is given
}

// addModelFlags adds --relax, --numbers and --dialect to cmd.
func addModelFlags(cmd *cobra.Command) *modelFlags {
	f := new(modelFlags)
	cmd.Flags().BoolVar(&f.relax, "relax", false, "treat integer variables as continuous")
	choiceFlag(cmd, &f.numbers, "numbers", "read the model's numbers as written or rounded to doubles",
		"exact", "float64")
	choiceFlag(cmd, &f.dialect, "dialect", "read the model as this solver does", modelfile.Dialects()...)
	f.dialect, cmd.Flags().Lookup("dialect").DefValue = "", ""
	return f
}

// options returns what the flags ask for, with warnings going to standard error.
func (f *modelFlags) options(cmd *cobra.Command) modelfile.Options {
	return modelfile.Options{
		Relax: f.relax, Float64: f.numbers == "float64", Dialect: f.dialect, Warn: warner(cmd.ErrOrStderr()),
	}
}

// read reads the model at path as the flags ask.
func (f *modelFlags) read(cmd *cobra.Command, path string) (*model.Model, error) {
	document, err := readDocument(cmd, path, f.options(cmd))
	if err != nil {
		return nil, err
	}
	return document.Model, nil
}

// readDocument reads the file at path, or standard input if path is "-". It
// gives up when the command's context ends.
func readDocument(cmd *cobra.Command, path string, options modelfile.Options) (*modelfile.Document, error) {
	return machine.Await(cmd.Context(), func() (*modelfile.Document, error) {
		if path == "-" {
			return modelfile.ReadDocument(cmd.InOrStdin(), "standard input", options)
		}
		return modelfile.ReadDocumentFile(path, options)
	})
}

// confirm is [analysis.ConfirmReading], given up when ctx ends.
func confirm(ctx context.Context, document *modelfile.Document, result *uso.Result) error {
	if !document.IsInDoubt() {
		return nil
	}
	return machine.RunLimited(ctx, func() error { return analysis.ConfirmReading(ctx, document, result) })
}
