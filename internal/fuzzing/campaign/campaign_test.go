package campaign

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/rational"
)

const frozenSample = "../../../testdata/frozen/campaign-"

const testCount = 60

// faulty fails in several ways, and in some of them alike for several families.
func faulty(_ context.Context, d *target.Problem) (target.Answer, error) {
	switch {
	case d.C[0] > 0:
		return target.Answer{Status: certify.Infeasible}, nil
	case d.C[0] < -8:
		return target.Answer{Status: certify.Optimal, X: make([]float64, len(d.C))}, nil
	}
	return target.Answer{}, errors.New("gives up")
}

type solveFunc = func(context.Context, *target.Problem) (target.Answer, error)

// run fuzzes a function with a few small families.
func run(ctx context.Context, solve solveFunc, opts Options) (*Report, error) {
	return runTarget(ctx, target.Function(solve), opts)
}

func runTarget(ctx context.Context, solver *target.Target, opts Options) (*Report, error) {
	families := []string{"degenerate", "hilbert", "barely-infeasible"}
	generator, err := generate.New(generate.Options{Seed: 3, Rows: 2, Columns: 3, Families: families})
	if err != nil {
		return nil, err
	}
	opts.Tolerance, opts.Timeout = Tolerance{Size: rational.New(1, 1e6)}, time.Minute
	return Run(ctx, generator, solver, opts)
}

func errorOf(_ *Report, err error) error { return err }

func finished(t *testing.T, shard Shard, count uint64) Folder {
	t.Helper()
	folder := Folder(t.TempDir())
	if _, err := run(t.Context(), faulty, Options{Folder: folder, Shard: shard, Count: count, Jobs: 1 + int(shard.Of)}); err != nil {
		t.Fatal(err)
	}
	return folder
}

func filesOf(t *testing.T, folder Folder) map[string]string {
	files, root := map[string]string{}, os.DirFS(string(folder))
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(root, path)
		files[path] = string(data)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestShardedAndResumedCampaignsEqualOneRun(t *testing.T) {
	whole := finished(t, Shard{Of: 1}, testCount)
	state, err := whole.load()
	if err != nil || len(state.Findings()) < 3 || len(state.Findings()) >= len(state.Groups)-1 {
		t.Fatalf("want several findings, some shared by groups; got %+v, %v", state, err)
	}
	compare := func(t *testing.T, folder Folder, err error) {
		t.Helper()
		if diff := cmp.Diff(filesOf(t, whole), filesOf(t, folder)); err != nil || diff != "" {
			t.Error(err, diff)
		}
	}
	t.Run("sharded", func(t *testing.T) {
		var shards []string
		for part := range uint64(7) {
			shards = append(shards, string(finished(t, Shard{6 - part, 7}, testCount)))
		}
		merged := Folder(t.TempDir())
		_, err := Merge(merged, shards, Criteria{})
		compare(t, merged, err)
	})
	t.Run("extended", func(t *testing.T) {
		folder := finished(t, Shard{Of: 1}, 7)
		compare(t, folder, errorOf(run(t.Context(), faulty, Options{Folder: folder, Count: testCount, Jobs: 1})))
	})
	t.Run("interrupted", func(t *testing.T) {
		folder, err, runs := Folder(t.TempDir()), context.Canceled, 0
		for ; errors.Is(err, context.Canceled); runs++ {
			ctx, stop := context.WithCancel(t.Context())
			stopAtFinding := func(message string) {
				if strings.HasPrefix(message, "case ") {
					stop()
				}
			}
			_, err = run(ctx, faulty, Options{Folder: folder, Count: testCount, Jobs: 4, Notify: stopAtFinding})
			stop()
		}
		if runs < 3 {
			t.Errorf("only %d runs", runs)
		}
		compare(t, folder, err)
	})
}

func TestCampaignsAreNotMixed(t *testing.T) {
	first, second, longer := finished(t, Shard{1, 2}, 4), finished(t, Shard{0, 2}, 4), finished(t, Shard{0, 2}, 6)
	merge := func(out Folder, shards ...Folder) error {
		var paths []string
		for _, shard := range shards {
			paths = append(paths, string(shard))
		}
		return errorOf(Merge(out, paths, Criteria{}))
	}
	out := Folder(t.TempDir())
	_, otherSettings := first.resume(newState(Settings{Solver: "clp"}, Shard{1, 2}, 4))
	for want, err := range map[string]error{
		"shard 2/2 is missing":         merge(out, first),
		"both hold shard 1/2":          merge(out, first, first),
		"differ in --count":            merge(out, first, longer),
		"holds shard 1/2, not 1/1":     merge(first, first, second),
		"holds shard 1/2, not 2/2":     errorOf(run(t.Context(), faulty, Options{Folder: first, Shard: Shard{0, 2}, Count: 4})),
		"raise --count":                errorOf(run(t.Context(), faulty, Options{Folder: first, Shard: Shard{1, 2}, Count: 2})),
		`solver "function", not "clp"`: otherSettings,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFrozenCampaignsOpen(t *testing.T) {
	for _, version := range []string{"1", "2"} {
		t.Run(version, func(t *testing.T) { checkFrozen(t, Folder(frozenSample+version)) })
	}
}

func checkFrozen(t *testing.T, folder Folder) {
	state, err := folder.load()
	if err != nil || state.Settings.Solver != "gonum" || state.Done != state.Size() || len(state.Findings()) != 1 {
		t.Fatalf("got %+v, %v", state, err)
	}
	report := newReport(state, folder, Criteria{}, nil)
	record, _, recordErr := Folder(report.New[0].Path).readCase()
	saved, err := report.Evidence(report.New[0])
	if err = errors.Join(recordErr, err); err != nil {
		t.Fatal(err)
	}
	if saved.Class != Crash || record.Rows != len(saved.Model.Rows) || record.Settings.difference(state.Settings) != "" {
		t.Errorf("got %+v", record)
	}
	if err := certify.Check(t.Context(), saved.Model, saved.Certificate); err != nil {
		t.Error(err)
	}
}

func FuzzLoad(f *testing.F) {
	sample, err := os.ReadFile(filepath.Join(frozenSample+"2", stateFile))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(sample)
	f.Add([]byte(`{"format": "uso-exact-campaign/1"}`))
	f.Add([]byte(`{"format": "uso-exact-campaign/3"}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		folder := Folder(t.TempDir())
		if err := os.WriteFile(folder.Join(stateFile), data, 0o600); err != nil {
			t.Fatal(err)
		}
		state, err := folder.load()
		if err == nil {
			report := newReport(state, folder, Criteria{}, nil)
			err = errors.Join(report.WriteText(new(strings.Builder)), report.WriteJSON(new(strings.Builder)))
		}
		if err != nil && !strings.Contains(err.Error(), stateFile) {
			t.Errorf("the error %v names no file", err)
		}
	})
}
