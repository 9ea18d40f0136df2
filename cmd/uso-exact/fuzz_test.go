package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/fuzz"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model/modelfile"
)

// The campaign that all doors run, with a solver that calls every model infeasible.
const (
	doorSeed, doorCount = 5, 12
	doorFamilies        = "degenerate,barely-infeasible,barely-unbounded"
)

// A doorFinding is what every door tells of a finding.
type doorFinding struct {
	Class, Cause string
	Problem      struct {
		Cost   []float64
		Matrix [][]float64
	}
}

func newDoorFinding(class, cause string, p *fuzz.Problem) doorFinding {
	f := doorFinding{Class: class, Cause: cause}
	f.Problem.Cost, f.Problem.Matrix = p.C, p.A
	return f
}

func TestAllDoorsGiveTheSameFindings(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the command's solver is the program echo")
	}
	pessimist := func(context.Context, *fuzz.Problem) (fuzz.Answer, error) {
		return fuzz.Answer{Status: fuzz.Infeasible}, nil
	}
	options := fuzz.Options{Seed: doorSeed, Count: doorCount, Families: strings.Split(doorFamilies, ",")}
	findings, err := fuzz.Run(t.Context(), pessimist, options)
	if err != nil || len(findings) < 2 {
		t.Fatalf("want several findings, got %v, %v", findings, err)
	}
	var want []doorFinding
	for _, f := range findings {
		want = append(want, newDoorFinding(f.Class, f.Cause, f.Problem))
	}
	for door, got := range map[string][]doorFinding{"command": findingsOfCommand(t), "worker": findingsOfWorker(t)} {
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the %s differs from the library:\n%s", door, diff)
		}
	}
}

func findingsOfCommand(t *testing.T) (findings []doorFinding) {
	output, exit := exec.Command("uso-exact", "fuzz", "--command", `echo "# status: infeasible"`, "--json", "--timeout", "1m",
		"--seed", fmt.Sprint(doorSeed), "--count", fmt.Sprint(doorCount), "--family", doorFamilies, "--out", t.TempDir()).Output()
	var report struct {
		Findings []struct{ Class, Cause, Folder string }
	}
	if err := json.Unmarshal(output, &report); err != nil {
		t.Fatal(err, exit)
	}
	for _, f := range report.Findings {
		m, err := modelfile.ReadFile(filepath.Join(f.Folder, "model.mps"), modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		findings = append(findings, newDoorFinding(f.Class, f.Cause, (*fuzz.Problem)(target.NewProblem(m))))
	}
	return findings
}

func findingsOfWorker(t *testing.T) []doorFinding {
	worker := exec.CommandContext(t.Context(), "uso-exact", "serve")
	in, inErr := worker.StdinPipe()
	out, outErr := worker.StdoutPipe()
	if err := errors.Join(inErr, outErr, worker.Start()); err != nil {
		t.Fatal(err)
	}
	fmt.Fprintf(in, `{"protocol": "uso-exact-worker/1", "op": "fuzz", "campaign": {"seed": %d, "count": %d, "families": ["%s"]}}`+"\n",
		doorSeed, doorCount, strings.ReplaceAll(doorFamilies, ",", `", "`))
	for messages := json.NewDecoder(out); ; {
		var message struct {
			Problem  json.RawMessage
			Findings []doorFinding
		}
		if err := messages.Decode(&message); err != nil {
			t.Fatal(err)
		}
		if message.Problem == nil {
			if err := errors.Join(in.Close(), worker.Wait()); err != nil {
				t.Error(err)
			}
			return message.Findings
		}
		fmt.Fprintln(in, `{"status": "infeasible"}`)
	}
}
