package ldl

import (
	"sync/atomic"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	// maxWidth keeps the operands of a panel's products in the cache.
	maxWidth = 96
	// A panel may store one zero in zeroShare entries for the sake of being wider.
	zeroShare = 8
)

// An Analysis is the order and the size of the factor of one pattern.
type Analysis struct {
	*sparse.Analysis
	lower *sparse.Matrix[float64]
}

// AnalyzeWithin orders the symmetric matrix that has the given lower triangle. It reads only
// the pattern, which must not change afterwards. It returns nil if the watch ends the ordering.
func AnalyzeWithin(lower *sparse.Matrix[float64], watch sparse.Watch) *Analysis {
	graph := sparse.Symmetric(lower.Rows, func(add func(i, j int, _ struct{})) {
		for j := range lower.Rows {
			rows, _ := lower.Column(j)
			for _, i := range rows {
				if int(i) != j {
					add(int(i), j, struct{}{})
				}
			}
		}
	})
	shape := sparse.AnalyzeWithin(graph.Start, graph.Index, watch)
	if shape == nil {
		return nil
	}
	return &Analysis{shape, lower}
}

// Precedes reports whether row u is eliminated before row v.
func (a *Analysis) Precedes(u, v int) bool { return a.Position[u] < a.Position[v] }

// A panel is a run of columns of L, stored densely, column after column.
type panel struct {
	sparse.Supernode
	values []float64 // with room behind it for a tile to read past the end
}

func (p *panel) column(j int) []float64 { return p.values[j*len(p.Rows) : (j+1)*len(p.Rows)] }

// A Factor holds L and D. It is not safe for concurrent use.
type Factor struct {
	*Analysis
	positive int32

	panels []panel
	pivots []float64 // D

	// Column t of entries lists the matrix's entries that lie in panel t, each with its place there.
	// Column t of updates lists the earlier panels that have rows in it, each with the first such row.
	entries, updates *sparse.Matrix[int32]

	schedule
	isFinished []atomic.Bool // by panel
	workers    []worker

	x, other []float64 // of a solve; between solves, other is zero in the rows of the trunk
	gathered [2][]float64
}

// NewFactor makes room for the factor of a matrix whose first positive rows
// form its positive definite block.
func (a *Analysis) NewFactor(positive int) *Factor {
	n := len(a.Order)
	f := &Factor{Analysis: a, positive: int32(positive)}
	f.pivots, f.x, f.other = make([]float64, n), make([]float64, n), make([]float64, n)
	nodes, panelOf := f.Supernodes(maxWidth, zeroShare)
	f.allocatePanels(nodes)
	f.placeEntries(panelOf)
	f.listUpdates(panelOf)
	f.plan()
	return f
}

func (f *Factor) allocatePanels(nodes []sparse.Supernode) {
	size := func(node sparse.Supernode) int {
		if node.Width < tiledDepth {
			return len(node.Rows) * node.Width
		}
		return len(node.Rows)*node.Width + simd.TileRows
	}
	total, tallest := 0, 0
	for _, node := range nodes {
		total, tallest = total+size(node), max(tallest, len(node.Rows))
	}
	f.gathered = [2][]float64{make([]float64, tallest), make([]float64, tallest)}
	values := make([]float64, total)
	f.panels, f.isFinished = make([]panel, len(nodes)), make([]atomic.Bool, len(nodes))
	for s, node := range nodes {
		f.panels[s], values = panel{node, values[:size(node)]}, values[size(node):]
	}
}

func (f *Factor) placeEntries(panelOf []int32) {
	lower := f.lower
	columnOf := make([]int32, len(lower.Index))
	f.entries = sparse.Collect(len(lower.Index), len(f.panels), func(add func(e, t int, row int32)) {
		for j, v := range f.Position {
			for e := lower.Start[j]; e < lower.Start[j+1]; e++ {
				u := f.Position[lower.Index[e]]
				columnOf[e] = min(u, v)
				add(int(e), int(panelOf[min(u, v)]), max(u, v))
			}
		}
	})
	place := make([]int32, len(panelOf))
	for t := range f.panels {
		p := &f.panels[t]
		p.markPlaces(place)
		entries, rows := f.entries.Column(t)
		for k, e := range entries {
			rows[k] = (columnOf[e]-int32(p.First))*int32(len(p.Rows)) + place[rows[k]]
		}
	}
}

func (f *Factor) listUpdates(panelOf []int32) {
	f.updates = sparse.Collect(len(f.panels), len(f.panels), func(add func(source, target int, from int32)) {
		for s := range f.panels {
			last := int32(s)
			for from, row := range f.panels[s].Rows {
				if panelOf[row] != last {
					last = panelOf[row]
					add(s, int(last), int32(from))
				}
			}
		}
	})
}

// markPlaces records where in p each of its rows is.
func (p *panel) markPlaces(place []int32) {
	for i, row := range p.Rows {
		place[row] = int32(i)
	}
}
