package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/bench"
	"github.com/uso-exact/uso/model/modelfile"
)

func newBenchGenerateCommand() *cobra.Command {
	columns, seed, status := 10_000, uint64(1), certify.Optimal
	var help strings.Builder
	help.WriteString("Write an everyday model. The same seed gives the same model. FAMILY is:\n")
	for _, family := range bench.Families {
		fmt.Fprintf(&help, "  %-17s%s\n", family.Name, family.Description)
	}
	help.WriteString(`
All but the first two can be made infeasible or unbounded with --status.
The format follows the ending of OUTPUT; - is standard output, in MPS.`)
	cmd := &cobra.Command{
		Use:   "generate FAMILY OUTPUT",
		Short: "Write a model of a chosen size, to see how time and memory grow",
		Long:  help.String(),
		Example: `  uso-exact bench generate staircase small.mps --columns 10000
  uso-exact bench generate staircase large.mps --columns 100000`,
		Args: arguments("FAMILY", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			build, err := bench.Generate(args[0], columns, status, seed)
			if err != nil {
				return usageError(cmd, err)
			}
			format, err := outputFormat(args[1], formatFromName)
			if args[1] == "-" {
				format = modelfile.MPS
			} else if err != nil {
				return usageError(cmd, fmt.Errorf("the name %q must end in .mps, .lp or .json, and then perhaps .gz", args[1]))
			}
			return writeModel(cmd, args[1], format, build)
		},
	}
	countFlag(cmd, &columns, "columns", "make about N columns", 5_000_000)
	choiceFlag(cmd, &status, "status", "the status that the model should have", certify.Optimal, certify.Infeasible, certify.Unbounded)
	cmd.Flags().Uint64Var(&seed, "seed", seed, "the seed `N` of the random data")
	return cmd
}
