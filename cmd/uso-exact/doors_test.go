package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/solution"
)

// An operation is one row of the table. testdata/doors.py has its Python call under the same name.
type operation struct {
	name    string
	command string // the arguments, in a case's folder
	library func(ctx context.Context, r ops.Request, folder caseFolder) outcome

	notInPython []string // keys of the JSON that have no attribute there
}

func operations() []operation {
	solve := func(repair *ops.Repair) func(context.Context, ops.Request, caseFolder) outcome {
		return func(ctx context.Context, r ops.Request, _ caseFolder) outcome {
			r.Repair = repair
			s, err := ops.Solve(ctx, ops.SolveRequest{Request: r})
			return outcomeOf(ctx, s, err, report.Solution, report.DefaultDigits)
		}
	}
	verify := func(file string) func(context.Context, ops.Request, caseFolder) outcome {
		return func(ctx context.Context, r ops.Request, folder caseFolder) outcome {
			v, err := ops.Verify(ctx, ops.VerifyRequest{Request: r, Certificate: folder.input(file)})
			return outcomeOf(ctx, v, err, report.Verdict, report.DefaultDigits)
		}
	}
	check := func(file string) func(context.Context, ops.Request, caseFolder) outcome {
		return func(ctx context.Context, r ops.Request, folder caseFolder) outcome {
			answer, tolerance := []ops.AnswerFile{{Input: folder.input(file)}}, rational.MustParse(ops.DefaultTolerance)
			j, err := ops.Check(ctx, ops.CheckRequest{Request: r, Answer: answer, Tolerance: tolerance})
			view := func(j *solution.Judgement) *report.View { return report.Judgement(j, report.DefaultWorst) }
			return outcomeOf(ctx, j, err, view, report.DefaultDigits)
		}
	}
	inspect := func(ctx context.Context, r ops.Request, _ caseFolder) outcome {
		in, err := ops.Inspect(ctx, ops.InspectRequest{Request: r})
		return outcomeOf(ctx, in, err, report.Inspection, report.DefaultDigits)
	}
	sensitivity := func(ctx context.Context, r ops.Request, _ caseFolder) outcome {
		s, err := ops.Analyse(ctx, ops.SensitivityRequest{Request: r})
		return outcomeOf(ctx, s, err, report.Sensitivity, report.SensitivityDigits)
	}
	optima := func(duals bool, limit int) func(context.Context, ops.Request, caseFolder) outcome {
		return func(ctx context.Context, r ops.Request, _ caseFolder) outcome {
			o, err := ops.DescribeOptima(ctx, ops.OptimaRequest{Request: r, Duals: duals, Limit: limit})
			got := outcomeOf(ctx, o, err, report.Optima, report.DefaultDigits)
			got.Text = "" // only one form of a report gets the list
			return got
		}
	}
	curve := func(ctx context.Context, r ops.Request, _ caseFolder) outcome {
		along := []analysis.Move{{Of: analysis.Cost, Name: "*", Rate: rational.New(1, 2)}}
		s, err := ops.Analyse(ctx, ops.SensitivityRequest{Request: r, Curve: &analysis.CurveOptions{Along: along, Whole: true}})
		return outcomeOf(ctx, s, err, report.Sensitivity, report.SensitivityDigits)
	}
	doubled := []analysis.Weight{{Name: "*", Value: model.Bound{Value: rational.Int(2), Finite: true}}}
	bySum := &ops.Repair{RepairOptions: analysis.RepairOptions{Norm: analysis.Sum, Bounds: true, Weights: doubled}}
	convert := func(ctx context.Context, r ops.Request, _ caseFolder) outcome {
		text, err := ops.Write(ctx, r, modelfile.LP)
		if err != nil {
			return outcome{Error: err.Error()}
		}
		return outcome{Text: strings.TrimSpace(string(text))}
	}
	// Python has the model itself, floats for the approximations, the method in its text, and its own warnings.
	inOtherForms := []string{"model", "approximate", "method", "evaluations", "pivots", "warnings"}
	return []operation{
		{"solve", "solve model.mps", solve(nil), inOtherForms},
		{"repair", "solve model.mps --repair", solve(new(ops.Repair)), inOtherForms},
		{"repair by the sum", "solve model.mps --repair --repair-norm sum --repair-bounds --repair-weights weights.txt",
			solve(bySum), inOtherForms},
		{"verify", "verify model.mps true.json", verify("true.json"), nil},
		{"verify a false certificate", "verify model.mps false.json", verify("false.json"), nil},
		{"check", "check model.mps answer.json", check("answer.json"), nil},
		{"check the origin", "check model.mps origin.txt", check("origin.txt"), nil},
		{"inspect", "inspect model.mps", inspect, nil},
		{"sensitivity", "sensitivity model.mps", sensitivity, nil},
		{"optima", "optima model.mps --limit 5", optima(false, 5), nil},
		{"optimal duals", "optima model.mps --duals", optima(true, 0), nil},
		{"curve", "sensitivity model.mps --along cost:*=1/2", curve, nil},
		{"convert", "convert model.mps - --to lp", convert, nil},
	}
}

