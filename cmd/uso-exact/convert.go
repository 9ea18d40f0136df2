package main

import (
	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

type conversion struct {
	input        *modelFlags
	format       modelfile.Format
	standardForm bool
}

func newConvertCommand() *cobra.Command {
	var c conversion
	cmd := &cobra.Command{
		Use:   "convert MODEL OUTPUT",
		Short: "Write a model in another format, or in standard form",
		Long: `Convert writes a model as MPS, CPLEX LP or JSON, with every number exact.

The format follows the ending of OUTPUT (.mps, .qps, .lp or .json, and then .gz
to compress) unless --to names it. A file name of - is standard input or output.

A number with no finite decimal, or a finite bound from 1e30 on, is written as
p/q with a warning, since most other solvers refuse or misread that. The
objective's constant becomes the cost of a column ~constant that is fixed at 1.
A row with crossed bounds, or a ranged row in an LP file, becomes an equation
with a column ~r_N. uso-exact removes these columns when it reads the file. A
free row gets the bound 1e30.

A name that the format cannot hold is mapped, with a warning, by the rules of
the strictest solver. A forbidden character becomes _, a forbidden start or a
keyword gets a leading _, and a clash gets _2, _3 and so on. MPS and LP allow
100 bytes, and JSON holds any name.

--standard-form shifts and scales nothing. A variable x that cannot be negative
keeps its column, one that cannot be positive becomes -x_neg, and any other
x_pos - x_neg. Its other bounds become the row x_bound, and inequalities get
_slack and _surplus columns. The status and the optimal value stay the same. The
shortest solution may differ, because the new columns count in its length.`,
		Example: `  uso-exact convert model.mps.gz model.lp
  uso-exact convert model.lp - --to json
  uso-exact convert model.lp standard.mps --standard-form`,
		Args: arguments("MODEL", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0], args[1]) },
	}
	c.input = addModelFlags(cmd)
	addFormatFlag(cmd, &c.format)
	cmd.Flags().BoolVar(&c.standardForm, "standard-form", false, "rewrite the model as Ax = b, x >= 0")
	return cmd
}

func (c *conversion) run(cmd *cobra.Command, input, output string) error {
	if err := checkFormat(output, c.format); err != nil {
		return usageError(cmd, err)
	}
	if err := files.CheckWritable(output, input); err != nil {
		return err
	}
	defer new(limitFlags).apply(cmd)() // the machine's memory is the limit
	m, err := c.input.read(cmd, input)
	if err != nil {
		return err
	}
	return writeModel(cmd, output, c.format, func() *model.Model {
		if c.standardForm {
			return papers.StandardForm(m)
		}
		return m
	})
}
