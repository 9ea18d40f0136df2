package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/bench"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

func newBenchGenerateCommand() *cobra.Command {
	columns, seed, status := 10_000, uint64(1), certify.Optimal
	cmd := &cobra.Command{
		Use:   "generate FAMILY OUTPUT",
		Short: "Write a model of a chosen size, to see how time and memory grow",
		Long: `Write an everyday model. The same seed gives the same model. FAMILY is:
  transportation   a route from each source to each sink
  staircase        a production plan in which stock links each period to the next
  blending         the cheapest mix with enough of each nutrient
  lot-sizing       production with set-ups and stock, relaxed
  network          the cheapest flow on a road map
  regression       the linear fit with the least sum of absolute errors
  support-vectors  a soft-margin classifier (a QP)
  portfolio        return against the variance of a factor model (a QP)
  game             the best mixed strategy in a zero-sum game

All but the first two can be made infeasible or unbounded with --status.
The format follows the ending of OUTPUT; - is standard output, in MPS.`,
		Example: `  uso-exact bench generate staircase small.mps --columns 10000
  uso-exact bench generate staircase large.mps --columns 100000`,
		Args: arguments("FAMILY", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			build, err := family(args[0], status)
			if err != nil {
				return usageError(cmd, err)
			}
			format, err := outputFormat(args[1], formatFromName)
			if args[1] == "-" {
				format = modelfile.MPS
			} else if err != nil {
				return usageError(cmd, fmt.Errorf("the name %q must end in .mps, .lp or .json, and then perhaps .gz", args[1]))
			}
			return writeModel(cmd, args[1], format, func() *model.Model { return build(columns, seed) })
		},
	}
	countFlag(cmd, &columns, "columns", "make about N columns", 5_000_000)
	choiceFlag(cmd, &status, "status", "the status that the model should have", certify.Optimal, certify.Infeasible, certify.Unbounded)
	cmd.Flags().Uint64Var(&seed, "seed", seed, "the seed `N` of the random data")
	return cmd
}

// family returns the generator of the named family's models that have the named status.
func family(name string, status certify.Status) (func(columns int, seed uint64) *model.Model, error) {
	if build := bench.Textbook[name]; build != nil {
		return func(columns int, seed uint64) *model.Model { return build(columns, status, seed) }, nil
	}
	build := map[string]func(int, uint64) *model.Model{"transportation": bench.Transportation, "staircase": bench.Staircase}[name]
	switch {
	case build == nil:
		return nil, fmt.Errorf("unknown family %.40q", name)
	case status != certify.Optimal:
		return nil, fmt.Errorf("the family %s has only models with an optimum", name)
	}
	return build, nil
}
