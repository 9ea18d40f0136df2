package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// generatorFlags choose the models of gen and fuzz.
type generatorFlags struct {
	options generate.Options
	input   *modelFlags
}

func addGeneratorFlags(cmd *cobra.Command) *generatorFlags {
	g := &generatorFlags{input: addModelFlags(cmd)}
	flags := cmd.Flags()
	flags.Uint64Var(&g.options.Seed, "seed", 1, "the seed `N` of all random choices")
	flags.StringSliceVar(&g.options.Families, "family", nil, "draw only from these `FAMILIES`, separated by commas")
	flags.IntVar(&g.options.Rows, "rows", 0, "start each model from `N` rows (default: 2 to 7)")
	flags.IntVar(&g.options.Columns, "columns", 0, "start each model from `N` columns (default: 1 to 7 more than rows)")
	flags.StringVar(&g.options.BaseName, "mutate", "", "make mutations of this `MODEL`")
	flags.BoolVar(&g.options.Quadratic, "quadratic", false, "draw from the QP families too")
	var families []string
	for _, family := range generate.Families {
		families = append(families, family.Name)
	}
	// These fail only for a flag that is missing or registered twice.
	_ = cmd.RegisterFlagCompletionFunc("family", cobra.FixedCompletions(families, cobra.ShellCompDirectiveNoFileComp))
	_ = flags.MarkHidden("numbers") // mutations are always of doubles
	return g
}

func (g *generatorFlags) generator(cmd *cobra.Command) (*generate.Generator, error) {
	if g.options.BaseName != "" {
		base, err := g.input.read(cmd, g.options.BaseName)
		if err != nil {
			return nil, err
		}
		g.options.Base = base
	}
	generator, err := generate.New(g.options)
	if err != nil {
		return nil, usageError(cmd, err)
	}
	return generator, nil
}

func newGenCommand() *cobra.Command {
	var (
		models *generatorFlags
		index  uint64
		format modelfile.Format
		output string
	)
	var help strings.Builder
	help.WriteString(`Gen writes one of the models that fuzz would try, to OUTPUT or standard output.
All its numbers are doubles, written in full. OUTPUT must be a new file; to
replace one, name it with --output.

Families:`)
	for _, family := range generate.Families {
		fmt.Fprintf(&help, "\n  %-22s%s", family.Name, family.Description)
	}
	cmd := &cobra.Command{
		Use:   "gen [OUTPUT]",
		Short: "Write a model that is hard on floating-point solvers",
		Long:  help.String(),
		Example: `  uso-exact gen --family hilbert --rows 8 --seed 3 hilbert.mps
  uso-exact gen --mutate model.mps --case 17 --to lp`,
		Args: func(cmd *cobra.Command, args []string) error { return arguments()(cmd, args[min(len(args), 1):]) },
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return writeGenerated(cmd, models, index, format, cmp.Or(output, "-"), true)
			}
			if output != "" {
				return usageError(cmd, errors.New("give OUTPUT or --output, not both; a model to read goes after --mutate"))
			}
			return writeGenerated(cmd, models, index, format, args[0], false)
		},
	}
	models = addGeneratorFlags(cmd)
	cmd.Flags().Uint64Var(&index, "case", 0, "write the model with the number `N`, counted from 0")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, even if it exists")
	addFormatFlag(cmd, &format)
	return cmd
}

func writeGenerated(
	cmd *cobra.Command, models *generatorFlags, index uint64, format modelfile.Format, output string, mayReplace bool,
) error {
	if output == "-" && format == formatFromName {
		format = modelfile.MPS
	}
	if err := checkFormat(output, format); err != nil {
		return usageError(cmd, err)
	}
	if err := files.CheckWritable(output, models.options.BaseName); err != nil {
		return err
	}
	generator, err := models.generator(cmd)
	if err != nil {
		return err
	}
	m := generator.Case(index).Model
	if !mayReplace && holdsOtherText(output, m, formatOf(output, format)) {
		// The other commands read the model that is named in this place.
		return fmt.Errorf("%s exists; add --mutate before it to read it, or --output to replace it", output)
	}
	return writeModel(cmd, output, format, func() *model.Model { return m })
}

// holdsOtherText reports whether anything would be lost by writing m to path.
func holdsOtherText(path string, m *model.Model, format modelfile.Format) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 || files.IsStandardOutput(path) {
		return false
	}
	old, readErr := files.ReadTextFile(path, nil)
	text, writeErr := target.ModelText(m, format)
	return readErr != nil || writeErr != nil || text != old
}
