// Package testcases gives tests small models with known exact answers, and
// the public benchmark models where a copy of those is at hand. It imports
// nothing else of the project, so any package's tests may use it.
package testcases

import (
	"bytes"
	_ "embed" // for the cases
	"encoding/json"
	"testing"
)

// The papers' examples and two traps, then 300 small, mostly degenerate LPs
// and QPs. Their answers come from exact solves at one concrete tiny ε, with
// no series code.
var (
	//go:embed testdata/named.jsonl
	named []byte
	//go:embed testdata/random.jsonl
	random []byte
)

// AfiroCertificate is a sink certificate for Netlib's afiro.
//
//go:embed testdata/afiro.certificate.json
var AfiroCertificate string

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

// All returns the 309 cases, the named ones first.
func All(t testing.TB) []Case {
	t.Helper()
	var cases []Case
	for _, lines := range [][]byte{named, random} {
		for line := range bytes.Lines(lines) {
			var c Case
			if err := json.Unmarshal(line, &c); err != nil {
				t.Fatalf("case %d: %v", len(cases), err)
			}
			cases = append(cases, c)
		}
	}
	return cases
}

// Named returns the case with the given name.
func Named(t testing.TB, name string) Case {
	t.Helper()
	for _, c := range All(t) {
		if c.Name == name {
			return c
		}
	}
	t.Fatalf("there is no case %q", name)
	return Case{}
}
