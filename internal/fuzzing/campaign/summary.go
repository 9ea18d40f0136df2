package campaign

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/uso-exact/uso/internal/report"
)

// WriteText prints the tables that end a campaign.
func (r *Report) WriteText(w io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "solver %s, seed %d", report.Printable(r.Settings.Solver), r.Settings.Seed)
	if r.Shard.Of > 1 {
		fmt.Fprintf(&text, ", shard %s", r.Shard)
	}
	fmt.Fprintf(&text, ": %d of %d cases\n\n", r.Done, r.Size())

	var families, others []string
	for _, family := range r.Settings.Families {
		families = append(families, r.Tallies[family].row(family))
	}
	for _, e := range r.Others {
		others = append(others, fmt.Sprintf("%s\t%d\t%s", report.Printable(e.Title()), e.Cases, report.Printable(e.Folder)))
	}
	table(&text, "family\tcases\tagreed\ttolerated\tgave up\tskipped\tfailed", append(families, r.Total().row("total")))
	table(&text, "not findings\tcases\texample", others)
	findingTable(&text, "known finding", r.Known)
	findingTable(&text, "finding", r.New)

	if r.Shortfall != "" {
		text.WriteString("not passed: " + r.Shortfall + "\n")
	}
	switch {
	case len(r.New) > 0:
		fmt.Fprintf(&text, "findings: %d. To replay the first:\n  %s\n", len(r.New), report.Printable(r.New[0].Replay))
	case r.Shortfall != "":
	case !r.Tested():
		text.WriteString("no findings, but no answer was judged either\n")
	case len(r.Known) > 0:
		text.WriteString("no new findings\n")
	default:
		text.WriteString("no findings\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (t Tally) row(name string) string {
	skipped := t[Skipped] + t[NoReference]
	return fmt.Sprintf("%s\t%d\t%d\t%d\t%d\t%d\t%d", report.Printable(name),
		t.Judged()+t[GaveUp]+skipped, t[Agreed], t[Tolerated], t[GaveUp], skipped, t.failed())
}

func findingTable(text *strings.Builder, heading string, findings []Finding) {
	var rows []string
	for _, f := range findings {
		rows = append(rows, fmt.Sprintf("%s\t%d\t%dx%d\t%s\t%s",
			report.Printable(f.Folder), f.Cases, f.Rows, f.Columns, report.Printable(f.Family), report.Printable(f.Cause)))
	}
	table(text, heading+"\tcases\tsize\tfamily\tcause", rows)
}

// table prints a heading, its rows and a blank line, or nothing if there are no rows. Tabs separate the cells.
func table(text *strings.Builder, heading string, rows []string) {
	if len(rows) == 0 {
		return
	}
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	fmt.Fprintf(columns, "%s\n%s\n\n", heading, strings.Join(rows, "\n"))
	_ = columns.Flush() // a Builder takes everything
	for line := range strings.Lines(aligned.String()) {
		text.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
}
