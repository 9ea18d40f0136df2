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
)

// sampleSize is how many cases stand in for the findings of a campaign that has none.
const sampleSize = 100

// A ReplayReport says how a solver fared when it was given saved cases again.
type ReplayReport struct {
	Cases     []Replayed
	Tally     Tally
	Shortfall string // why the replay shows too little of the solver to pass it
	Passed    bool   // there is no shortfall, and no failure that is not known

	settings Settings
	whole    bool // it is of a campaign, not of one finding
}

// Replayed is one case of a replay.
type Replayed struct {
	Name    string  `json:"name"` // its folder, or its number if it was not saved
	Saved   Symptom `json:"saved,omitzero"`
	Now     Symptom `json:"replayed"`
	Detail  string  `json:"detail"`
	Judged  bool    `json:"judged"`
	Failed  bool    `json:"failed"`
	IsKnown bool    `json:"known"`

	Case *Case `json:"-"`
}

// Replay gives the saved case at path, or all the findings of the campaign
// there, to the solver that choose returns for their settings. For a campaign
// without findings it takes the first cases, so that the solver is still run.
// It is an error if the solver takes none.
func Replay(
	ctx context.Context, path string, criteria Criteria, choose func(Settings) (*target.Target, error),
) (*ReplayReport, error) {
	r := &ReplayReport{Tally: Tally{}}
	loadErr := r.load(path)
	known, knownErr := readKnown(criteria.Known, "")
	if err := cmp.Or(loadErr, knownErr); err != nil {
		return nil, err
	}
	solver, err := choose(r.settings)
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	tolerance, toleranceErr := parseTolerance(r.settings.Tolerance)
	timeout, timeoutErr := time.ParseDuration(r.settings.Timeout)
	if toleranceErr != nil || timeoutErr != nil || tolerance.Size.Sign() < 0 || timeout <= 0 {
		return nil, fmt.Errorf("%s is damaged: the tolerance or the timeout is not valid", path)
	}
	if solver.Name != r.settings.Solver {
		timeout = max(timeout, solver.DefaultTimeout(true))
	}
	tester := Tester{solver, tolerance, timeout}
	for k := range r.Cases {
		c := &r.Cases[k]
		if c.Case.Trial, err = tester.Try(ctx, tester.adapt(c.Case.Model)); err != nil {
			return nil, err
		}
		c.Now, c.Detail, c.IsKnown = c.Case.Symptom, c.Case.Detail, known.has(c.Case.kind())
		c.Judged, c.Failed = c.Now.Class.isJudged(), c.Now.Class.IsFinding()
		r.Tally[c.Now.Class]++
	}
	return r, r.judge(criteria)
}

// judge demands an answer in every saved case. It holds a sample to the rule of CI.
func (r *ReplayReport) judge(criteria Criteria) error {
	judged := int(r.Tally.Judged())
	switch isSample := r.Cases[0].Saved.Class == ""; {
	case judged == 0 && r.Tally[GaveUp] == 0:
		return fmt.Errorf("the solver was not tested: %s", r.Cases[0].Now.Title())
	case isSample:
		r.Shortfall = criteria.gaveUpTooOften(r.Tally, DefaultMaxGaveUp)
	case judged < len(r.Cases):
		r.Shortfall = fmt.Sprintf("the solver gave no answer to judge in %d of %d saved cases", len(r.Cases)-judged, len(r.Cases))
	}
	r.Passed = r.Shortfall == "" && !slices.ContainsFunc(r.Cases, func(c Replayed) bool { return c.Failed && !c.IsKnown })
	return nil
}

// load reads the folder of a campaign or a finding. The path may also be that of a file in it.
func (r *ReplayReport) load(path string) error {
	folder := Folder(path)
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		folder = Folder(filepath.Dir(path))
	}
	state, err := folder.load()
	if errors.Is(err, fs.ErrNotExist) {
		if err = r.add(path, folder); errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%s is neither a campaign nor a whole finding: %w", path, err)
		}
		return err
	}
	if err != nil {
		return err
	}
	for _, g := range state.Findings() {
		if err := r.add(g.Folder, Folder(folder.Join(g.Folder))); err != nil {
			return err
		}
	}
	if r.settings, r.whole = state.Settings, true; len(r.Cases) > 0 {
		return nil
	}
	return r.addSample(path, state)
}

func (r *ReplayReport) add(name string, folder Folder) error {
	saved, settings, err := folder.loadCase()
	if err == nil {
		r.settings, r.Cases = settings, append(r.Cases, Replayed{Name: name, Saved: saved.Symptom, Case: saved})
	}
	return err
}

func (r *ReplayReport) addSample(path string, state *State) error {
	s := state.Settings
	if s.Mutated != "" || s.Generator != generate.Version || state.Done == 0 {
		return fmt.Errorf("%s has no findings to replay; run its campaign again", path)
	}
	generator, err := generate.New(generate.Options{Seed: s.Seed, Families: s.Families, Rows: s.Rows, Columns: s.Columns})
	if err != nil {
		return fmt.Errorf("%s is damaged: %w", path, err)
	}
	for index := range state.indexes(0, min(state.Done, sampleSize)) {
		next := generator.Case(index)
		sample := &Case{&Trial{Model: next.Model}, index, next.Family}
		r.Cases = append(r.Cases, Replayed{Name: fmt.Sprint("case ", index), Case: sample})
	}
	return nil
}

// WriteText prints each saved case, and each other one that failed.
func (r *ReplayReport) WriteText(w io.Writer) error {
	var text strings.Builder
	known := 0
	for _, c := range r.Cases {
		if !c.Failed && c.Saved.Class == "" {
			continue
		}
		title := c.Now.Title()
		if c.IsKnown {
			known++
			title += " (known)"
		}
		var lines string
		for _, field := range [][2]string{{"saved", c.Saved.Title()}, {"replayed", title}, {"detail", c.Detail}} {
			if field[1] != "" {
				lines += fmt.Sprintf("%-10s%s\n", field[0], report.Printable(field[1]))
			}
		}
		if r.whole {
			lines = report.Printable(c.Name) + "\n" + lines + "\n"
		}
		text.WriteString(lines)
	}
	if judged, failed := r.Tally.Judged(), r.Tally.failed(); r.whole {
		fmt.Fprintf(&text, "replayed %d: %d passed, %d failed (%d known), %d not judged\n",
			len(r.Cases), judged-failed, failed, known, len(r.Cases)-int(judged))
	}
	if r.Shortfall != "" {
		text.WriteString("not passed: " + r.Shortfall + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// WriteJSON prints every case.
func (r *ReplayReport) WriteJSON(w io.Writer) error {
	return files.WriteJSON(w, files.Object{{Key: "passed", Value: r.Passed}, {Key: "cases", Value: r.Cases}})
}
