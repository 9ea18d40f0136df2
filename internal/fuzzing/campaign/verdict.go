package campaign

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/uso-exact/uso/internal/files"
)

// A Verdict is a campaign's state, with the rules by which it passes.
type Verdict struct {
	*State
	Folder Folder
	Known  Known
	CI     bool // some answer must have been judged
	Cut    bool // it was stopped, and not by the time limit of a CI run

	// MaxGaveUp is the share of its cases that the solver may give up. If it is
	// nil, that is [DefaultMaxGaveUp] in CI, and all of them elsewhere.
	MaxGaveUp *float64
}

// DefaultMaxGaveUp is ten times the share that any of the known solvers gives up.
const DefaultMaxGaveUp = 0.1

// gaveUpTooOften says so if that share of the cases that the solver was given is above most.
func gaveUpTooOften(gaveUp, judged uint64, most float64) string {
	given := gaveUp + judged
	if gaveUp == 0 || float64(gaveUp)/float64(given) <= most {
		return ""
	}
	return fmt.Sprintf("the solver gave up on %d of %d cases, which is more than %.4g%%", gaveUp, given, 100*most)
}

// Split returns the findings that are new and those that are known. A finding
// is known if all the kinds that shrank to it are.
func (v Verdict) Split() (fresh, known []Group) {
	for _, finding := range v.Findings() {
		isNew := func(g Group) bool { return g.Folder == finding.Folder && !v.Known.has(g.Kind) }
		if slices.ContainsFunc(v.Groups, isNew) {
			fresh = append(fresh, finding)
		} else {
			known = append(known, finding)
		}
	}
	return fresh, known
}

// Shortfall says why the campaign shows too little of the solver to pass it, or
// returns "". Outside CI, a shard may be empty. In CI the solver must have
// answered: known crashes alone would pass one that cannot start.
func (v Verdict) Shortfall() string {
	total, most := v.total(), 1.0
	untested := !v.Tested() && v.Size() > 0 && total[GaveUp] == 0
	if v.CI {
		untested, most = v.Judged() == total[Crash]+total[Hang], DefaultMaxGaveUp
	}
	if untested {
		return "no answer was judged"
	}
	return gaveUpTooOften(total[GaveUp], v.Judged(), *cmp.Or(v.MaxGaveUp, &most))
}

// Passed reports whether the solver was tested to the end, with no new finding.
func (v Verdict) Passed() bool {
	fresh, _ := v.Split()
	return len(fresh) == 0 && v.Shortfall() == "" && !v.Cut
}

// WriteJSON prints what [Verdict.WriteSummary] does.
func (v Verdict) WriteJSON(w io.Writer) error {
	fresh, known := v.Split()
	findings, others := []files.Object{}, []files.Object{}
	for k, g := range slices.Concat(fresh, known) {
		finding := v.groupJSON(g)
		finding.Add("known", k >= len(fresh))
		finding.Add("replay", v.Settings.ReplayCommand(v.Folder.Join(g.Folder)))
		findings = append(findings, finding)
	}
	for _, g := range v.Groups {
		if !g.Class.IsFinding() {
			others = append(others, v.groupJSON(g))
		}
	}
	var out files.Object
	out.Add("passed", v.Passed())
	if shortfall := v.Shortfall(); shortfall != "" {
		out.Add("shortfall", shortfall)
	}
	out.Add("settings", v.Settings)
	out.Add("shard", v.Shard.String())
	out.Add("cases", v.Size())
	out.Add("done", v.Done)
	out.Add("judged", v.Judged())
	out.Add("outcomes", v.total())
	out.Add("families", v.Tallies)
	out.Add("new_findings", len(fresh))
	out.Add("findings", findings)
	out.Add("others", others)
	return files.WriteJSON(w, out)
}

func (v Verdict) groupJSON(g Group) files.Object {
	var out files.Object
	out.Add("class", g.Class)
	out.Add("cause", g.Cause)
	if g.Family != "" {
		out.Add("family", g.Family)
	}
	out.Add("cases", g.Cases)
	out.Add("first_case", g.First)
	if g.Folder != "" {
		out.Add("folder", v.Folder.Join(g.Folder))
		out.Add("rows", g.Rows)
		out.Add("columns", g.Columns)
	}
	return out
}
