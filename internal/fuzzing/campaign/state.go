// Package campaign runs many trials and keeps their findings.
//
// A campaign's result depends only on its settings. Cases are tried on all
// cores but recorded in order, and of the cases that fail alike the first is
// kept. That is why resuming and sharding change nothing.
package campaign

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/internal/fuzzing/trial"
)

const stateFormat = "uso-exact-campaign/1"

// Settings are all that decides the outcome of a case.
type Settings struct {
	Solver    string   `json:"solver"`
	Command   string   `json:"command,omitempty"`
	Tolerance string   `json:"tolerance"`
	Timeout   string   `json:"timeout"`
	Generator int      `json:"generator"` // its version
	Seed      uint64   `json:"seed,string"`
	Families  []string `json:"families"`
	Rows      int      `json:"rows,omitempty"`
	Columns   int      `json:"columns,omitempty"`
	Mutated   string   `json:"mutated_sha256,omitempty"`
}

// difference names a setting in which s and other differ, or returns "".
func (s Settings) difference(other Settings) string {
	for _, field := range [][3]string{
		{"solver", s.Solver, other.Solver},
		{"command", s.Command, other.Command},
		{"tolerance", s.Tolerance, other.Tolerance},
		{"timeout", s.Timeout, other.Timeout},
		{"generator version", strconv.Itoa(s.Generator), strconv.Itoa(other.Generator)},
		{"seed", strconv.FormatUint(s.Seed, 10), strconv.FormatUint(other.Seed, 10)},
		{"families", strings.Join(s.Families, ","), strings.Join(other.Families, ",")},
		{"size", fmt.Sprint(s.Rows, "x", s.Columns), fmt.Sprint(other.Rows, "x", other.Columns)},
		{"mutated model", s.Mutated, other.Mutated},
	} {
		if field[1] != field[2] {
			return fmt.Sprintf("the %s %q, not %q", field[0], field[1], field[2])
		}
	}
	return ""
}

// A Shard is the cases whose index leaves the remainder Part when divided by Of.
type Shard struct {
	Part uint64 `json:"part"`
	Of   uint64 `json:"of"`
}

// ParseShard reads "i/N". Since N/N is 0/N, i may count from 0 or from 1.
func ParseShard(text string) (Shard, error) {
	left, right, _ := strings.Cut(text, "/")
	part, partErr := strconv.ParseUint(left, 10, 32)
	of, ofErr := strconv.ParseUint(right, 10, 32)
	if partErr != nil || ofErr != nil || of == 0 || part > of {
		return Shard{}, fmt.Errorf("the shard %.40q is not i/N with i from 1 to N", text)
	}
	return Shard{part % of, of}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", cmp.Or(s.Part, s.Of), s.Of) }

// State is a campaign as far as it has come.
type State struct {
	Format   string   `json:"format"`
	Settings Settings `json:"settings"`
	Shard    Shard    `json:"shard"`
	Count    uint64   `json:"count"` // of the cases of all shards together
	Done     uint64   `json:"done"`  // of this shard's cases

	Tallies map[string]map[trial.Class]uint64 `json:"tallies"` // by family
	Groups  []Group                           `json:"groups"`  // in order of their first cases
}

// A Kind is what the cases of a group have in common.
type Kind struct {
	trial.Symptom
	// Family is set for wrong answers, where the symptom alone says little about the fault.
	Family string `json:"family,omitempty"`
}

// A Group is all cases of one kind. Only its first is shrunk and saved.
type Group struct {
	Kind
	Cases uint64 `json:"cases"`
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
		Tallies: map[string]map[trial.Class]uint64{}, Groups: []Group{}}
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

func (s *State) tally(family string, class trial.Class, cases uint64) {
	if s.Tallies[family] == nil {
		s.Tallies[family] = map[trial.Class]uint64{}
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

// Tested reports whether the solver's answer to any case could be judged.
func (s *State) Tested() bool {
	for _, tally := range s.Tallies {
		for class := range tally {
			if class == trial.Agreed || class == trial.Tolerated || class.IsFinding() {
				return true
			}
		}
	}
	return false
}

// Findings returns the groups that are findings, those that share a folder joined.
func (s *State) Findings() []Group {
	var findings []Group
	for _, g := range s.Groups {
		if k := slices.IndexFunc(findings, func(f Group) bool { return f.Folder == g.Folder }); k >= 0 {
			findings[k].Cases += g.Cases
		} else if g.Class.IsFinding() {
			findings = append(findings, g)
		}
	}
	return findings
}

func kindOf(symptom trial.Symptom, family string) Kind {
	if !symptom.Class.IsFinding() || symptom.Class == trial.Crash || symptom.Class == trial.Hang {
		family = ""
	}
	return Kind{symptom, family}
}
