package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/model"
)

// This file holds the commands that solve a changed model: with perturbed costs, or at an explicit ε.

func newCubePerturbCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "perturb MODEL",
		Short: "Solve with the random cost c + Aᵀp and map the answer back",
		Long: `Perturb adds a random multiple of each equation to the objective. For an LP in
standard form without a zero column, three coefficients of the series then decide
every downward edge. It solves that model, maps the answer back and certifies it
for the original one. The optimal x is the same; the duals and the sink need not be.

Each equation's factor is a random multiple of 1e-12 in (0, 1]. A downward edge
needs more than three coefficients with a probability of at most 1e-12.`,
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
		s, err := input.readModelSubject(cmd, args[0])
		if err != nil {
			return err
		}
		p, err := s.Perturb(cmd.Context(), *seed)
		if err == nil && *output != "" {
			err = writeModel(cmd, *output, formatFromName, func() *model.Model { return p.Model })
		}
		if err == nil && *certificate != "" {
			err = writeFile(*certificate, func(w io.Writer) error { return certify.Write(w, s.Model, p.Certificate) })
		}
		cmd.SetOut(screen)
		return show(p, err)
	}
	return cmd
}

const epsilonUsage = "a positive `NUMBER`, or " + papers.Safe + " for one that is proved small enough"

func newCubeRegularizeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "regularize MODEL",
		Short: "Solve a model at an explicit ε",
		Long: `Regularize replaces the limit by one rational ε, by default a power of ten that is
proved to orient every edge as the limit does. It prints the sink and the solution
at that ε, and can write the strictly convex QP that has this solution.

That QP has a column s for each row that is not an equation, and minimises
½‖Ax - s‖² + ε(cᵀx + ½xᵀQx) + ½ε²‖x‖² for l ≤ x ≤ u and L ≤ s ≤ U. The safe ε
lies below 1/H, where H bounds the sum of the coefficients' magnitudes in every
integer polynomial that decides an edge.`,
		Example: `  uso-exact cube regularize model.mps
  uso-exact cube regularize model.mps --epsilon 1/10 --write-model regular.mps`,
		Args: arguments("MODEL"),
	}
	input, show := addModelFlags(cmd), addReportFlag(cmd)
	epsilonText := cmd.Flags().String("epsilon", papers.Safe, epsilonUsage)
	output := cmd.Flags().String("write-model", "", "write the regularised model to this `FILE`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		_, err := checkOutputs(cmd, args[0], "write-model")
		if err := errors.Join(err, checkModelName(*output)); err != nil {
			return err
		}
		s, err := input.readModelSubject(cmd, args[0])
		if err != nil {
			return err
		}
		epsilon, err := s.Epsilon(*epsilonText)
		if err != nil {
			return err
		}
		if *output != "" {
			regular, err := machine.Await(cmd.Context(), func() (*model.Model, error) {
				return papers.RegularizedModel(s.Model, epsilon)
			})
			if err == nil {
				err = writeModelOfCube(cmd, *output, regular, s.Limit.AtEpsilon(epsilon))
			}
			if err != nil {
				return err
			}
		}
		return show(s.Regularize(cmd.Context(), epsilon))
	}
	return cmd
}
