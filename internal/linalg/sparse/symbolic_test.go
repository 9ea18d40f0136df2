package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomPattern(r *rand.Rand, n int) *Matrix[struct{}] {
	var edges [][2]int
	for range r.IntN(3 * n) {
		edges = append(edges, [2]int{r.IntN(n), r.IntN(n)})
	}
	return Symmetric(n, func(add func(i, j int, value struct{})) {
		for _, edge := range edges {
			add(edge[0], edge[1], struct{}{})
		}
	})
}

// fill eliminates in a dense table, and returns whether L has each entry.
func fill(pattern *Matrix[struct{}], position []int32) [][]bool {
	n := pattern.Rows
	filled := make([][]bool, n)
	for v := range n {
		filled[position[v]] = make([]bool, n)
		neighbours, _ := pattern.Column(v)
		for _, u := range neighbours {
			filled[position[v]][position[u]] = true
		}
	}
	for k := range n {
		filled[k][k] = true
		for i := k + 1; i < n; i++ {
			for j := k + 1; j < i; j++ {
				filled[i][j] = filled[i][j] || filled[i][k] && filled[j][k]
			}
		}
	}
	return filled
}

func TestTheShapeIsThatOfPlainElimination(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 100 {
		n := 1 + r.IntN(60)
		pattern := randomPattern(r, n)
		a := Analyze(pattern.Start, pattern.Index)
		filled, rows := fill(pattern, a.Position), a.Rows()
		nodes, nodeOf := a.Supernodes(8, 4)
		for j := range n {
			column := Where(n, func(i int) bool { return i >= j && filled[i][j] })
			if len(column) != int(a.Count[j]) || len(column) > 1 && column[1] != int(a.Parent[j]) {
				t.Fatalf("trial %d: column %d is %v, not %d rows with parent %d",
					trial, j, column, a.Count[j], a.Parent[j])
			}
			for _, i := range column {
				row, _ := rows.Column(i)
				if !slices.Contains(nodes[nodeOf[j]].Rows, int32(i)) || i > j && !slices.Contains(row, int32(j)) {
					t.Fatalf("trial %d: entry (%d, %d) is missing", trial, i, j)
				}
			}
		}
		if len(rows.Index)+n != int(a.Entries) {
			t.Fatalf("trial %d: the rows hold %d of %v entries", trial, len(rows.Index)+n, a.Entries)
		}
	}
}

func TestAWorkLimitStopsOnlyWhatPassesIt(t *testing.T) {
	pattern := randomPattern(rand.New(rand.NewPCG(2, 2)), 500)
	work := Analyze(pattern.Start, pattern.Index).Work
	if AnalyzeWithin(pattern.Start, pattern.Index, within(work)) == nil {
		t.Errorf("gave up within the true work of %v", work)
	}
	if AnalyzeWithin(pattern.Start, pattern.Index, within(work/100)) != nil {
		t.Errorf("went on at a hundredth of %v", work)
	}
}

func within(limit float64) Watch {
	return func(_ int, factorWork float64) bool { return factorWork <= limit }
}
