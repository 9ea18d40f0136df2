package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/atomicfile"
	"github.com/uso-exact/uso/internal/limits"
	"github.com/uso-exact/uso/internal/standardform"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

const formatFromName modelfile.Format = "auto"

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
Names that the format cannot hold are mapped, with a warning.`,
		Example: `  uso-exact convert model.mps.gz model.lp
  uso-exact convert model.lp - --to json
  uso-exact convert model.lp standard.mps --standard-form`,
		Args: arguments("MODEL", "OUTPUT"),
		RunE: func(cmd *cobra.Command, args []string) error { return c.run(cmd, args[0], args[1]) },
	}
	c.input = addModelFlags(cmd)
	choiceFlag(cmd, &c.format, "to", "the format to write", formatFromName, modelfile.MPS, modelfile.LP, modelfile.JSON)
	cmd.Flags().BoolVar(&c.standardForm, "standard-form", false, "rewrite the model as Ax = b, x >= 0")
	return cmd
}

func (c *conversion) run(cmd *cobra.Command, input, output string) error {
	format, gzipped, err := outputFormat(output, c.format)
	if err != nil {
		return usageError(cmd, err)
	}
	if err := atomicfile.Check(output, input); err != nil {
		return err
	}
	m, err := c.input.read(cmd, input)
	if err != nil {
		return err
	}
	data, err := limits.Await(cmd.Context(), func() ([]byte, error) {
		if c.standardForm {
			m = standardform.Of(m)
		}
		return encodeModel(m, format, gzipped, warner(cmd.ErrOrStderr()))
	})
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(output, data)
}

// outputFormat returns the chosen format, or else the one that path's ending names.
func outputFormat(path string, chosen modelfile.Format) (format modelfile.Format, gzipped bool, err error) {
	name, gzipped := strings.CutSuffix(strings.ToLower(path), ".gz")
	switch ending := filepath.Ext(name); {
	case ending == ".bz2":
		return "", false, errors.New("bzip2 is read but not written; end the name in .gz to compress")
	case chosen != formatFromName:
		return chosen, gzipped, nil
	case ending == ".mps" || ending == ".qps":
		return modelfile.MPS, gzipped, nil
	case ending == ".lp":
		return modelfile.LP, gzipped, nil
	case ending == ".json":
		return modelfile.JSON, gzipped, nil
	}
	return "", false, fmt.Errorf("the name %q does not tell the format; add --to mps, lp or json", path)
}

func encodeModel(m *model.Model, format modelfile.Format, gzipped bool, warn func(string)) ([]byte, error) {
	var data bytes.Buffer
	if !gzipped {
		err := modelfile.Write(&data, m, format, warn)
		return data.Bytes(), err
	}
	packer := gzip.NewWriter(&data)
	err := errors.Join(modelfile.Write(packer, m, format, warn), packer.Close())
	return data.Bytes(), err
}
