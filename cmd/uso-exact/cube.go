package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/papers"
)

func newCubeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cube",
		Short: "Look at a model's cube, run sink finders, repeat the papers' experiments",
		Long: `A convex model orients the edges of a cube that has one direction for each finite
side of each column and row that is not fixed. A vertex is the set of the sides
it releases, and the unique sink is the model's solution.

A CUBE argument is a model file, an LCP file (*.lcp), or the outmaps of all
vertices in brackets, such as '[5 4 2 7 0 3 6 1]'. In the number of a vertex or
an outmap, the first direction counts 1, the second 2, the third 4, and so on.

A direction has the name of its column or row, with .lower or .upper if that has
both, and with row: if a column has the row's name. Typed outmaps have the
directions d0, d1 and so on. Put a name in braces if it looks like a number: {7}.`,
		Example: `  uso-exact cube show model.mps --svg cube.svg
  uso-exact cube find '[5 4 2 7 0 3 6 1]' --trace`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return usageError(cmd, fmt.Errorf("unknown command %q", args[0]))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(
		newCubeShowCommand(), newCubeFindCommand(), newCubeCompareCommand(),
		newCubeCensusCommand(), newCubeExhaustCommand(),
		newCubePerturbCommand(), newCubeRegularizeCommand(), newCubeConvertCommand(),
	)
	return cmd
}

// addReportFlag adds --json, and returns a function that prints a report as it
// asks, unless that comes with an error.
func addReportFlag(cmd *cobra.Command) func(papers.Report, error) error {
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	return func(r papers.Report, err error) error {
		if err != nil {
			return err
		}
		files, release := newResultFiles(cmd)
		defer release()
		return files.print(func() error { return papers.Print(cmd.OutOrStdout(), r, *asJSON) })
	}
}

// readModelSubject is readSubject for work that needs a model.
func (f *modelFlags) readModelSubject(cmd *cobra.Command, path string) (*papers.Subject, error) {
	s, err := f.readSubject(cmd, path)
	if err == nil && s.Model == nil {
		return nil, fmt.Errorf("%s: %w", path, papers.ErrNotSymmetric)
	}
	return s, err
}

// readSubject reads a model file or an LCP file.
func (f *modelFlags) readSubject(cmd *cobra.Command, path string) (*papers.Subject, error) {
	if papers.IsLCPFileName(path) {
		p, err := machine.Await(cmd.Context(), func() (*papers.LCP, error) {
			return papers.ReadLCPFile(cmd.Context(), path, warner(cmd.ErrOrStderr()))
		})
		if err != nil {
			return nil, err
		}
		return papers.OfLCP(cmd.Context(), p)
	}
	m, err := ops.Read(cmd.Context(), f.request(cmd, path))
	if err != nil {
		return nil, err
	}
	return papers.OfModel(cmd.Context(), m)
}

// cubeFlags are the flags of the commands that take a CUBE argument.
type cubeFlags struct {
	input    *modelFlags
	cutAfter int
	epsilon  string
}

func addCubeFlags(cmd *cobra.Command) *cubeFlags {
	f := &cubeFlags{input: addModelFlags(cmd)}
	cmd.Flags().IntVar(&f.cutAfter, "cut-after", 0, "cut every series off after this `POWER` of ε")
	cmd.Flags().StringVar(&f.epsilon, "epsilon", "", "orient the cube at an explicit ε: "+epsilonUsage)
	cmd.MarkFlagsMutuallyExclusive("cut-after", "epsilon")
	return f
}

func (f *cubeFlags) read(cmd *cobra.Command, argument string) (*papers.Subject, error) {
	isCut, isExplicit := cmd.Flags().Changed("cut-after"), cmd.Flags().Changed("epsilon")
	switch {
	case isOutmaps(argument) && (isCut || isExplicit):
		return nil, usageError(cmd, errors.New("typed outmaps have no series; --cut-after and --epsilon need a model"))
	case isOutmaps(argument):
		return papers.OfOutmaps(argument)
	case f.cutAfter < -1:
		return nil, usageError(cmd, errors.New("the series begins at power -1, so --cut-after cannot be lower"))
	case !isCut && !isExplicit:
		return f.input.readSubject(cmd, argument)
	}
	s, err := f.input.readModelSubject(cmd, argument)
	if err != nil {
		return nil, err
	}
	s.LCP = nil
	if isCut {
		s.Oracle = s.Limit.CutAfter(f.cutAfter)
		return s, nil
	}
	epsilon, err := s.Epsilon(f.epsilon)
	if err != nil {
		return nil, err
	}
	s.Oracle = s.Limit.AtEpsilon(epsilon)
	return s, nil
}

// isOutmaps tells typed outmaps from the name of a file, which may also begin with a bracket.
func isOutmaps(argument string) bool {
	argument = strings.TrimSpace(argument)
	return strings.HasPrefix(argument, "[") && (strings.HasSuffix(argument, "]") || !strings.Contains(argument, "]"))
}

// cubeArguments is arguments for commands that take cubes. It puts outmaps
// that the shell split for want of quotes together again.
func cubeArguments(run func(*cobra.Command, []string) error, names ...string) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		var cubes []string
		for _, word := range args {
			last := len(cubes) - 1
			if last >= 0 && isOutmaps(cubes[last]) && !strings.Contains(cubes[last], "]") {
				cubes[last] += " " + word
			} else {
				cubes = append(cubes, word)
			}
		}
		if err := arguments(names...)(cmd, cubes); err != nil {
			return err
		}
		return run(cmd, cubes)
	}
}
