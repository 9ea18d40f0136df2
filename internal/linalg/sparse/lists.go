package sparse

import (
	"math/bits"
	"slices"
)

// Where lists the numbers below n that pass the test.
func Where(n int, test func(int) bool) []int {
	passed, count := make([]uint64, n/64+1), 0 // so that the list need not grow, which would take five times its memory
	for i := range n {
		if test(i) {
			passed[i/64] |= 1 << (i % 64)
			count++
		}
	}
	list := slices.Grow([]int(nil), count)
	for w, rest := range passed {
		for ; rest != 0; rest &= rest - 1 {
			list = append(list, 64*w+bits.TrailingZeros64(rest))
		}
	}
	return list
}

// All lists the numbers below n.
func All(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// Places returns, for each number below n, its place in the list or -1.
func Places(list []int, n int) []int {
	place := slices.Repeat([]int{None}, n)
	for k, i := range list {
		place[i] = k
	}
	return place
}

// Gather returns the values at the given places.
func Gather[T any](values []T, places []int) []T {
	gathered := make([]T, len(places))
	for k, i := range places {
		gathered[k] = values[i]
	}
	return gathered
}

// Mapped returns f of each element.
func Mapped[From, To any](from []From, f func(From) To) []To {
	to := make([]To, len(from))
	for k := range from {
		to[k] = f(from[k])
	}
	return to
}

// IsOdd reports whether a permutation takes an odd number of exchanges.
func IsOdd(permutation []int) bool {
	odd, seen := false, make([]bool, len(permutation))
	for start := range permutation {
		// A cycle takes one exchange for each member but its first.
		seen[start] = true
		for i := permutation[start]; !seen[i]; i = permutation[i] {
			seen[i], odd = true, !odd
		}
	}
	return odd
}
