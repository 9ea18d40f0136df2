package bench

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	slowestListed  = 10
	slowestHeading = "\n## Slowest models\n\n"
)

// escaped keeps a file's name or a solver's message from being read as Markdown or HTML.
func escaped(text string) string {
	var out strings.Builder
	previous := ' '
	for _, r := range text {
		// Within a word an underscore is plain, and names have many.
		isWithinWord := r == '_' && (unicode.IsLetter(previous) || unicode.IsDigit(previous))
		if strings.ContainsRune("\\`*_[]<>&|~$#", r) && !isWithinWord {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
		previous = r
	}
	return out.String()
}

// table returns a Markdown table whose first column is text and the rest figures, or "" if it has no rows.
func table(heads []string, rows [][]string) string {
	if len(rows) == 0 {
		return ""
	}
	var text strings.Builder
	for k, row := range append([][]string{heads}, rows...) {
		for _, cell := range row {
			text.WriteString("| " + escaped(cell) + " ")
		}
		if text.WriteString("|\n"); k == 0 {
			text.WriteString("| --- |" + strings.Repeat(" ---: |", len(heads)-1) + "\n")
		}
	}
	return text.String()
}

func seconds(s float64) string { return fmt.Sprintf("%.3f", s) }

func mebibytes(bytes int64) string {
	if bytes == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f", float64(bytes)/(1<<20))
}

// Summary returns, in Markdown, the totals, the comparisons with the peers and the exceptions.
func (r *Results) Summary() string {
	parts := []string{r.totals(), r.comparisons(), r.exceptions()}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n")
}

// report returns the whole report in Markdown.
func (r *Results) report() string {
	return "## Summary\n\n" + r.Summary() + slowestHeading + r.modelTable(r.slowest()) +
		"\n## All models\n\nTimes are in seconds, and peak memory in MiB.\n\n" + r.modelTable(r.models)
}

func (r *Results) totals() string {
	var rows [][]string
	for _, runner := range r.runners {
		records := slices.DeleteFunc(r.of(runner), func(x Record) bool { return x.Outcome == Refused })
		if len(records) == 0 {
			continue
		}
		finished, total, peak := 0, 0.0, int64(0)
		for _, x := range records {
			if x.Outcome.finished() {
				finished++
			}
			total, peak = total+x.Seconds, max(peak, x.PeakBytes)
		}
		rows = append(rows, []string{runner, strconv.Itoa(len(records)), strconv.Itoa(finished),
			seconds(total), seconds(median(records).Seconds), mebibytes(peak)})
	}
	return table([]string{"runner", "models", "finished", "total s", "median s", "peak MiB"}, rows)
}

func (r *Results) comparisons() string {
	var rows [][]string
	for _, peer := range r.peers {
		for _, solve := range r.solves {
			for _, c := range r.compare(solve, peer) {
				rows = append(rows, []string{c.label, strconv.Itoa(c.models), fmt.Sprintf("%.3f", c.mean)})
			}
		}
	}
	return table([]string{"geometric mean of", "models", "value"}, rows)
}

// exceptions lists what went wrong or was left out, and how many answers a peer confirmed.
func (r *Results) exceptions() string {
	var list strings.Builder
	for _, runner := range r.runners {
		agreed := 0
		var late []string
		for _, x := range r.of(runner) {
			switch remark := cmp.Or(r.conflict(x), x.remark()); {
			case remark != "":
				fmt.Fprintf(&list, "- %s: %s %s.\n", escaped(x.Name), runner, escaped(remark))
			case x.Outcome == TimedOut:
				late = append(late, escaped(x.Name))
			case isPeer(runner) && r.ours[x.Name].Outcome.Solved():
				agreed++
			}
		}
		if len(late) > 0 {
			fmt.Fprintf(&list, "- %s reached its time limit on %s.\n", runner, strings.Join(late, ", "))
		}
		if agreed > 0 && isFloat(runner) {
			fmt.Fprintf(&list, "- %s gave our status and nearly our objective on %d of the models.\n", runner, agreed)
		} else if agreed > 0 {
			fmt.Fprintf(&list, "- %s gave exactly our status and objective on %d of the models.\n", runner, agreed)
		}
	}
	return list.String()
}

func (r Record) remark() string {
	switch r.Outcome {
	case Refused:
		return "refuses it as not convex"
	case Unreadable:
		return "cannot read the file"
	case Rejected:
		return "rejects the certificate"
	case Failed:
		return "failed (" + r.Note + ")"
	}
	return ""
}

func (r *Results) slowest() []Model {
	longest := func(m Model) (s float64) {
		for _, runner := range r.solves {
			s = max(s, r.records[m.Name][runner].Seconds)
		}
		return s
	}
	models := slices.Clone(r.models)
	slices.SortStableFunc(models, func(a, b Model) int { return cmp.Compare(longest(b), longest(a)) })
	return models[:min(len(models), slowestListed)]
}

func (r *Results) modelTable(models []Model) string {
	hasMemory := func(runner string) bool { return !strings.HasPrefix(runner, verifyPrefix) }
	heads := []string{"model", "rows", "columns"}
	for _, runner := range r.runners {
		if heads = append(heads, runner); hasMemory(runner) {
			heads = append(heads, "MiB")
		}
	}
	var rows [][]string
	for _, m := range models {
		cells := []string{m.Name, strconv.Itoa(m.Rows), strconv.Itoa(m.Columns)}
		for _, runner := range r.runners {
			x := r.records[m.Name][runner]
			if cells = append(cells, x.Cell()); hasMemory(runner) {
				cells = append(cells, mebibytes(x.PeakBytes))
			}
		}
		rows = append(rows, cells)
	}
	return table(heads, rows)
}

// Cell returns the seconds of a run that finished, and otherwise its outcome.
func (r Record) Cell() string {
	if r.Outcome.finished() {
		return seconds(r.Seconds)
	}
	return string(r.Outcome)
}
