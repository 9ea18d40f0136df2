package main

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/model"
)

type lcpConversion struct {
	input       *modelFlags
	as, epsilon string
}

func newCubeConvertCommand() *cobra.Command {
	var c lcpConversion
	cmd := &cobra.Command{
		Use:   "convert INPUT OUTPUT",
		Short: "Turn a model into a symmetric P-matrix LCP with the same cube, or back",
		Long: `Convert turns a model into a linear complementarity problem with a symmetric
P-matrix and the same cube, or such a problem into an LP or a QP. The name of the
LCP file ends in .lcp; an LCP can also be written to - for standard output.

A model in standard form gives M = AᵀA + εQ + ε²I and q = εc - Aᵀb. A column or
row with two different finite bounds is refused. An LCP gives the LP Ax = b,
x ≥ 0 with AᵀA = M and Aᵀb = -q, which is usually infeasible, and whose x(J) at
the sink solves the LCP. With --as qp it gives min qᵀx + ½xᵀMx for x ≥ 0.

A written model breaks ties by an ε of its own, so it can have the same solution
but another cube. Up to 8 directions, convert checks this and warns.`,
		Example: `  uso-exact cube convert model.mps problem.lcp
  uso-exact cube convert problem.lcp model.mps --as qp`,
		Args: arguments("INPUT", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0], args[1]) },
	}
	c.input = addModelFlags(cmd)
	choiceFlag(cmd, &c.as, "as", "the kind of model to write for an LCP", "lp", "qp")
	cmd.Flags().StringVar(&c.epsilon, "epsilon", papers.Safe, "the ε of a model's LCP: "+epsilonUsage)
	return cmd
}

func (c *lcpConversion) run(cmd *cobra.Command, input, output string) error {
	fromLCP, toLCP := papers.IsLCPFileName(input), output == "-" || strings.EqualFold(filepath.Ext(output), ".lcp")
	switch {
	case fromLCP == toLCP:
		return usageError(cmd, errors.New("one of INPUT and OUTPUT must be an LCP file (*.lcp), the other a model"))
	case fromLCP && cmd.Flags().Changed("epsilon"), toLCP && cmd.Flags().Changed("as"):
		return usageError(cmd, errors.New("--epsilon is for writing an LCP, and --as for writing a model"))
	}
	if err := files.CheckWritable(output, input); err != nil {
		return err
	}
	if fromLCP {
		return c.toModel(cmd, input, output)
	}
	s, err := c.input.readModelSubject(cmd, input)
	if err != nil {
		return err
	}
	epsilon, err := s.Epsilon(c.epsilon)
	if err != nil {
		return err
	}
	p, err := machine.Await(cmd.Context(), func() (*papers.LCP, error) {
		return papers.LCPOf(cmd.Context(), s.Model, epsilon)
	})
	if err != nil {
		return err
	}
	return files.Write(output, p.Write)
}

func (c *lcpConversion) toModel(cmd *cobra.Command, input, output string) error {
	if err := checkModelName(output); err != nil {
		return err
	}
	s, err := c.input.readModelSubject(cmd, input)
	if err != nil {
		return err
	}
	m := s.Model
	if c.as == "lp" {
		m, err = machine.Await(cmd.Context(), func() (*model.Model, error) { return s.LCP.LP(cmd.Context()) })
		if err != nil {
			return err
		}
	}
	return writeModelOfCube(cmd, output, m, s.Oracle)
}

// writeModelOfCube writes a model that is meant to have the given cube.
func writeModelOfCube(cmd *cobra.Command, path string, m *model.Model, original cube.Oracle) error {
	if err := papers.WarnOfTies(cmd.Context(), original, m, warner(cmd.ErrOrStderr())); err != nil {
		return err
	}
	return writeModel(cmd, path, formatFromName, func() *model.Model { return m })
}
