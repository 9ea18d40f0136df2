package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type edges [][2]int32

func (es edges) pattern(n int) (start, index []int32) {
	lists := make([][]int32, n)
	for _, e := range es {
		lists[e[0]] = append(lists[e[0]], e[1])
		lists[e[1]] = append(lists[e[1]], e[0])
	}
	start = []int32{0}
	for _, list := range lists {
		index = append(index, list...)
		start = append(start, int32(len(index)))
	}
	return start, index
}

// factorSize orders the graph and counts the entries below the factor's diagonal.
func (es edges) factorSize(t *testing.T, n int) int {
	t.Helper()
	order := orderOf(es.pattern(n))
	position := slices.Repeat([]int32{None}, n)
	for k, v := range order {
		position[v] = int32(k)
	}
	if len(order) != n || slices.Contains(position, None) {
		t.Fatalf("not a permutation of %d vertices: %v", n, order)
	}
	below := make([][]int32, n)
	for _, e := range es {
		if i, j := position[e[0]], position[e[1]]; i != j {
			below[min(i, j)] = append(below[min(i, j)], max(i, j))
		}
	}
	size := 0
	for _, column := range below {
		slices.Sort(column)
		if column = slices.Compact(column); len(column) > 0 {
			size += len(column)
			below[column[0]] = append(below[column[0]], column[1:]...)
		}
	}
	return size
}

func TestRandomGraphsGivePermutations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		n := random.IntN(150)
		es := make(edges, random.IntN(1+n*(1+random.IntN(12))))
		for i := range es {
			es[i] = [2]int32{random.Int32N(int32(n)), random.Int32N(1 + random.Int32N(int32(n)))}
		}
		es.factorSize(t, n)
	}
}

func TestTreesHaveNoFill(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const n = 2000
	var tree, star edges
	for v := int32(1); v < n; v++ {
		tree = append(tree, [2]int32{v, random.Int32N(v)})
		star = append(star, [2]int32{v, 0})
	}
	for name, es := range map[string]edges{"tree": tree, "star": star} {
		if got := es.factorSize(t, n); got != n-1 {
			t.Errorf("%s: the factor has %d entries, want %d", name, got, n-1)
		}
	}
}

func TestGridBeatsTheBand(t *testing.T) {
	const side = 100
	var grid edges
	for v := range int32(side * side) {
		if v%side > 0 {
			grid = append(grid, [2]int32{v, v - 1})
		}
		if v >= side {
			grid = append(grid, [2]int32{v, v - side})
		}
	}
	if got, band := grid.factorSize(t, side*side), side*side*side; got > band*22/100 {
		t.Errorf("the factor has %d entries, against %d for the band", got, band)
	}
}

func orderOf(start, index []int32) []int32 {
	order, _ := minimumDegree(start, index, nil)
	return order
}

func TestSlightVerticesGoFirstAndLeaveTheirFill(t *testing.T) {
	const hubs, spokes = 8, 100
	var chain edges // of hubs, each joined to the next through many vertices of degree 2
	n := int32(hubs)
	for hub := range int32(hubs - 1) {
		for range spokes {
			chain, n = append(chain, [2]int32{hub, n}, [2]int32{n, hub + 1}), n+1
		}
	}
	slight, _ := slightVertices(chain.pattern(int(n)))
	if len(slight) != int(n)-hubs {
		t.Errorf("%d vertices are slight, want all but the hubs", len(slight))
	}
	if got, want := chain.factorSize(t, int(n)), len(chain)+hubs-1; got != want {
		t.Errorf("the factor has %d entries, want %d", got, want)
	}
}
