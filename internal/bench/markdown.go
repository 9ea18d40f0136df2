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

// A table is a Markdown table whose first column is text and the rest figures.
type table struct{ strings.Builder }

func newTable(heads ...string) *table {
	t := new(table)
	t.row(heads...)
	t.WriteString("| --- |" + strings.Repeat(" ---: |", len(heads)-1) + "\n")
	return t
}

func (t *table) row(cells ...string) {
	for _, cell := range cells {
		t.WriteString("| " + escaped(cell) + " ")
	}
	t.WriteString("|\n")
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

// Report returns the whole report in Markdown.
func (r *Results) Report() string {
	return "## Summary\n\n" + r.Summary() + slowestHeading + r.modelTable(r.slowest()) +
		"\n## All models\n\nTimes are in seconds, and peak memory in MiB.\n\n" + r.modelTable(r.models)
}

func (r *Results) totals() string {
	t := newTable("runner", "models", "finished", "total s", "median s", "peak MiB")
	for _, runner := range r.runners {
		records := slices.DeleteFunc(r.of(runner), func(x Record) bool { return x.Outcome == Refused })
		if len(records) == 0 {
			continue
		}
		finished, total, peak := 0, 0.0, int64(0)
		for _, x := range records {
			if x.Outcome.Solved() || x.Outcome == Accepted {
				finished++
			}
			total, peak = total+x.Seconds, max(peak, x.PeakBytes)
		}
		slices.SortFunc(records, fasterFirst)
		t.row(runner, strconv.Itoa(len(records)), strconv.Itoa(finished),
			seconds(total), seconds(records[len(records)/2].Seconds), mebibytes(peak))
	}
	return t.String()
}

func (r *Results) comparisons() string {
	t, empty := newTable("geometric mean of", "models", "value"), true
	add := func(label string, c comparison) {
		if c.models > 0 {
			t.row(label, strconv.Itoa(c.models), fmt.Sprintf("%.3f", c.mean))
			empty = false
		}
	}
	for _, peer := range r.runnersThat(isPeer) {
		for _, runner := range r.runnersThat(isSolve) {
			if peer == cgalName {
				label := fmt.Sprintf("%s / %s, where %[1]s needs over %[3]g s", peer, runner, cgalThreshold)
				add(label, r.speedUp(runner, peer))
				continue
			}
			add(fmt.Sprintf("(%s + %g s) / (%s + %[2]g s)", runner, shift, peer), r.shiftedRatio(runner, peer))
			if peer == clpName {
				add(fmt.Sprintf("the same, where %s needs at most %g s", peer, clpQuick), r.quickRatio(runner, peer))
			}
		}
	}
	if empty {
		return ""
	}
	return t.String()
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
			case isPeer(runner) && r.solvedByUs(x.Name):
				agreed++
			}
		}
		if len(late) > 0 {
			fmt.Fprintf(&list, "- %s reached its time limit on %s.\n", runner, strings.Join(late, ", "))
		}
		if agreed > 0 && runner == clpName {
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

func (r *Results) solvedByUs(name string) bool {
	solved := func(runner string) bool { return r.records[name][runner].Outcome.Solved() }
	return slices.ContainsFunc(r.runnersThat(isSolve), solved)
}

func (r *Results) slowest() []Model {
	solvers := r.runnersThat(isSolve)
	longest := func(m Model) (s float64) {
		for _, runner := range solvers {
			s = max(s, r.records[m.Name][runner].Seconds)
		}
		return s
	}
	models := slices.Clone(r.models)
	slices.SortStableFunc(models, func(a, b Model) int { return cmp.Compare(longest(b), longest(a)) })
	return models[:min(len(models), slowestListed)]
}

func (r *Results) modelTable(models []Model) string {
	hasMemory := func(runner string) bool { return isSolve(runner) || isPeer(runner) }
	heads := []string{"model", "rows", "columns"}
	for _, runner := range r.runners {
		if heads = append(heads, runner); hasMemory(runner) {
			heads = append(heads, "MiB")
		}
	}
	t := newTable(heads...)
	for _, m := range models {
		cells := []string{m.Name, strconv.Itoa(m.Rows), strconv.Itoa(m.Columns)}
		for _, runner := range r.runners {
			x := r.records[m.Name][runner]
			if cells = append(cells, x.Cell()); hasMemory(runner) {
				cells = append(cells, mebibytes(x.PeakBytes))
			}
		}
		t.row(cells...)
	}
	return t.String()
}

// Cell returns the seconds of a run that finished, and otherwise its outcome.
func (r Record) Cell() string {
	if r.Outcome.Solved() || r.Outcome == Accepted {
		return seconds(r.Seconds)
	}
	return string(r.Outcome)
}
