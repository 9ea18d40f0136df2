package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/model"
)

// checkModelName requires that a path, unless it is empty, tells a model format.
func checkModelName(path string) error {
	if _, err := outputFormat(path, formatFromName); path != "" && err != nil {
		return fmt.Errorf("the model file %q must end in .mps, .qps, .lp or .json, and then perhaps .gz", path)
	}
	return nil
}

// writeModelOfCube writes a model that is meant to have the given cube.
func writeModelOfCube(cmd *cobra.Command, path string, m *model.Model, original cube.Oracle) error {
	if err := papers.WarnOfTies(cmd.Context(), original, m, warner(cmd.ErrOrStderr())); err != nil {
		return err
	}
	return writeCubeModel(cmd, path, m)
}

func writeCubeModel(cmd *cobra.Command, path string, m *model.Model) error {
	format, err := outputFormat(path, formatFromName)
	if err != nil {
		return err
	}
	return writeModel(cmd, path, format, func() *model.Model { return m })
}
