package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
)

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
			err = writeCubeModel(cmd, *output, p.Model)
		}
		if err == nil && *certificate != "" {
			err = writeFile(*certificate, func(w io.Writer) error { return certify.Write(w, s.Model, p.Certificate) })
		}
		cmd.SetOut(screen)
		return show(p, err)
	}
	return cmd
}
