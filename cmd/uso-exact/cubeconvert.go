package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/atomicfile"
	"github.com/uso-exact/uso/internal/lcp"
	"github.com/uso-exact/uso/internal/limits"
	"github.com/uso-exact/uso/internal/regularize"
	"github.com/uso-exact/uso/internal/study"
	"github.com/uso-exact/uso/model"
)

const epsilonUsage = "a positive `NUMBER`, or " + study.Safe + " for one that is proved small enough"

func newCubePerturbCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "perturb MODEL",
		Short: "Solve with the random cost c + Aᵀp and map the answer back",
		Long: `Perturb adds a random multiple of each equation to the objective. For an LP in
standard form without a zero column, three coefficients of the series then decide
every downward edge. It solves that model, maps the answer back and certifies it
for the original one. The optimal x is the same; the duals and the sink need not be.`,
		Example: `  uso-exact cube perturb model.mps --seed 7 --certificate proof.json`,
		Args:    arguments("MODEL"),
	}
	input, show := addModelFlags(cmd), addReportFlag(cmd)
	seed := cmd.Flags().Uint64("seed", 1, "the seed of p")
	certificate := cmd.Flags().String("certificate", "", "write the original model's certificate to this `FILE`")
	output := cmd.Flags().String("write-model", "", "write the perturbed model to this `FILE`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		screen, err := checkOutputs(cmd, args[0], "certificate", "write-model")
		if err := errors.Join(err, checkModelName(*output)); err != nil {
			return err
		}
		s, err := input.readSubject(cmd, args[0])
		if err != nil {
			return err
		}
		p, err := s.Perturb(cmd.Context(), *seed)
		if err == nil && *output != "" {
			err = writeCubeModel(cmd, *output, p.Model)
		}
		if err == nil && *certificate != "" {
			err = writeFile(*certificate, func(w io.Writer) error { return certify.Write(w, s.Model, p.Certificate) })
		}
		if err != nil {
			return err
		}
		cmd.SetOut(screen)
		return show(p)
	}
	return cmd
}

func newCubeRegularizeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "regularize MODEL",
		Short: "Solve a model at an explicit ε",
		Long: `Regularize replaces the limit by one rational ε, by default a power of ten that is
proved to orient every edge as the limit does. It prints the sink and the solution
at that ε, and can write the strictly convex QP that has this solution.`,
		Example: `  uso-exact cube regularize model.mps
  uso-exact cube regularize model.mps --epsilon 1/10 --write-model regular.mps`,
		Args: arguments("MODEL"),
	}
	input, show := addModelFlags(cmd), addReportFlag(cmd)
	epsilonText := cmd.Flags().String("epsilon", study.Safe, epsilonUsage)
	output := cmd.Flags().String("write-model", "", "write the regularised model to this `FILE`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		_, err := checkOutputs(cmd, args[0], "write-model")
		if err := errors.Join(err, checkModelName(*output)); err != nil {
			return err
		}
		s, err := input.readSubject(cmd, args[0])
		if err != nil {
			return err
		}
		epsilon, err := s.Epsilon(*epsilonText)
		if err != nil {
			return err
		}
		if *output != "" {
			regular, err := limits.Await(cmd.Context(), func() (*model.Model, error) { return regularize.Model(s.Model, epsilon) })
			if err == nil {
				err = writeModelOfCube(cmd, *output, regular, s.Limit.AtEpsilon(epsilon))
			}
			if err != nil {
				return err
			}
		}
		solution, err := s.Regularize(cmd.Context(), epsilon)
		if err != nil {
			return err
		}
		return show(solution)
	}
	return cmd
}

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
LCP file ends in .lcp; an LCP can also be written to - for standard output.`,
		Example: `  uso-exact cube convert model.mps problem.lcp
  uso-exact cube convert problem.lcp model.mps --as qp`,
		Args: arguments("INPUT", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0], args[1]) },
	}
	c.input = addModelFlags(cmd)
	choiceFlag(cmd, &c.as, "as", "the kind of model to write for an LCP", "lp", "qp")
	cmd.Flags().StringVar(&c.epsilon, "epsilon", study.Safe, "the ε of a model's LCP: "+epsilonUsage)
	return cmd
}

func (c *lcpConversion) run(cmd *cobra.Command, input, output string) error {
	fromLCP, toLCP := lcp.IsFileName(input), output == "-" || strings.EqualFold(filepath.Ext(output), ".lcp")
	switch {
	case fromLCP == toLCP:
		return usageError(cmd, errors.New("one of INPUT and OUTPUT must be an LCP file, named *.lcp, and the other a model file"))
	case fromLCP && cmd.Flags().Changed("epsilon"), toLCP && cmd.Flags().Changed("as"):
		return usageError(cmd, errors.New("--epsilon is for writing an LCP, and --as for writing a model"))
	}
	if err := atomicfile.Check(output, input); err != nil {
		return err
	}
	if fromLCP {
		return c.toModel(cmd, input, output)
	}
	s, err := c.input.readSubject(cmd, input)
	if err != nil {
		return err
	}
	epsilon, err := s.Epsilon(c.epsilon)
	if err != nil {
		return err
	}
	p, err := limits.Await(cmd.Context(), func() (*lcp.Problem, error) { return lcp.FromModel(s.Model, epsilon) })
	if err != nil {
		return err
	}
	return atomicfile.Write(output, p.Write)
}

func (c *lcpConversion) toModel(cmd *cobra.Command, input, output string) error {
	if err := checkModelName(output); err != nil {
		return err
	}
	p, err := readLCP(cmd, input)
	if err != nil {
		return err
	}
	s, err := study.OfLCP(cmd.Context(), p)
	if err != nil {
		return err
	}
	m := s.Model
	if c.as == "lp" {
		if m, err = limits.Await(cmd.Context(), p.LP); err != nil {
			return err
		}
	}
	return writeModelOfCube(cmd, output, m, s.Oracle)
}

// checkModelName requires that a path, unless it is empty, tells a model format.
func checkModelName(path string) error {
	if _, err := outputFormat(path, formatFromName); path != "" && err != nil {
		return fmt.Errorf("the model file %q must end in .mps, .qps, .lp or .json, and then may in .gz", path)
	}
	return nil
}

// writeModelOfCube writes a model that is meant to have the given cube.
func writeModelOfCube(cmd *cobra.Command, path string, m *model.Model, original cube.Oracle) error {
	if err := study.WarnOfTies(cmd.Context(), original, m, warner(cmd.ErrOrStderr())); err != nil {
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
