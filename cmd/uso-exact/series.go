package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/papers"
)

func newSeriesCommand() *cobra.Command {
	const maxPower = 1000 // the output grows with its square
	var opts papers.SeriesOptions
	cmd := &cobra.Command{
		Use:   "series MODEL",
		Short: "Expand the solution at a vertex of the cube in powers of ε",
		Long: `Series prints, for one vertex of a model's cube, the coefficients of x(ε) and y(ε),
the vectors that Gärtner, Schurr and Jaggi name, the rational functions of ε, and
the power that decides each edge. MODEL may also be an LCP file.

The coefficients belong to the minimisation, as in a certificate. The named
vectors have the papers' signs: c(J), x(J) and t(J) are the coefficients of x at
the powers -1, 0 and 1, b(J) is that of y at -1, and y(J) is minus that at 0.
c̄(J) is c - c(J) for the c that is maximised, and b̄(J) is b - b(J) for each
row's active bound b.

An edge is oriented by the slack of a released side, or by the multiplier of an
active one, negated for an upper side. If that function is positive, the edge is
incoming. If it is zero for every ε, the edge points to the active end.`,
		Example: `  uso-exact series model.mps
  uso-exact series model.mps --vertex x1,x3 --power 5`,
		Args: arguments("MODEL"),
	}
	input, show := addModelFlags(cmd), addReportFlag(cmd)
	vertex := cmd.Flags().String("vertex", "sink", "the `VERTEX`: its number, its directions as in x1,x3, or sink")
	power := cmd.Flags().Int("power", 0, "the last `POWER` to print (default: the deepest that decides an edge)")
	cmd.Flags().BoolVar(&opts.Functions, "functions", false, "give the functions of ε even above 16 columns and rows")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *power < -1 || *power > maxPower {
			return usageError(cmd, fmt.Errorf("--power must be between -1 and %d", maxPower))
		}
		if isOutmaps(args[0]) {
			return usageError(cmd, errors.New("typed outmaps have no series; give a model"))
		}
		if cmd.Flags().Changed("power") {
			opts.Power = power
		}
		s, err := input.readModelSubject(cmd, args[0])
		if err != nil {
			return err
		}
		s.Oracle = s.Limit // an LCP's own sink can differ from its QP's by a tie
		v, err := s.ParseVertex(cmd.Context(), *vertex)
		if err != nil {
			return err
		}
		return show(s.Series(cmd.Context(), v, opts))
	}
	return cmd
}
