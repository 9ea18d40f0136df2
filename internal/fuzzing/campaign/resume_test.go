package campaign

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/testutil"
)

func givesUp(context.Context, *target.Problem) (target.Answer, error) {
	return target.Answer{}, errors.New("gives up")
}

func saysUnbounded(context.Context, *target.Problem) (target.Answer, error) {
	return target.Answer{Status: certify.Unbounded}, nil
}

// The solvers here are all in one executable, so only their answers tell them apart.
func TestAChangedSolverIsNoticedByItsAnswers(t *testing.T) {
	for _, count := range []uint64{20, 30} {
		folder := Folder(t.TempDir())
		step := func(solve solveFunc, count uint64, want string) *Report {
			t.Helper()
			told := ""
			report, err := run(t.Context(), solve, Options{Folder: folder, Count: count, Notify: func(m string) { told += m }})
			if err != nil || !strings.Contains(told, want) {
				t.Fatalf("told %q, want %q; %v", told, want, err)
			}
			return report
		}
		step(givesUp, 20, "")
		step(givesUp, 20, "resuming after 20")
		if broken := step(saysUnbounded, count, "has changed: case 0"); broken.Total().Judged() != count {
			t.Errorf("the broken solver was judged on %d of %d cases", broken.Total().Judged(), count)
		}
		if mended := step(givesUp, count, "has changed"); len(mended.Findings()) > 0 {
			t.Error("the findings of the broken solver remain")
		}
		previous, err := Folder(folder.Join(previousFolder)).load()
		if _, left := os.Stat(folder.Join(findingsFolder)); err != nil || len(previous.Findings()) == 0 || left == nil {
			t.Errorf("the old findings were not moved aside: %v, %v", err, left)
		}
	}
}

func TestResumingKeepsAnEditedList(t *testing.T) {
	folder := finished(t, Shard{Of: 1}, testCount)
	state, err := folder.load()
	if err = errors.Join(err, os.WriteFile(folder.Join(listFile), []byte(state.list()+"# a note\n"), 0o600)); err != nil {
		t.Fatal(err)
	}
	if _, err := folder.resume(state); err == nil || !strings.Contains(err.Error(), "findings.txt is in the way") {
		t.Errorf("got %v", err)
	}
}

func TestFingerprint(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the scripts need a shell")
	}
	t.Chdir(t.TempDir())
	write := func(name, text string, mode os.FileMode) {
		if err := os.WriteFile(name, []byte(text), mode); err != nil {
			t.Fatal(err)
		}
	}
	take := func() Fingerprint {
		solver, err := target.Command("./wrapper {model} options.txt calls.log")
		if err != nil {
			t.Fatal(err)
		}
		return fingerprint(solver)
	}
	const wrapper = "#!/bin/sh\n\"$(dirname \"$0\")/inner\" $1 >> other.log\n"
	for _, name := range []string{"options.txt", "calls.log", "other.log"} {
		write(name, "", 0o600)
	}
	write("wrapper", wrapper, 0o700)
	write("inner", "", 0o700)
	for _, name := range []string{"options.txt", "inner", "wrapper"} {
		before := take()
		write("calls.log", name, 0o600)
		write("other.log", name, 0o600)
		before = before.withoutOutputs()
		if got := before.difference(take()); got != "" {
			t.Errorf("only logs were written, but %s counts as changed", got)
		}
		write(name, wrapper+"# changed\n", 0o700)
		if got := before.difference(take()); got != name {
			t.Errorf("%s was changed, but got %q", name, got)
		}
	}
}

// The probes of a long campaign are too few to meet a rare fault, so the files must tell.
func TestARareFaultBehindAWrapperIsNoticed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the scripts need a shell")
	}
	t.Chdir(t.TempDir())
	const givesUp = "echo '# status: stopped'\n"
	told := ""
	for count, inner := range []string{givesUp, "grep -q no-such-name $1 && exit 1\n" + givesUp} {
		solverErr := errors.Join(
			os.WriteFile("wrapper", []byte("#!/bin/sh\n./inner $1\n"), 0o700),
			os.WriteFile("inner", []byte("#!/bin/sh\n"+inner), 0o700))
		solver, err := target.Command("./wrapper {model}")
		if err = errors.Join(solverErr, err); err == nil {
			_, err = runTarget(t.Context(), solver, Options{Folder: "out", Count: uint64(4 + count), Notify: func(m string) { told += m }})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if !strings.Contains(told, "the solver has changed: inner is another file") {
		t.Errorf("told %q", told)
	}
}

func TestMovingAsideSparesWhatNoCampaignWrote(t *testing.T) {
	for _, name := range []string{
		"findings/notes.txt", "other/mine/model.mps", "CASE/notes.txt", "CASE/model.mps", listFile,
		"previous/findings/notes.txt", "previous/" + listFile, previousFolder,
	} {
		folder := finished(t, Shard{Of: 1}, testCount)
		state, err := folder.load()
		if err != nil {
			t.Fatal(err)
		}
		path := folder.Join(strings.Replace(name, "CASE", state.Findings()[0].Folder, 1))
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte("mine"), 0o600)); err != nil {
			t.Fatal(err)
		}
		if err := folder.moveAside(); err == nil || !strings.Contains(err.Error(), "in the way") {
			t.Errorf("%s: got %v", name, err)
		}
		_, loadErr := folder.load()
		if text, _ := os.ReadFile(path); string(text) != "mine" || loadErr != nil {
			t.Errorf("%s: it holds %q, and the campaign %v", name, text, loadErr)
		}
	}
}

