package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/fuzzing/campaign"
	"github.com/uso-exact/uso/rational"
)

// verdictFlags say when fuzz and its subcommands pass, and how they report.
type verdictFlags struct {
	known      string
	asJSON, ci bool
	maxGaveUp  *float64 // nil unless it was given
}

// addVerdictFlags adds --known, --max-gave-up and --json to cmd.
func addVerdictFlags(cmd *cobra.Command) *verdictFlags {
	f := new(verdictFlags)
	cmd.Flags().StringVar(&f.known, "known", "", "accept the findings in this `FILE`, a copy of findings.txt")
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
	f.maxGaveUp = new(share.Float64())
	return nil
}

// A fuzzReport is the result of a campaign or of a replay.
type fuzzReport interface {
	WriteSummary(io.Writer) error
	WriteJSON(io.Writer) error
	Passed() bool
}

// print prints the report, and rejects unless it has passed.
func (f *verdictFlags) print(cmd *cobra.Command, r fuzzReport) error {
	write := r.WriteSummary
	if f.asJSON {
		write = r.WriteJSON
	}
	if err := write(cmd.OutOrStdout()); err != nil || r.Passed() {
		return err
	}
	return errRejected
}

// conclude prints a campaign, which stop has ended early unless it is nil. In
// CI the time limit is a planned end, and a new finding outranks any stop.
func (f *verdictFlags) conclude(cmd *cobra.Command, v campaign.Verdict, stop error) error {
	timeIsUp := errors.Is(cmd.Context().Err(), context.DeadlineExceeded)
	v.CI, v.MaxGaveUp, v.Cut = f.ci, f.maxGaveUp, stop != nil && (!f.ci || !timeIsUp)
	verdict := f.print(cmd, v)
	fresh, _ := v.Split()
	switch {
	case stop == nil:
		return verdict
	case !f.ci:
		return fmt.Errorf("%w; run the same command to resume", stop)
	case v.Cut && len(fresh) == 0:
		return stop
	}
	printMessage(cmd.ErrOrStderr(), stop.Error())
	return verdict
}
