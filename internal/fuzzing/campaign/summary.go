package campaign

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/uso-exact/uso/internal/report"
)

// WriteSummary prints the tables that end a campaign.
func (v Verdict) WriteSummary(w io.Writer) error {
	s := v.State
	var text strings.Builder
	fmt.Fprintf(&text, "solver %s, seed %d", report.Printable(s.Settings.Solver), s.Settings.Seed)
	if s.Shard.Of > 1 {
		fmt.Fprintf(&text, ", shard %s", s.Shard)
	}
	fmt.Fprintf(&text, ": %d of %d cases\n\n", s.Done, s.Size())
	table(&text, s.familyRows())

	others := [][]string{{"not findings", "cases", "example"}}
	for _, g := range s.Groups {
		if !g.Class.IsFinding() {
			others = append(others, []string{g.Title(), fmt.Sprint(g.Cases), g.Folder})
		}
	}
	table(&text, others)

	fresh, known := v.Split()
	table(&text, findingRows("known finding", known))
	table(&text, findingRows("finding", fresh))
	shortfall := v.Shortfall()
	if shortfall != "" {
		text.WriteString("not passed: " + shortfall + "\n")
	}
	switch {
	case len(fresh) > 0:
		fmt.Fprintf(&text, "findings: %d. To replay the first:\n  %s\n", len(fresh),
			report.Printable(s.Settings.ReplayCommand(v.Folder.Join(fresh[0].Folder))))
	case shortfall != "":
	case !s.Tested():
		text.WriteString("no findings, but no answer was judged either\n")
	case len(known) > 0:
		text.WriteString("no new findings\n")
	default:
		text.WriteString("no findings\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func findingRows(heading string, findings []Group) [][]string {
	rows := [][]string{{heading, "cases", "size", "family", "cause"}}
	for _, g := range findings {
		size := fmt.Sprintf("%dx%d", g.Rows, g.Columns)
		rows = append(rows, []string{g.Folder, fmt.Sprint(g.Cases), size, g.Family, g.Cause})
	}
	return rows
}

func (s *State) familyRows() [][]string {
	rows := [][]string{{"family", "cases", "agreed", "tolerated", "gave up", "skipped", "failed"}}
	row := func(name string, tally map[Class]uint64) []string {
		var cases, failed uint64
		for class, n := range tally {
			cases += n
			if class.IsFinding() {
				failed += n
			}
		}
		cells := []string{name}
		skipped := tally[Skipped] + tally[NoReference]
		counts := []uint64{cases, tally[Agreed], tally[Tolerated], tally[GaveUp], skipped, failed}
		for _, n := range counts {
			cells = append(cells, fmt.Sprint(n))
		}
		return cells
	}
	for _, family := range s.Settings.Families {
		rows = append(rows, row(family, s.Tallies[family]))
	}
	return append(rows, row("total", s.total()))
}

// table prints a heading, its rows and a blank line, or nothing if there are no rows.
func table(text *strings.Builder, rows [][]string) {
	if len(rows) == 1 {
		return
	}
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(columns, report.Printable(cell), "\t")
		}
		fmt.Fprintln(columns)
	}
	_ = columns.Flush() // a Builder takes everything
	for line := range strings.Lines(aligned.String()) {
		text.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	text.WriteString("\n")
}
