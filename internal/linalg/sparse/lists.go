package sparse

import "slices"

// Where lists the numbers below n that pass the test.
func Where(n int, test func(int) bool) []int {
	var list []int
	for i := range n {
		if test(i) {
			list = append(list, i)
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
