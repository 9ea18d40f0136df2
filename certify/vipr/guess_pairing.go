package vipr

// Which variable of a proof is which column of a model.

import (
	"context"
	"fmt"
	"hash/maphash"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/uso-exact/uso/rational"
)

// guessPairings yields the model's column for each variable of the proof, or -1: by names, by order, and by structure.
// The first is the one whose failure is best explained.
func guessPairings(ctx context.Context, ours, theirs *form) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		byName := pairByName(ours.names, theirs.names)
		inOrder := slices.Repeat([]int{-1}, len(theirs.names))
		for v := range min(len(ours.names), len(inOrder)) {
			inOrder[v] = v
		}
		guesses := [][]int{byName, inOrder}
		if !slices.ContainsFunc(byName, func(j int) bool { return j >= 0 }) {
			slices.Reverse(guesses)
		}
		if yield(guesses[0]) && yield(guesses[1]) && len(ours.names) == len(theirs.names) {
			yield(pairByStructure(ctx, ours, theirs))
		}
	}
}

func pairByName(columns, variables []string) (best []int) {
	index, most := map[string]int{}, -1
	for j, name := range columns {
		index[name] = j + 1
	}
	for _, prefix := range [...]string{"", "t_"} { // SCIP adds that
		pairing, found := make([]int, len(variables)), 0
		for v, name := range variables {
			if pairing[v] = index[strings.TrimPrefix(name, prefix)] - 1; pairing[v] >= 0 {
				found++
			}
		}
		if found > most {
			best, most = pairing, found
		}
	}
	return best
}

// pairByStructure colours each variable by what surrounds it, until the colours
// tell all apart. Where they cannot, it takes the variables to be interchangeable, and picks a pair.
func pairByStructure(ctx context.Context, ours, theirs *form) []int {
	seed := maphash.MakeSeed()
	a, b := newColouring(ours, seed), newColouring(theirs, seed)
	pairing := make([]int, len(theirs.names))
	for ctx.Err() == nil {
		for before := -1; before < a.distinct && ctx.Err() == nil; {
			before = a.distinct
			a.refine()
			b.refine()
		}
		owner, tied := map[uint64]int{}, -1
		for j, colour := range a.colours {
			if owner[colour] > 0 {
				tied = j
			}
			owner[colour] = j + 1
		}
		for v, colour := range b.colours {
			pairing[v] = owner[colour] - 1
		}
		if tied < 0 || slices.Contains(pairing, -1) {
			break
		}
		v := slices.Index(b.colours, a.colours[tied])
		if v < 0 {
			break
		}
		a.colours[tied]++
		b.colours[v]++
	}
	return pairing
}

type colouring struct {
	seed     maphash.Seed
	halves   []half
	numbers  [][]uint64 // of each half: the hashes of its coefficients, and last that of its bound
	colours  []uint64
	distinct int
}

func newColouring(f *form, seed maphash.Seed) *colouring {
	c := &colouring{seed: seed}
	hash := func(x rational.Number) uint64 { return maphash.String(seed, x.String()) }
	largest := rational.Number{}
	for _, cost := range f.costs {
		if cost.Abs().Cmp(largest) > 0 {
			largest = cost.Abs()
		}
	}
	for j, cost := range f.costs {
		if !cost.IsZero() {
			cost = cost.Quo(largest).Mul(rational.Int(int64(f.improving)))
		}
		if c.colours = append(c.colours, hash(cost)); f.isInteger[j] {
			c.colours[j] = ^c.colours[j]
		}
	}
	for _, h := range f.tightest(func(j int) int { return j }) {
		var numbers []uint64
		for _, t := range h.terms {
			numbers = append(numbers, hash(t.value))
		}
		c.halves, c.numbers = append(c.halves, h), append(c.numbers, append(numbers, hash(h.bound)))
	}
	return c
}

func (c *colouring) refine() {
	mix := func(a, b uint64) uint64 { return maphash.Comparable(c.seed, [2]uint64{a, b}) }
	next := slices.Clone(c.colours)
	for i, h := range c.halves {
		colour := c.numbers[i][len(h.terms)]
		for k, t := range h.terms {
			colour += mix(c.numbers[i][k], c.colours[t.variable])
		}
		for k, t := range h.terms {
			next[t.variable] += mix(c.numbers[i][k], colour)
		}
	}
	c.colours, c.distinct = next, len(slices.Compact(slices.Sorted(slices.Values(next))))
}

// guessNearMiss says so if one of the halves has all but the coefficients of the one with the given key.
func guessNearMiss(key string, halves map[string]half) string {
	const near = 1e-6
	wanted := strings.Fields(key)
	for _, otherKey := range slices.Sorted(maps.Keys(halves)) {
		var worst float64
		isNear := slices.EqualFunc(wanted, strings.Fields(otherKey), func(a, b string) bool {
			variableA, valueA, _ := strings.Cut(a, ":")
			variableB, valueB, _ := strings.Cut(b, ":")
			if variableA != variableB {
				return false
			}
			x, errA := rational.Parse(valueA) // which refuses long numbers
			y, errB := rational.Parse(valueB)
			if errA != nil || errB != nil {
				return false
			}
			worst = max(worst, x.Quo(y).Sub(rational.Int(1)).Abs().Float64())
			return worst < near
		})
		if isNear {
			return fmt.Sprintf(": the coefficients of its %.80s differ by up to %.2g of their size", halves[otherKey].name, worst)
		}
	}
	return ""
}
