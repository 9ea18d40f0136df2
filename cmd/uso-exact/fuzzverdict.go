package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/rational"
)

// verdictFlags say when fuzz and its subcommands pass, and how they report.
type verdictFlags struct {
	campaign.Criteria
	asJSON bool
}

// addVerdictFlags adds --known, --max-gave-up and --json to cmd.
func addVerdictFlags(cmd *cobra.Command) *verdictFlags {
	f := new(verdictFlags)
	cmd.Flags().StringVar(&f.Known, "known", "", "accept the findings in this `FILE`, a copy of findings.txt")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON")
	cmd.Flags().Func("max-gave-up",
		"fail if the solver gives up on more than this `SHARE` of the cases (default 10% with --ci and in replay)",
		f.setMaxGaveUp)
	return f
}

func (f *verdictFlags) setMaxGaveUp(text string) error {
	number, isPercent := strings.CutSuffix(text, "%")
	share, err := rational.Parse(number)
	if isPercent {
		share = share.Quo(rational.Int(100))
	}
	if err != nil || share.Sign() < 0 || share.Cmp(rational.Int(1)) > 0 {
		return errors.New("want a share such as 25% or 0.25")
	}
	f.MaxGaveUp = new(share.Float64())
	return nil
}

// A fuzzReport is the result of a campaign or of a replay.
type fuzzReport interface {
	WriteText(io.Writer) error
	WriteJSON(io.Writer) error
}

// print prints the report, and rejects unless it has passed.
func (f *verdictFlags) print(cmd *cobra.Command, r fuzzReport, passed bool) error {
	write := r.WriteText
	if f.asJSON {
		write = r.WriteJSON
	}
	if err := write(cmd.OutOrStdout()); err != nil || passed {
		return err
	}
	return errRejected
}
