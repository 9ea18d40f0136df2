package fuzz_test

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/uso-exact/uso/fuzz"
)

func TestCampaign(t *testing.T) {
	root := t.TempDir()
	broken := fuzz.Campaign{
		Options: fuzz.Options{Count: 6, Families: []string{"degenerate"}, Rows: 1, Columns: 2},
		Solver: func(context.Context, *fuzz.Problem) (fuzz.Answer, error) {
			return fuzz.Answer{Status: fuzz.Infeasible}, nil
		},
	}
	expect := func(step string, cases, fresh, known int) func(fuzz.Report, error) {
		return func(r fuzz.Report, err error) {
			t.Helper()
			if err != nil || r.Cases != cases || r.Judged != cases || len(r.New) != fresh || len(r.Known) != known {
				t.Fatalf("%s: got %+v, %v", step, r, err)
			}
		}
	}
	var shards []string
	for _, part := range []string{"1", "2"} {
		shard := broken
		shard.Folder, shard.Shard = filepath.Join(root, part), part+"/2"
		expect("a shard", 3, 1, 0)(shard.Run(t.Context()))
		shards = append(shards, shard.Folder)
	}
	broken.Folder = filepath.Join(root, "whole")
	expect("merged", 6, 1, 0)(broken.Merge(shards...))
	expect("replayed", 1, 1, 0)(broken.Replay(t.Context()))
	sound := fuzz.Campaign{Named: "uso-exact", Folder: broken.Folder}
	expect("replayed by a sound solver", 1, 0, 0)(sound.Replay(t.Context()))

	broken.Known, broken.CI = filepath.Join(shards[0], "findings.txt"), true
	expect("known", 6, 0, 1)(broken.Run(t.Context()))
	broken.Solver = func(context.Context, *fuzz.Problem) (fuzz.Answer, error) { return fuzz.Answer{}, errors.New("no") }
	if _, err := broken.Run(t.Context()); err == nil {
		t.Error("a solver that answers nothing has passed")
	}
	broken.Command = "true"
	if _, err := broken.Run(t.Context()); err == nil {
		t.Error("a campaign with two solvers has run")
	}
}

func TestGivingUpDoesNotPassInCI(t *testing.T) {
	calls := 0
	lazy := func(ctx context.Context, p *fuzz.Problem) (fuzz.Answer, error) {
		if calls++; calls%2 == 0 {
			return fuzz.Answer{}, errors.New("too hard")
		}
		return sound(ctx, p)
	}
	c := fuzz.Campaign{Options: fuzz.Options{Count: 10}, Solver: lazy, Folder: t.TempDir(), CI: true}
	if _, err := c.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "gave up on 5 of 10") {
		t.Errorf("got %v", err)
	}
	c.MaxGaveUp = 0.5
	if _, err := c.Run(t.Context()); err != nil {
		t.Error(err)
	}
}
