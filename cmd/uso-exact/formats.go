package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// This file chooses the format in which a command writes a model.

const formatFromName modelfile.Format = "auto"

func addFormatFlag(cmd *cobra.Command, format *modelfile.Format) {
	choiceFlag(cmd, format, "to", "the format to write", formatFromName, modelfile.MPS, modelfile.LP, modelfile.JSON)
}

// formatOf returns the chosen format, or else the one that path's ending names, or else "".
func formatOf(path string, chosen modelfile.Format) modelfile.Format {
	if chosen != formatFromName {
		return chosen
	}
	return map[string]modelfile.Format{
		".mps": modelfile.MPS, ".qps": modelfile.MPS, ".lp": modelfile.LP, ".json": modelfile.JSON,
	}[endingOf(path)]
}

// checkFormat requires that path or the flag --to tells a format.
func checkFormat(path string, chosen modelfile.Format) error {
	switch {
	case endingOf(path) == ".bz2":
		return errors.New("bzip2 is read but not written; end the name in .gz to compress")
	case formatOf(path, chosen) == "":
		return fmt.Errorf("the name %q does not tell the format; add --to mps, lp or json", path)
	}
	return nil
}

// checkModelName is checkFormat for a command without --to. An empty path is a file that is not wanted.
func checkModelName(path string) error {
	if path != "" && formatOf(path, formatFromName) == "" {
		return fmt.Errorf("the model file %q must end in .mps, .qps, .lp or .json, and then perhaps .gz", path)
	}
	return nil
}

// fillWithModel writes m for the file at path, as MPS if nothing tells another format.
func fillWithModel(w io.Writer, path string, chosen modelfile.Format, m *model.Model, warn func(string)) error {
	return modelfile.Write(w, m, cmp.Or(formatOf(path, chosen), modelfile.MPS), warn)
}

// writeModel builds and writes a model, and gives up when the command's context ends.
func writeModel(cmd *cobra.Command, path string, chosen modelfile.Format, build func() *model.Model) error {
	return writeFileUntil(cmd.Context(), path, func(w io.Writer) error {
		return fillWithModel(w, path, chosen, build(), warner(cmd.ErrOrStderr()))
	})
}
