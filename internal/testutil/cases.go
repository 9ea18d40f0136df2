// Package testutil gives tests small models with known exact answers, and the
// public benchmark models where a copy of those is at hand. Its own tests guard
// the shape of the module: the public API and the order of imports.
package testutil

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// File returns the content of a file in the repository's testdata folder.
func File(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(Root(t), "testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// A Case is a model with its answers.
type Case struct {
	Name string `json:"name"`
	MPS  string `json:"mps"`

	// Outmap is the whole orientation of the cube; nil above dimension 6.
	Outmap []int `json:"outmap"`

	// OutmapCut0 and OutmapCut1 are what a series cut after power 0 or 1
	// gives instead; nil except in the named cases.
	OutmapCut0 []int `json:"outmap_cut_after_power_0"`
	OutmapCut1 []int `json:"outmap_cut_after_power_1"`

	// Certificate proves the sink.
	Certificate json.RawMessage `json:"certificate"`
}

// Cases returns the papers' examples and two traps, then 300 small, mostly
// degenerate LPs and QPs. Their answers come from exact solves at one concrete
// tiny ε, with no series code.
func Cases(t testing.TB) []Case {
	t.Helper()
	var cases []Case
	for _, name := range []string{"cases/named.jsonl", "cases/random.jsonl"} {
		for line := range strings.Lines(File(t, name)) {
			var c Case
			if err := json.Unmarshal([]byte(line), &c); err != nil {
				t.Fatalf("case %d: %v", len(cases), err)
			}
			cases = append(cases, c)
		}
	}
	return cases
}

// NamedCase returns the case with the given name.
func NamedCase(t testing.TB, name string) Case {
	t.Helper()
	for _, c := range Cases(t) {
		if c.Name == name {
			return c
		}
	}
	t.Fatalf("there is no case %q", name)
	return Case{}
}