func TestFrozenCampaignsCountAsOurOwn(t *testing.T) {
	for _, name := range []string{"campaign-1", "campaign-2"} {
		if err := Folder(filepath.Join(testutil.Root(t), "testdata", "frozen", name)).checkOwnership(); err != nil {
			t.Error(err)
		}
	}
}

func TestAReplayCommandSurvivesTheShell(t *testing.T) {
	got := Settings{Command: `a\b`}.ReplayCommand("-it's")
	if want := `uso-exact fuzz replay './-it'\''s' --command 'a\b'`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAStopInCILosesNoFinding(t *testing.T) {
	// With one job, call 1 is case 0 and later ones may shrink it. With two, the first call stalls.
	for jobs, stalled := range map[int]int64{1: 0, 2: 1} {
		ctx, stop := context.WithCancel(t.Context())
		var calls atomic.Int64
		solve := func(ctx context.Context, _ *target.Problem) (target.Answer, error) {
			call := calls.Add(1)
			if call == 5 {
				stop()
			}
			if call == stalled || call >= 5 {
				<-ctx.Done()
			}
			panic("fails")
		}
		report, err := run(ctx, solve, Options{Folder: Folder(t.TempDir()), Count: 100, Jobs: jobs, Criteria: Criteria{CI: true}})
		if !errors.Is(err, context.Canceled) || len(report.New) != 1 {
			t.Fatalf("%d jobs: got %+v, %v", jobs, report, err)
		}
		if _, err := report.Evidence(report.New[0]); err != nil {
			t.Error(err)
		}
		stop()
	}
}

func TestWhatPasses(t *testing.T) {
	for _, c := range []struct {
		class      Class
		passes, ci bool
	}{
		{Agreed, true, true}, {Tolerated, true, true}, {GaveUp, true, false},
		{Skipped, false, false}, {NoReference, false, false}, {WrongRay, false, false},
	} {
		state := newState(Settings{}, Shard{Of: 1}, 1)
		state.tally("hilbert")[c.class]++
		state.Groups = []Group{{Kind: Kind{Symptom: Symptom{Class: c.class}}}}
		if newReport(state, "", Criteria{}, nil).Passed != c.passes || newReport(state, "", Criteria{CI: true}, nil).Passed != c.ci {
			t.Errorf("%+v is not so", c)
		}
	}
}

func TestKnownFindings(t *testing.T) {
	folder := finished(t, Shard{Of: 1}, testCount)
	state, loadErr := folder.load()
	known, err := readKnown(folder.Join(listFile), "")
	if err != nil || loadErr != nil || !newReport(state, folder, Criteria{}, known).Passed {
		t.Fatalf("its own list does not pass the campaign: %v, %v", err, loadErr)
	}
	for line := range known {
		delete(known, line)
		if newReport(state, folder, Criteria{}, known).Passed {
			t.Errorf("passed without %q", line)
		}
		anyFamily, _, _ := strings.Cut(line, " [")
		known[anyFamily] = true
		if !newReport(state, folder, Criteria{}, known).Passed {
			t.Errorf("not passed with %q", anyFamily)
		}
		break
	}
}

func FuzzKnown(f *testing.F) {
	f.Add("# a\n\ncrash: exit status 2\nwrong ray: gives a ray [hilbert]\n")
	f.Add("agreed: no")
	f.Fuzz(func(t *testing.T, text string) {
		known, err := parseKnown(text, "f")
		if err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Errorf("the error %q does not name the file", err)
		}
		for line := range known {
			if class, _, _ := strings.Cut(line, ":"); !Class(class).IsFinding() {
				t.Errorf("%q is no finding", line)
			}
		}
	})
}
