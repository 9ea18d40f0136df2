package campaign

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/report"
)

// DefaultMaxGaveUp is ten times the share that any of the known solvers gives up.
const DefaultMaxGaveUp = 0.1

// Criteria say when a solver passes.
type Criteria struct {
	// Known is the path of a file of findings that may pass, or empty.
	Known string
	// CI demands that some answer was judged. It also makes [Run] start afresh.
	CI bool
	// MaxGaveUp is the share of its cases that the solver may give up. If it is
	// nil, that is [DefaultMaxGaveUp] in CI and in a replay, and all of them elsewhere.
	MaxGaveUp *float64
}

// Shortfall says why a campaign shows too little of the solver to pass it, or
// returns "". Outside CI, a shard may be empty. In CI the solver must have
// answered: known crashes alone would pass one that cannot start.
func (c Criteria) Shortfall(s *State) string {
	total, most := s.Total(), 1.0
	untested := !s.Tested() && s.Size() > 0 && total[GaveUp] == 0
	if c.CI {
		untested, most = total.Judged() == total[Crash]+total[Hang], DefaultMaxGaveUp
	}
	if untested {
		return "no answer was judged"
	}
	return c.gaveUpTooOften(total, most)
}

// gaveUpTooOften says so if that share of the cases that the solver was given is too large.
func (c Criteria) gaveUpTooOften(t Tally, byDefault float64) string {
	most, given := *cmp.Or(c.MaxGaveUp, &byDefault), t[GaveUp]+t.Judged()
	if t[GaveUp] == 0 || float64(t[GaveUp])/float64(given) <= most {
		return ""
	}
	return fmt.Sprintf("the solver gave up on %d of %d cases, which is more than %.4g%%", t[GaveUp], given, 100*most)
}

// A Report is a campaign's state with its verdict.
type Report struct {
	*State
	Passed     bool   // the solver was tested to the end, with no new finding and no shortfall
	Shortfall  string // see [Criteria.Shortfall]
	New, Known []Finding
	Others     []Example // the groups that are not findings

	folder Folder
	saved  map[string]*Case // by folder, if there is none on disk
}

// An Example is a group with the path of its saved case, if it has one.
type Example struct {
	Group
	Path string `json:"folder,omitempty"` // in JSON, it takes the place of the group's folder
}

// A Finding is the groups that shrank to one saved case. It is known if all their kinds are.
type Finding struct {
	Example
	IsKnown bool   `json:"known"`
	Replay  string `json:"replay"`
}

func newReport(state *State, folder Folder, criteria Criteria, known knownKinds) *Report {
	r := &Report{State: state, Shortfall: criteria.Shortfall(state), Others: []Example{}, folder: folder}
	for _, g := range state.Findings() {
		path := folder.Join(g.Folder)
		isNew := slices.ContainsFunc(state.Groups, func(o Group) bool { return o.Folder == g.Folder && !known.has(o.Kind) })
		finding := Finding{Example{g, path}, !isNew, state.Settings.ReplayCommand(path)}
		if isNew {
			r.New = append(r.New, finding)
		} else {
			r.Known = append(r.Known, finding)
		}
	}
	for _, g := range state.Groups {
		if g.Folder == "" {
			r.Others = append(r.Others, Example{Group: g})
		} else if !g.Class.IsFinding() {
			r.Others = append(r.Others, Example{g, folder.Join(g.Folder)})
		}
	}
	r.Passed = len(r.New) == 0 && r.Shortfall == ""
	return r
}

// WriteJSON prints what [Report.WriteText] does.
func (r *Report) WriteJSON(w io.Writer) error {
	var out files.Object
	out.Add("passed", r.Passed)
	if r.Shortfall != "" {
		out.Add("shortfall", r.Shortfall)
	}
	out.Add("settings", r.Settings)
	out.Add("shard", r.Shard.String())
	out.Add("cases", r.Size())
	out.Add("done", r.Done)
	out.Add("judged", r.Total().Judged())
	out.Add("outcomes", r.Total())
	out.Add("families", r.Tallies)
	out.Add("new_findings", len(r.New))
	out.Add("findings", append([]Finding{}, slices.Concat(r.New, r.Known)...))
	out.Add("others", r.Others)
	return files.WriteJSON(w, out)
}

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
