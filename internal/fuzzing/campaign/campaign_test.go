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
func faulty(_ context.Context, d *target.Dense) (target.Answer, error) {
	switch {
	case d.C[0] > 0:
		return target.Answer{Status: certify.Infeasible}, nil
	case d.C[0] < -8:
		return target.Answer{Status: certify.Optimal, X: make([]float64, len(d.C))}, nil
	}
	return target.Answer{}, errors.New("gives up")
}

// stopping ends a campaign as its store is handed a case.
type stopping struct {
	Folder
	stop context.CancelFunc
}

func (s stopping) SaveCase(c *SavedCase) error {
	s.stop()
	return s.Folder.SaveCase(c)
}

func testCampaign(solve func(context.Context, *target.Dense) (target.Answer, error), store Store, jobs int) *Campaign {
	families := []string{"degenerate", "hilbert", "barely-infeasible"}
	generator, err := generate.New(generate.Options{Seed: 3, Rows: 2, Columns: 3, Families: families})
	if err != nil {
		panic(err)
	}
	return &Campaign{
		Generator: generator, Target: target.Function(target.Needs{}, false, solve), Jobs: jobs, Store: store,
		Rules: Rules{Tolerance: rational.New(1, 1e6), Timeout: time.Minute},
	}
}

// advance begins and runs c, and returns its state and what it told the user.
func advance(ctx context.Context, c *Campaign, folder Folder, shard Shard, count uint64) (*State, string, error) {
	settings, err := c.Settings("")
	if err != nil {
		return nil, "", err
	}
	told := ""
	state, err := c.Begin(ctx, folder, NewState(settings, shard, count), func(message string) { told += message })
	if err != nil {
		return nil, told, err
	}
	return state, told, c.Run(ctx, state)
}

func run(ctx context.Context, folder Folder, store Store, shard Shard, count uint64, jobs int) error {
	_, _, err := advance(ctx, testCampaign(faulty, store, jobs), folder, shard, count)
	return err
}

func finished(t *testing.T, shard Shard, count uint64) Folder {
	t.Helper()
	folder := Folder(t.TempDir())
	if err := run(t.Context(), folder, folder, shard, count, 1+int(shard.Of)); err != nil {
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
	state, err := whole.Load()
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
		var shards []Folder
		for part := range uint64(7) {
			shards = append(shards, finished(t, Shard{6 - part, 7}, testCount))
		}
		merged := Folder(t.TempDir())
		_, err := Merge(merged, shards)
		compare(t, merged, err)
	})
	t.Run("extended", func(t *testing.T) {
		folder := finished(t, Shard{Of: 1}, 7)
		compare(t, folder, run(t.Context(), folder, folder, Shard{Of: 1}, testCount, 1))
	})
	t.Run("interrupted", func(t *testing.T) {
		folder, err, runs := Folder(t.TempDir()), context.Canceled, 0
		for ; errors.Is(err, context.Canceled); runs++ {
			ctx, stop := context.WithCancel(t.Context())
			err = run(ctx, folder, stopping{folder, stop}, Shard{Of: 1}, testCount, 4)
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
		_, err := Merge(out, shards)
		return err
	}
	out := Folder(t.TempDir())
	_, otherSettings := first.Resume(NewState(Settings{Solver: "clp"}, Shard{1, 2}, 4))
	for want, err := range map[string]error{
		"shard 2/2 is missing":         merge(out, first),
		"both hold shard 1/2":          merge(out, first, first),
		"differ in --count":            merge(out, first, longer),
		"holds shard 1/2, not 1/1":     merge(first, first, second),
		"holds shard 1/2, not 2/2":     run(t.Context(), first, first, Shard{0, 2}, 4, 1),
		"raise --count":                run(t.Context(), first, first, Shard{1, 2}, 2, 1),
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
	state, err := folder.Load()
	if err != nil || state.Settings.Solver != "gonum" || state.Done != state.Size() || len(state.Findings()) != 1 {
		t.Fatalf("got %+v, %v", state, err)
	}
	finding := Folder(folder.Join(state.Findings()[0].Folder))
	record, m, err := loadCase(string(finding))
	if err != nil || record.Class != Crash || record.Rows != len(m.Rows) || record.Settings.difference(state.Settings) != "" {
		t.Fatalf("got %+v, %v", record, err)
	}
	certificate, err := certify.Read(strings.NewReader(filesOf(t, finding)[certificateFile]), m)
	if err == nil {
		err = certify.Check(t.Context(), m, certificate)
	}
	if err != nil {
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
		state, err := folder.Load()
		if err == nil {
			verdict := Verdict{State: state, Folder: folder}
			err = errors.Join(verdict.WriteSummary(new(strings.Builder)), verdict.WriteJSON(new(strings.Builder)))
		}
		if err != nil && !strings.Contains(err.Error(), stateFile) {
			t.Errorf("the error %v names no file", err)
		}
	})
}
