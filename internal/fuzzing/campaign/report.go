package campaign

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/uso-exact/uso/internal/files"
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
	for _, g := range state.findings() {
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
