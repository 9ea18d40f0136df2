package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// sampleSize is how many cases stand in for the findings of a campaign that has none.
const sampleSize = 100

// A Replay is saved cases that are given to a solver again.
type Replay struct {
	Settings Settings
	Cases    []ReplayCase
	Known    Known

	MaxGaveUp *float64 // of a sample; nil means [DefaultMaxGaveUp]

	path  string
	whole bool // it is of a campaign, not of one finding
}

// A ReplayCase is one model of a replay.
type ReplayCase struct {
	Name   string  // its folder, or its number if it was not saved
	Saved  Symptom // zero if it was not saved
	Result *Trial  // set by [Replay.Run]

	family string
	model  *model.Model
}

// LoadReplay reads one saved case, or all the findings of a campaign. For a
// campaign without any it takes the first cases, so that the solver is still run.
func LoadReplay(path string) (*Replay, error) {
	folder := Folder(path)
	if filepath.Base(path) == stateFile {
		folder = Folder(filepath.Dir(path))
	}
	if _, err := os.Stat(folder.Join(stateFile)); err != nil {
		r := &Replay{path: path}
		err := r.add(path, path)
		if errors.Is(err, fs.ErrNotExist) && len(r.Cases) == 0 {
			err = fmt.Errorf("%s is neither a campaign nor a whole finding: %w", path, err)
		}
		return r, err
	}
	state, err := folder.Load()
	if err != nil {
		return nil, err
	}
	r := &Replay{path: path, whole: true}
	for _, g := range state.Findings() {
		if err := r.add(g.Folder, folder.Join(g.Folder)); err != nil {
			return nil, err
		}
	}
	r.Settings = state.Settings
	if len(r.Cases) == 0 {
		err = r.addSample(state)
	}
	return r, err
}

func (r *Replay) add(name, path string) error {
	record, m, err := loadCase(path)
	if err == nil {
		r.Settings = record.Settings
		r.Cases = append(r.Cases, ReplayCase{Name: name, Saved: record.Symptom, family: record.Family, model: m})
	}
	return err
}

func (r *Replay) addSample(state *State) error {
	s := state.Settings
	if s.Mutated != "" || s.Generator != generate.Version || state.Done == 0 {
		return fmt.Errorf("%s has no findings to replay; run its campaign again", r.path)
	}
	options := generate.Options{Seed: s.Seed, Families: s.Families, Rows: s.Rows, Columns: s.Columns}
	generator, err := generate.New(options)
	if err != nil {
		return fmt.Errorf("%s is damaged: %w", r.path, err)
	}
	for n := range min(state.Done, sampleSize) {
		next := generator.Case(state.index(n))
		name := fmt.Sprint("case ", state.index(n))
		r.Cases = append(r.Cases, ReplayCase{Name: name, family: next.Family, model: next.Model})
	}
	return nil
}

// Run gives each case to the solver, under the saved rules. It is an error if the solver takes none.
func (r *Replay) Run(ctx context.Context, solver *target.Target) error {
	tolerance, toleranceErr := rational.Parse(r.Settings.Tolerance)
	timeout, timeoutErr := time.ParseDuration(r.Settings.Timeout)
	if err := cmp.Or(toleranceErr, timeoutErr); err != nil || tolerance.Sign() < 0 || timeout <= 0 {
		return fmt.Errorf("%s is damaged: the tolerance or the timeout is not valid", r.path)
	}
	if solver.Name != r.Settings.Solver {
		timeout = max(timeout, solver.DefaultTimeout(true))
	}
	bench := NewBench(solver, Rules{Tolerance: tolerance, Timeout: timeout})
	defer bench.Close()
	ran := false
	for k := range r.Cases {
		result, err := bench.Try(ctx, Prepare(r.Cases[k].model, solver))
		if err != nil {
			return err
		}
		r.Cases[k].Result = result
		ran = ran || result.Class != Skipped && result.Class != NoReference
	}
	if !ran {
		return fmt.Errorf("the solver was not tested: %s", r.Cases[0].Result.Title())
	}
	return nil
}

// IsKnown reports whether the case failed in a way that the known findings list.
func (r *Replay) IsKnown(c ReplayCase) bool { return r.Known.has(kindOf(c.Result.Symptom, c.family)) }

// Judged counts the cases in which the solver's answer could be judged.
func (r *Replay) Judged() (judged int) {
	for _, c := range r.Cases {
		if isJudged(c.Result.Class) {
			judged++
		}
	}
	return judged
}

// Shortfall says why the replay shows too little of the solver to pass it, or
// returns "". Every saved case must be judged. A sample is held to the rule of CI.
func (r *Replay) Shortfall() string {
	var unjudged, gaveUp uint64
	for _, c := range r.Cases {
		switch {
		case c.Saved.Class != "" && !isJudged(c.Result.Class):
			unjudged++
		case c.Result.Class == GaveUp:
			gaveUp++
		}
	}
	if unjudged > 0 {
		return fmt.Sprintf("the solver gave no answer to judge in %d of %d saved cases", unjudged, len(r.Cases))
	}
	return gaveUpTooOften(gaveUp, uint64(r.Judged()), *cmp.Or(r.MaxGaveUp, new(DefaultMaxGaveUp)))
}

// Passed reports whether the solver was judged, and failed in no new way.
func (r *Replay) Passed() bool {
	isNew := func(c ReplayCase) bool { return c.Result.Class.IsFinding() && !r.IsKnown(c) }
	return r.Shortfall() == "" && !slices.ContainsFunc(r.Cases, isNew)
}

// WriteSummary prints each saved case, and each other one that failed.
func (r *Replay) WriteSummary(w io.Writer) error {
	var text strings.Builder
	line := func(label, value string) {
		if value != "" {
			fmt.Fprintf(&text, "%-10s%s\n", label, report.Printable(value))
		}
	}
	failed, known, judged := 0, 0, r.Judged()
	for _, c := range r.Cases {
		title := c.Result.Title()
		if c.Result.Class.IsFinding() {
			failed++
		} else if c.Saved.Class == "" {
			continue
		}
		if r.IsKnown(c) {
			known++
			title += " (known)"
		}
		if r.whole {
			text.WriteString(report.Printable(c.Name) + "\n")
		}
		line("saved", c.Saved.Title())
		line("replayed", title)
		line("detail", c.Result.Detail)
		if r.whole {
			text.WriteString("\n")
		}
	}
	if r.whole {
		fmt.Fprintf(&text, "replayed %d: %d passed, %d failed (%d known), %d not judged\n",
			len(r.Cases), judged-failed, failed, known, len(r.Cases)-judged)
	}
	if shortfall := r.Shortfall(); shortfall != "" {
		text.WriteString("not passed: " + shortfall + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// WriteJSON prints every case.
func (r *Replay) WriteJSON(w io.Writer) error {
	var cases []files.Object
	for _, c := range r.Cases {
		var out files.Object
		out.Add("name", c.Name)
		if c.Saved.Class != "" {
			out.Add("saved", c.Saved)
		}
		out.Add("replayed", c.Result.Symptom)
		out.Add("detail", c.Result.Detail)
		out.Add("judged", isJudged(c.Result.Class))
		out.Add("failed", c.Result.Class.IsFinding())
		out.Add("known", r.IsKnown(c))
		cases = append(cases, out)
	}
	return files.WriteJSON(w, files.Object{{Key: "passed", Value: r.Passed()}, {Key: "cases", Value: cases}})
}
