package padic

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// A frontalAnalysis is a matrix with an order for its elimination.
type frontalAnalysis struct {
	*sparse.Analysis
	matrix *sparse.Matrix[uint64]
}

// analyzeFronts orders a, which holds both triangles in Montgomery form.
//
// An order that ignores the zeros on the diagonal makes so many delays that the
// factor can grow severalfold. So such a row is first matched with a
// neighbour, and the two are ordered as one (Duff and Pralet). The neighbour
// that largest names, if any, is preferred: where the matrix is a differential
// operator, the largest entry joins an equation to its own grid point.
func analyzeFronts(a *sparse.Matrix[uint64], largest func(row int) (column int, ok bool)) *frontalAnalysis {
	mate := matchRows(a, largest)
	pattern := sparse.New[struct{}](a.Rows, a.Rows, 2*len(a.Index))
	seen := slices.Repeat([]int32{sparse.None}, a.Rows)
	for i := range int32(a.Rows) {
		for _, member := range [2]int32{i, mate[i]} {
			neighbours, _ := a.Column(int(member))
			for _, j := range neighbours {
				if seen[j] == i {
					continue
				}
				seen[j], seen[mate[j]] = i, i
				pattern.Add(int(j), struct{}{})
				if mate[j] != j {
					pattern.Add(int(mate[j]), struct{}{})
				}
			}
		}
		pattern.EndColumn()
	}
	return &frontalAnalysis{sparse.Analyze(pattern.Start, pattern.Index), a}
}

// earlyZeroPivots lists the rows with a zero on the diagonal, except where a
// pivot next to them has a lower degree, and so will come first and fill it.
func earlyZeroPivots(a *sparse.Matrix[uint64]) []int {
	hasDiagonal := make([]bool, a.Rows)
	for i := range hasDiagonal {
		neighbours, _ := a.Column(i)
		hasDiagonal[i] = slices.Contains(neighbours, int32(i))
	}
	return sparse.Where(a.Rows, func(i int) bool {
		neighbours, _ := a.Column(i)
		comesFirst := func(j int32) bool { return hasDiagonal[j] && a.Length(int(j))-1 < len(neighbours) }
		return !hasDiagonal[i] && !slices.ContainsFunc(neighbours, comesFirst)
	})
}

// matchRows pairs rows greedily. A row without a mate is its own.
func matchRows(a *sparse.Matrix[uint64], largest func(row int) (int, bool)) []int32 {
	mate := make([]int32, a.Rows)
	needy := earlyZeroPivots(a)
	for i := range mate {
		mate[i] = int32(i)
	}
	offer := func(i, j int) {
		if int(mate[i]) == i && int(mate[j]) == j {
			mate[i], mate[j] = int32(j), int32(i)
		}
	}
	for _, i := range needy {
		if j, ok := largest(i); ok {
			offer(i, j)
		}
	}
	for _, i := range needy {
		neighbours, _ := a.Column(i)
		for _, j := range neighbours {
			offer(i, int(j))
		}
	}
	return mate
}

// cost estimates the nanoseconds of factor.
func (a *frontalAnalysis) cost() int {
	const perColumn, perEntry, perProduct = 1000, 50, 0.5
	return perColumn*len(a.Order) + int(perEntry*a.Entries+perProduct*a.Work)
}

// bytes estimates the memory of factor: the factor, the largest front, and what its children leave.
func (a *frontalAnalysis) bytes() float64 {
	order := float64(slices.Max(a.Count))
	return 8 * (a.Entries + order*order)
}