// An outcome is what came through one door: a report in both forms, or an error.
type outcome struct {
	Fields map[string]any
	Text   string
	Error  string
}

func outcomeOf[R any](ctx context.Context, result *R, err error, viewOf func(*R) *report.View, digits int) outcome {
	if refusal, ok := errors.AsType[*ops.Refusal](err); ok {
		return outcome{Error: strings.TrimSpace(report.Refusal(refusal).Text(ctx, digits))}
	}
	if err != nil {
		return outcome{Error: err.Error()}
	}
	view := viewOf(result)
	var o outcome
	var text bytes.Buffer
	err = view.Write(ctx, &text, report.Style{Format: report.JSON, Digits: digits})
	if err == nil {
		err = json.Unmarshal(text.Bytes(), &o.Fields)
	}
	if err != nil {
		o.Error = err.Error()
	}
	o.Text = strings.TrimSpace(view.Text(ctx, digits))
	return o
}

// A caseFolder holds the files that the operations read for one case.
type caseFolder string

func (f caseFolder) input(name string) ops.Input {
	return ops.Input{Name: name, Open: func() (io.ReadCloser, error) { return os.Open(filepath.Join(string(f), name)) }}
}

func newCaseFolder(t *testing.T, parent string, c testutil.Case) caseFolder {
	m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := ops.Solve(t.Context(), ops.SolveRequest{Request: ops.Request{Model: m}})
	if err != nil {
		t.Fatal(err)
	}
	var answer, origin strings.Builder
	if err := report.Solution(s).Write(t.Context(), &answer, report.Style{Format: report.JSON, Digits: 1}); err != nil {
		t.Fatal(err)
	}
	for _, column := range m.Columns {
		fmt.Fprintln(&origin, column.Name, 0)
	}
	// No case has this objective.
	var forged map[string]any
	if err := json.Unmarshal(c.Certificate, &forged); err != nil {
		t.Fatal(err)
	}
	forged["status"], forged["objective"] = "optimal", "1234567"
	falsehood, _ := json.Marshal(forged) // it came from JSON

	return writeCaseFolder(t, filepath.Join(parent, c.Name), map[string]string{
		"model.mps": c.MPS, "true.json": string(c.Certificate), "false.json": string(falsehood),
		"answer.json": answer.String(), "origin.txt": origin.String(),
	})
}

// refusedFolders have models that most operations refuse, as they must in the same words.
func refusedFolders(t *testing.T, parent string) (folders []caseFolder) {
	const claim = `{"format": "uso-exact/1", "status": "optimal", "proves": "answer", "objective": "0",
		"terms": [{"power": -1}, {"power": 0}]}`
	for name, text := range map[string]string{
		"broken":     "Minimize\n x\nSubject To\n r: x >= >= 1\nEnd\n",
		"not-convex": "Minimize\n [ -2 x ^ 2 ] / 2\nSubject To\n r: x <= 1\nEnd\n",
	} {
		folders = append(folders, writeCaseFolder(t, filepath.Join(parent, name), map[string]string{
			"model.mps": text, "true.json": claim, "false.json": claim, "answer.json": "x 0\n", "origin.txt": "x 0\n",
		}))
	}
	return folders
}

