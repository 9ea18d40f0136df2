package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/seesaw"
)

func newCubeCensusCommand() *cobra.Command {
	var opts papers.CensusOptions
	cmd := &cobra.Command{
		Use:   "census",
		Short: "Count the USOs of the 3-cube that random LPs or LCPs induce",
		Long: `Census repeats Jaggi's experiments. It lists all USOs of the 3-cube, tests each
for the Holt-Klee condition, and counts those that random problems in three
variables induce, with the variables in any order. The problems are LPs, or LCPs
with a P-matrix, symmetric or not. The result depends only on the flags.`,
		Example: `  uso-exact cube census
  uso-exact cube census --rows 2 --count 100000 --list
  uso-exact cube census --family symmetric-lcp`,
		Args: arguments(),
	}
	choiceFlag(cmd, &opts.Family, "family", "the kind of problem", papers.LPs, papers.SymmetricLCPs, papers.LCPs)
	cmd.Flags().Uint64Var(&opts.Seed, "seed", 1, "the seed of the random problems")
	cmd.Flags().IntVar(&opts.Count, "count", 50000, "the number of LPs; for LCPs the default is a million")
	cmd.Flags().IntVar(&opts.Rows, "rows", 3, "the number of equations in each LP")
	cmd.Flags().IntVar(&opts.Range, "range", 50, "the largest magnitude of their integer entries")
	cmd.Flags().BoolVar(&opts.List, "list", false, "list the Holt-Klee USOs that no problem induced")
	show := addReportFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if opts.Family != papers.LPs && cmd.Flags().Changed("rows") {
			return usageError(cmd, errors.New("--rows is for LPs; an LCP has three"))
		}
		if opts.Family != papers.LPs && !cmd.Flags().Changed("count") {
			opts.Count = 1_000_000 // they are cheap, and some cubes are rare among them
		}
		if err := opts.Validate(); err != nil {
			return usageError(cmd, fmt.Errorf("--%w", err))
		}
		return show(papers.RunCensus(cmd.Context(), opts))
	}
	return cmd
}

func newCubeExhaustCommand() *cobra.Command {
	var opts seesaw.Options
	cmd := &cobra.Command{
		Use:   "exhaust",
		Short: "Run a sink finder on every USO of a small cube",
		Long: `Exhaust runs a sink finder on every USO of one dimension, checks each sink, and
counts the evaluations. The 4-cube has 5,541,744 USOs.`,
		Example: `  uso-exact cube exhaust
  uso-exact cube exhaust --rule bottom-antipodal --dimension 3`,
		Args: arguments(),
	}
	addRuleFlags(cmd, &opts)
	dimension := cmd.Flags().Int("dimension", 4, "the dimension of the cube, at most 4")
	show := addReportFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return show(papers.Exhaust(cmd.Context(), opts.Rule, *dimension, opts.Seed))
	}
	return cmd
}
