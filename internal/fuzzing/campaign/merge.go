package campaign

import (
	"cmp"
	"fmt"
	"slices"
)

// Merge joins all the finished shards of one campaign in the folder out,
// which then holds what a single run would have left.
func Merge(out Folder, shards []string, criteria Criteria) (*Report, error) {
	known, knownErr := readKnown(criteria.Known, out)
	states, err := loadShards(shards)
	if err := cmp.Or(knownErr, err); err != nil {
		return nil, err
	}
	merged := Join(states)
	if _, err := out.resume(newState(merged.Settings, wholeCampaign, merged.Count)); err != nil {
		return nil, err
	}
	copied := map[string]bool{"": true}
	for _, g := range merged.Groups {
		if !copied[g.Folder] {
			holder := slices.IndexFunc(states, func(s *State) bool { return g.First%s.Shard.Of == s.Shard.Part })
			if err := copyCase(out, Folder(shards[holder]), g); err != nil {
				return nil, err
			}
		}
		copied[g.Folder] = true
	}
	return newReport(merged, out, criteria, known), out.saveState(merged)
}

// Join adds up the states of some shards of one campaign.
func Join(shards []*State) *State {
	joined := newState(shards[0].Settings, wholeCampaign, shards[0].Count)
	var groups []Group
	for _, state := range shards {
		joined.Done += state.Done
		if joined.Solver == nil {
			joined.Solver = state.Solver
		}
		for family, tally := range state.Tallies {
			joined.tally(family).add(tally)
		}
		groups = append(groups, state.Groups...)
	}
	slices.SortFunc(groups, func(a, b Group) int { return cmp.Compare(a.First, b.First) })
	for _, g := range groups {
		if earlier := joined.group(g.Kind); earlier != nil {
			earlier.Cases += g.Cases
		} else {
			joined.Groups = append(joined.Groups, g)
		}
	}
	return joined
}

// loadShards makes sure that the folders hold each shard of one campaign once.
func loadShards(folders []string) ([]*State, error) {
	var states []*State
	holder := map[uint64]string{}
	for _, folder := range folders {
		state, err := Folder(folder).load()
		if err != nil {
			return nil, err
		}
		states = append(states, state)
		first := states[0]
		for k, earlier := range states {
			if file := earlier.Solver.difference(state.Solver); file != "" {
				return nil, fmt.Errorf("%s and %s tested different solvers: %s is another file",
					folder, folders[k], file)
			}
		}
		difference := state.Settings.difference(first.Settings)
		switch {
		case difference != "":
			return nil, fmt.Errorf("%s has %s as in %s", folder, difference, folders[0])
		case state.Count != first.Count || state.Shard.Of != first.Shard.Of:
			return nil, fmt.Errorf("%s and %s differ in --count or in the number of shards", folder, folders[0])
		case holder[state.Shard.Part] != "":
			return nil, fmt.Errorf("%s and %s both hold shard %s", holder[state.Shard.Part], folder, state.Shard)
		case state.Done < state.Size():
			return nil, fmt.Errorf("%s has done %d of its %d cases; run its command again to finish it",
				folder, state.Done, state.Size())
		}
		holder[state.Shard.Part] = folder
	}
	for part := range states[0].Shard.Of {
		if holder[part] == "" {
			return nil, fmt.Errorf("shard %s is missing", Shard{part, states[0].Shard.Of})
		}
	}
	return states, nil
}

// copyCase credits the case to g, since in its shard an earlier group may have saved it.
func copyCase(to, from Folder, g Group) error {
	r, texts, err := Folder(from.Join(g.Folder)).readCase()
	if err != nil {
		return err
	}
	r.Case, r.Family = g.First, cmp.Or(g.Family, r.Family)
	return to.saveCase(g.Folder, r, texts)
}
