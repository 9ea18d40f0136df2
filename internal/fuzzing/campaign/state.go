package campaign

import (
	"iter"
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

	Tallies map[string]Tally `json:"tallies"` // by family
	Groups  []Group          `json:"groups"`  // in order of their first cases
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

// A Tally is the number of cases of each class.
type Tally map[Class]uint64

func (t Tally) add(other Tally) {
	for class, cases := range other {
		t[class] += cases
	}
}

// failed counts the cases that are findings.
func (t Tally) failed() (failed uint64) {
	for class, cases := range t {
		if class.IsFinding() {
			failed += cases
		}
	}
	return failed
}

// Judged counts the cases in which the solver's answer could be judged.
func (t Tally) Judged() uint64 { return t[Agreed] + t[Tolerated] + t.failed() }

// newState returns a campaign that has not begun.
func newState(settings Settings, shard Shard, count uint64) *State {
	return &State{Format: stateFormat, Settings: settings, Shard: shard, Count: count,
		Tallies: map[string]Tally{}, Groups: []Group{}}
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

// indexes yields the indexes of the shard's cases from number from to before number to.
func (s *State) indexes(from, to uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for n := from; n < to; n++ {
			if !yield(s.index(n)) {
				return
			}
		}
	}
}

// tally returns the tally of a family, and makes it if there is none.
func (s *State) tally(family string) Tally {
	if s.Tallies[family] == nil {
		s.Tallies[family] = Tally{}
	}
	return s.Tallies[family]
}

// count adds the shard's next case.
func (s *State) count(c *Case) {
	if g := s.group(c.kind()); g != nil {
		g.Cases++
	}
	s.tally(c.Family)[c.Class]++
	s.Done++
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

// Total returns the tally of all families together.
func (s *State) Total() Tally {
	total := Tally{}
	for _, tally := range s.Tallies {
		total.add(tally)
	}
	return total
}

// Tested reports whether any answer was judged.
func (s *State) Tested() bool { return s.Total().Judged() > 0 || len(s.Findings()) > 0 }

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

func (c *Case) kind() Kind {
	if !c.Class.IsFinding() || c.Class == Crash || c.Class == Hang {
		return Kind{Symptom: c.Symptom}
	}
	return Kind{c.Symptom, c.Family}
}
