// This file lists and samples unique sink orientations.
//
// Both rest on phases. A table of outmaps is a USO exactly when the outmaps of
// any two vertices differ in a direction in which the vertices differ (Szabó
// and Welzl). Given USOs on the two facets across a direction, that condition
// ties some of the edges between them to point the same way. The classes of
// tied edges are the phases, and each can be oriented freely.

package papers

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// maxListed is the largest dimension that [AllOrientations] can list.
const maxListed = 4

// A Packed is a table of up to 16 outmaps, four bits each.
type Packed uint64

// Outmap returns the outmap of vertex v.
func (p Packed) Outmap(v int) int { return int(p >> (4 * v) & 15) }

// Outmaps returns the table of a cube of the given dimension.
func (p Packed) Outmaps(dimension int) []int {
	outmaps := make([]int, 1<<dimension)
	for v := range outmaps {
		outmaps[v] = p.Outmap(v)
	}
	return outmaps
}

// AllOrientations yields every USO of a dimension up to maxListed.
func AllOrientations(dimension int) iter.Seq[Packed] {
	return func(yield func(Packed) bool) {
		if dimension == 0 {
			yield(0)
			return
		}
		facets, half := slices.Collect(AllOrientations(dimension-1)), 1<<(dimension-1)
		outmaps, phase := make([]int, 2*half), make([]int, 2*half)
		for _, lower := range facets {
			for _, upper := range facets {
				both := lower | upper<<(4*half)
				for v := range outmaps {
					outmaps[v] = both.Outmap(v)
				}
				findPhases(phase, outmaps, half)
				if !orientPhases(both, phase[:half], yield) {
					return
				}
			}
		}
	}
}

// orientPhases yields the facets joined in every way that their phases allow.
func orientPhases(facets Packed, phase []int, yield func(Packed) bool) bool {
	half := len(phase)
	var flips [1 << (maxListed - 1)]Packed
	for v, p := range phase {
		up := Packed(half) << (4 * v)
		facets |= up
		flips[p] |= up | up<<(4*half)
	}
	choices := slices.DeleteFunc(flips[:], func(flip Packed) bool { return flip == 0 })
	for choice := range 1 << len(choices) {
		uso := facets
		for i, flip := range choices {
			if choice>>i&1 != 0 {
				uso ^= flip
			}
		}
		if !yield(uso) {
			return false
		}
	}
	return true
}

// findPhases sets phase[v], for each vertex v without the bit across, to one
// vertex that stands for the phase of v's edge across.
func findPhases(phase, outmaps []int, across int) {
	for v := range phase {
		phase[v] = v
	}
	root := func(v int) int {
		for phase[v] != v {
			phase[v], v = phase[phase[v]], phase[v]
		}
		return v
	}
	next := func(v int) int { return (v | across + 1) &^ across }
	for u := 0; u < len(outmaps); u = next(u) {
		for v := 0; v < len(outmaps); v = next(v) {
			if (u^v)&(outmaps[u]^outmaps[v|across]) == 0 {
				phase[root(u)] = root(v)
			}
		}
	}
	for v := range phase {
		phase[v] = root(v)
	}
}

// RandomOrientation returns the outmaps of a USO. Starting from the uniform orientation,
// it reorients the phases of each direction at random, the given number of
// times. Every USO can result, though not all equally often.
func RandomOrientation(random *rand.Rand, dimension, sweeps int) []int {
	outmaps, phase := sparse.All(1<<dimension), make([]int, 1<<dimension)
	flip := make([]int, len(outmaps))
	for range sweeps {
		for _, d := range random.Perm(dimension) {
			findPhases(phase, outmaps, 1<<d)
			for v := range flip {
				flip[v] = random.IntN(2) << d
			}
			for v := range outmaps {
				outmaps[v] ^= flip[phase[v&^(1<<d)]]
			}
		}
	}
	return outmaps
}
