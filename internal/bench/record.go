package bench

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/report"
)

// An Outcome is how a run ended.
type Outcome string

// The outcomes.
const (
	Optimal    Outcome = "optimal"
	Infeasible Outcome = "infeasible"
	Unbounded  Outcome = "unbounded"
	Accepted   Outcome = "accepted" // verify accepted the certificate
	Rejected   Outcome = "rejected"
	Refused    Outcome = "not convex"
	Unreadable Outcome = "unreadable" // a peer could not read the file
	TimedOut   Outcome = "time limit"
	Failed     Outcome = "failed"
)

// Solved reports whether the outcome is a model's status.
func (o Outcome) Solved() bool { return o == Optimal || o == Infeasible || o == Unbounded }

func (o Outcome) finished() bool { return o.Solved() || o == Accepted }

func (o Outcome) known() bool {
	return o.finished() || slices.Contains([]Outcome{Rejected, Refused, Unreadable, TimedOut, Failed}, o)
}

// A Model identifies what was solved.
type Model struct {
	Name          string
	Rows, Columns int
	Digest        string // the start of the SHA-256 of its text
}

// A Record is the measurement of one runner on one model.
type Record struct {
	Model
	Runner         string // "solve LEVEL", "verify LEVEL" or a peer
	Outcome        Outcome
	Seconds, Limit float64
	PeakBytes      int64  // 0 if unknown
	Note           string // why it Failed
	Objective      string // with Optimal: in lowest terms, or a decimal from a floating-point peer
}

// median sorts the records by their times, and returns the middle one.
func median(records []Record) Record {
	slices.SortFunc(records, func(a, b Record) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return records[len(records)/2]
}

const (
	formatLine  = "# uso-exact-bench/1"
	columnsLine = "model\trows\tcolumns\tdigest\trunner\toutcome\tseconds\tlimit\tpeak_bytes\tnote\tobjective"

	// header is the start of a file of records, each of which is then one line.
	header = formatLine + "\n" + columnsLine + "\n"
)

// line returns the record as a line of tab-separated values.
func (r Record) line() string {
	return fmt.Sprintf("%s\t%d\t%d\t%s\t%s\t%s\t%.6f\t%g\t%d\t%s\t%s\n",
		cell(r.Name), r.Rows, r.Columns, r.Digest, r.Runner, r.Outcome, r.Seconds, r.Limit, r.PeakBytes,
		cell(r.Note), r.Objective)
}

// cell returns text as the file holds it. The format has no quoting, so a cell must not look quoted.
func cell(text string) string {
	if strings.HasPrefix(text, `"`) {
		text = "'" + text
	}
	return report.SpreadsheetText(text)
}

func readRecords(path string) ([]Record, error) {
	text, err := files.ReadTextFile(path, nil)
	if err != nil {
		return nil, err
	}
	return parseRecords(text, path)
}

func parseRecords(text, name string) (records []Record, err error) {
	if first, _, _ := strings.Cut(text, "\n"); strings.TrimSpace(first) != formatLine {
		return nil, fmt.Errorf("%s:1: want %q, as in the results.tsv that bench writes", name, formatLine)
	}
	for row := range files.Records(text, '\t') {
		// Several files may have been joined, each with its header.
		if line := strings.Join(row.Cells, "\t"); line == formatLine || line == columnsLine {
			continue
		}
		r, err := parseRecord(row.Cells)
		if err != nil {
			return nil, &files.Error{File: name, Line: row.Line, Err: err}
		}
		records = append(records, r)
	}
	return records, nil
}

func parseRecord(cells []string) (Record, error) {
	names := strings.Split(columnsLine, "\t")
	// The last two cells can be empty.
	if len(cells) < len(names)-2 || len(cells) > len(names) {
		return Record{}, fmt.Errorf("want %d values separated by tabs, got %d", len(names), len(cells))
	}
	cells = append(cells, "", "")
	var problem error
	number := func(k int) float64 {
		v, err := strconv.ParseFloat(cells[k], 64)
		if err != nil || !(v >= 0 && v < math.MaxInt64) {
			problem = cmp.Or(problem, fmt.Errorf("%s is %.40q, want a number that is not negative", names[k], cells[k]))
		}
		return v
	}
	r := Record{
		Model:  Model{Name: cells[0], Rows: int(number(1)), Columns: int(number(2)), Digest: cells[3]},
		Runner: cells[4], Outcome: Outcome(cells[5]),
		Seconds: number(6), Limit: number(7), PeakBytes: int64(number(8)),
		Note: cells[9], Objective: cells[10],
	}
	switch {
	case !r.Outcome.known():
		return r, fmt.Errorf("unknown outcome %.40q", r.Outcome)
	case r.Outcome == Optimal && r.Objective == "":
		return r, errors.New("an optimal outcome lacks its objective")
	}
	return r, problem
}
