package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/model"
)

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
