// Package campaign runs many trials and keeps their findings.
//
// A campaign's result depends only on its settings. Cases are tried on all
// cores but recorded in order, and of the cases that fail alike the first is
// kept. That is why resuming and sharding change nothing.
package campaign

import (
	"slices"
)

// Version 2 added the solver's fingerprint and classes of findings that a reader of version 1 would not count.
const stateFormat = "uso-exact-campaign/2"

// State is a campaign as far as it has come.
type State struct {
	Format   string      `json:"format"`
	Settings Settings    `json:"settings"`
	Solver   Fingerprint `json:"solver_files,omitempty"`
	Shard    Shard       `json:"shard"`
	Count    uint64      `json:"count"` // of the cases of all shards together
	Done     uint64      `json:"done"`  // of this shard's cases

	Tallies map[string]map[Class]uint64 `json:"tallies"` // by family
	Groups  []Group                     `json:"groups"`  // in order of their first cases
}

// A Kind is what the cases of a group have in common.
type Kind struct {
	Symptom
	// Family is set for wrong answers, where the symptom alone says little about the fault.
	Family string `json:"family,omitempty"`
}

// A Group is all cases of one kind. Only its first is shrunk and saved.
type Group struct {
	Kind
	Cases uint64 `json:"cases"` // 0 if a CI run was stopped before it reached the first in order
	First uint64 `json:"first_case"`

	// Folder holds the saved case, relative to the campaign's folder. Groups
	// that shrink to the same model share it. Skipped cases have none.
	Folder  string `json:"folder,omitempty"`
	Rows    int    `json:"rows"`
	Columns int    `json:"columns"`
}

// NewState returns a campaign that has not begun.
func NewState(settings Settings, shard Shard, count uint64) *State {
	return &State{Format: stateFormat, Settings: settings, Shard: shard, Count: count,
		Tallies: map[string]map[Class]uint64{}, Groups: []Group{}}
}

// Size returns the number of cases in the state's shard.
func (s *State) Size() uint64 {
	size := s.Count / s.Shard.Of
	if s.Shard.Part < s.Count%s.Shard.Of {
		size++
	}
	return size
}

// index returns the index of the shard's case number n.
func (s *State) index(n uint64) uint64 { return s.Shard.Part + n*s.Shard.Of }

func (s *State) tally(family string, class Class, cases uint64) {
	if s.Tallies[family] == nil {
		s.Tallies[family] = map[Class]uint64{}
	}
	s.Tallies[family][class] += cases
}

func (s *State) group(kind Kind) *Group {
	if k := slices.IndexFunc(s.Groups, func(g Group) bool { return g.Kind == kind }); k >= 0 {
		return &s.Groups[k]
	}
	return nil
}

func (s *State) hasFolder(folder string) bool {
	return slices.ContainsFunc(s.Groups, func(g Group) bool { return g.Folder == folder })
}

// total returns the number of cases of each class.
func (s *State) total() map[Class]uint64 {
	total := map[Class]uint64{}
	for _, tally := range s.Tallies {
		for class, cases := range tally {
			total[class] += cases
		}
	}
	return total
}

func isJudged(class Class) bool {
	return class == Agreed || class == Tolerated || class.IsFinding()
}

// Judged counts the cases in which the solver's answer could be judged.
func (s *State) Judged() (judged uint64) {
	for class, cases := range s.total() {
		if isJudged(class) {
			judged += cases
		}
	}
	return judged
}

// Tested reports whether any answer was judged.
func (s *State) Tested() bool { return s.Judged() > 0 || len(s.Findings()) > 0 }

// Findings returns the groups that are findings, those that share a folder joined.
func (s *State) Findings() []Group {
	var findings []Group
	for _, g := range s.Groups {
		g.Cases = max(g.Cases, 1)
		if k := slices.IndexFunc(findings, func(f Group) bool { return f.Folder == g.Folder }); k >= 0 {
			findings[k].Cases += g.Cases
		} else if g.Class.IsFinding() {
			findings = append(findings, g)
		}
	}
	return findings
}

func kindOf(symptom Symptom, family string) Kind {
	if !symptom.Class.IsFinding() || symptom.Class == Crash || symptom.Class == Hang {
		family = ""
	}
	return Kind{symptom, family}
}
