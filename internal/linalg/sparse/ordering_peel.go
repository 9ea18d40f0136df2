package sparse

import "slices"

const (
	// A vertex is slight if it has at most slightDegree neighbours, and each of
	// them has hubRatio times as many. It then adds few edges, and only between
	// vertices that come late anyway.
	slightDegree, hubRatio = 24, 8
)

// slightVertices lists vertices that any order by degree would take before their
// neighbours. No two are adjacent, so all can go at once. One at a time, each
// would cost a pass over the long lists of its neighbours.
func slightVertices(start, index []int32) (slight []int32, saved int) {
	degree := func(v int32) int32 { return start[v+1] - start[v] }
	for v := range int32(len(start) - 1) {
		if degree(v) > slightDegree {
			continue
		}
		passes := 0
		isRival := func(u int32) bool {
			passes += int(degree(u))
			return u != v && degree(u) < hubRatio*degree(v)
		}
		if !slices.ContainsFunc(index[start[v]:start[v+1]], isRival) {
			slight, saved = append(slight, v), saved+passes
		}
	}
	return slight, saved
}

// withoutSlight returns the graph that eliminating the slight vertices leaves, and
// the old number of each of its vertices.
func withoutSlight(start, index, slight []int32) (newStart, newIndex, old []int32) {
	number := make([]int32, len(start)-1)
	for _, v := range slight {
		number[v] = None
	}
	for v := range number {
		if number[v] != None {
			number[v], old = int32(len(old)), append(old, int32(v))
		}
	}
	seen := slices.Repeat([]int32{None}, len(old))
	newStart, newIndex = make([]int32, 1, len(old)+1), make([]int32, 0, len(index))
	for _, v := range old {
		seen[number[v]] = v
		for t := start[v]; t < start[v+1]; t++ {
			u := index[t]
			reached := index[t : t+1]
			if number[u] == None {
				reached = index[start[u]:start[u+1]]
			}
			for _, w := range reached {
				if number[w] != None && seen[number[w]] != v {
					seen[number[w]], newIndex = v, append(newIndex, number[w])
				}
			}
		}
		newStart = append(newStart, int32(len(newIndex)))
	}
	return newStart, newIndex, old
}