func writeCaseFolder(t *testing.T, folder string, contents map[string]string) caseFolder {
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	contents["weights.txt"] = "* 2\n"
	for name, content := range contents {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return caseFolder(folder)
}

func (o operation) throughLibrary(ctx context.Context, folder caseFolder) outcome {
	var warnings files.Warnings
	got := o.library(ctx, ops.Request{File: folder.input("model.mps"), Reading: modelfile.Options{Warn: warnings.Add}}, folder)
	var listed []any
	for _, warning := range warnings.List() {
		listed = append(listed, warning)
	}
	if got.Fields != nil && listed != nil {
		got.Fields["warnings"] = listed
	}
	return got
}

// throughCommand returns standard output, and requires the exit code that goes with the library's outcome.
func (o operation) throughCommand(t *testing.T, folder caseFolder, want outcome, flags ...string) []byte {
	command := exec.CommandContext(t.Context(), "uso-exact", append(strings.Fields(o.command), flags...)...)
	var stderr strings.Builder
	command.Dir, command.Stderr = string(folder), &stderr
	stdout, err := command.Output()
	code := exitDone
	if want.Error != "" {
		code = exitBadInput
	} else if want.Fields["accepted"] == false {
		code = exitRejected
	}
	if command.ProcessState.ExitCode() != code || !strings.Contains(stderr.String(), want.Error) {
		t.Errorf("%s: %v, want the exit code %d and %q\n%s", folder, err, code, want.Error, &stderr)
	}
	return stdout
}

// throughPython returns the outcomes by folder and operation, or else why there is no Python to ask.
func throughPython(t *testing.T, folders []caseFolder) (outcomes map[caseFolder]map[string]outcome, lack string) {
	if exec.CommandContext(t.Context(), "python3", "-c", "import sys; sys.exit(sys.version_info < (3, 9))").Run() != nil {
		return nil, "there is no python3 of version 3.9 or later"
	}
	program, err := exec.LookPath("uso-exact")
	if err != nil {
		t.Fatal(err)
	}
	python := exec.CommandContext(t.Context(), "python3", "-B", filepath.Join("testdata", "doors.py"))
	for _, folder := range folders {
		python.Args = append(python.Args, string(folder))
	}
	python.Env = append(os.Environ(), "USO_EXACT_PROGRAM="+program, "PYTHONPATH="+filepath.Join(testutil.Root(t), "python", "src"))
	python.Stderr = os.Stderr
	text, err := python.Output()
	if err == nil {
		err = json.Unmarshal(text, &outcomes)
	}
	if err != nil {
		t.Fatal(err)
	}
	return outcomes, ""
}

// TestEveryDoorGivesTheSameReport gives the same files to the library, the
// command and Python, for every operation on every case.
func TestEveryDoorGivesTheSameReport(t *testing.T) {
	const (
		shortCases = 25 // the named ones, and some more
		textEvery  = 10 // the command's text takes a second process, so not every case has it compared
	)
	cases := testutil.Cases(t)
	if testing.Short() {
		cases = cases[:shortCases]
	}
	t.Run("afiro is at hand", func(t *testing.T) { // its certificate is a case, but the model belongs to the corpus
		corpus := testutil.Corpus(t)
		afiro := corpus[slices.IndexFunc(corpus, func(m testutil.CorpusModel) bool { return m.Name == "netlib/afiro" })]
		text, err := os.ReadFile(afiro.Path)
		if err != nil {
			t.Fatal(err)
		}
		certificate := json.RawMessage(testutil.File(t, "cases/afiro.certificate.json"))
		cases = append(cases, testutil.Case{Name: "afiro", MPS: string(text), Certificate: certificate})
	})
	parent := t.TempDir()
	var folders []caseFolder
	library := map[caseFolder]map[string]outcome{}
	add := func(folder caseFolder) {
		folders, library[folder] = append(folders, folder), map[string]outcome{}
		for _, o := range operations() {
			library[folder][o.name] = o.throughLibrary(t.Context(), folder)
		}
	}
	for _, folder := range refusedFolders(t, parent) {
		if add(folder); library[folder]["solve"].Error == "" {
			t.Errorf("%s is not refused", folder)
		}
	}
	for _, c := range cases {
		folder := newCaseFolder(t, parent, c)
		add(folder)
		for name, got := range library[folder] {
			if got.Error != "" {
				t.Errorf("%s, %s: %s", c.Name, name, got.Error)
			}
		}
		// Doors that agree may all be wrong, so the case's own certificate has a say.
		solved, verified := library[folder]["solve"].Fields, library[folder]["verify"].Fields
		if verified["accepted"] != true || solved["status"] != verified["status"] || solved["objective"] != verified["objective"] ||
			library[folder]["verify a false certificate"].Fields["accepted"] != false || library[folder]["check"].Fields["accepted"] != true {
			t.Errorf("%s: the library is wrong: %v", c.Name, library[folder])
		}
	}

	for _, o := range operations() {
		t.Run("command/"+o.name, func(t *testing.T) {
			t.Parallel()
			for k, folder := range folders {
				want := library[folder][o.name]
				got := outcome{Text: want.Text, Error: want.Error}
				if want.Fields == nil || k%textEvery == 0 && want.Text != "" {
					got.Text = strings.TrimSpace(string(o.throughCommand(t, folder, want)))
				}
				if want.Fields != nil {
					if err := json.Unmarshal(o.throughCommand(t, folder, want, "--json"), &got.Fields); err != nil {
						t.Errorf("%s: %v", folder, err)
					}
				}
				// The command alone warns that there is nothing, since its output may go to a script unread.
				warn := func(warning string) {
					warnings, _ := want.Fields["warnings"].([]any)
					want.Fields = maps.Clone(want.Fields)
					want.Fields["warnings"] = append(slices.Clip(warnings), warning)
				}
				if status := want.Fields["status"]; o.name == "sensitivity" && (status == "infeasible" || status == "unbounded") {
					warn("the model is " + status.(string) + ", so it has no ranges")
				}
				if o.name == "curve" && strings.Contains(want.Text, "There is no optimum for any step.") {
					warn("the curve is empty, since the model has no optimum anywhere on it")
				}
				if diff := cmp.Diff(want, got); diff != "" {
					t.Fatalf("%s (-library +command):\n%s", folder, diff)
				}
			}
		})
	}
	t.Run("Python", func(t *testing.T) {
		t.Parallel()
		python, lack := throughPython(t, folders)
		if lack != "" {
			t.Skip(lack)
		}
		for _, o := range operations() {
			for _, folder := range folders {
				want := library[folder][o.name]
				want.Fields = maps.Clone(want.Fields)
				maps.DeleteFunc(want.Fields, func(key string, _ any) bool { return slices.Contains(o.notInPython, key) })
				if diff := cmp.Diff(want, python[folder][o.name]); diff != "" {
					t.Errorf("%s, %s (-library +Python):\n%s", folder, o.name, diff)
					break
				}
			}
		}
	})
}
