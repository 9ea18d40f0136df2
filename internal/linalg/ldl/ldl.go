package ldl

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	none = -1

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

// Analyze orders the symmetric matrix that has the given lower triangle. It
// reads only the pattern, which must not change afterwards.
func Analyze(lower *sparse.Matrix[float64]) *Analysis { return AnalyzeWithin(lower, nil) }

// AnalyzeWithin is [Analyze], but returns nil if the watch ends the ordering.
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

	panels  []panel
	panelOf []int32
	values  []float64 // of all panels
	slot    []int     // where in values each entry of the matrix goes
	pivots  []float64 // D

	// magnitude[k] sums the sizes of the terms of pivot k, and so bounds its rounding error.
	magnitude []float64

	// waiting[t] starts a list, linked by nextWaiting, of the finished panels
	// that have yet to update panel t; done counts the rows each has dealt with.
	waiting, nextWaiting, done []int32

	place, places  []int32
	packed         []float64
	work, gathered []float64
}

// NewFactor makes room for the factor of a matrix whose first positive rows
// form its positive definite block.
func (a *Analysis) NewFactor(positive int) *Factor {
	n := len(a.Order)
	f := &Factor{
		Analysis: a, positive: int32(positive), place: make([]int32, n),
		pivots: make([]float64, n), magnitude: make([]float64, n), work: make([]float64, n),
	}
	f.allocatePanels()
	f.findSlots()
	count := len(f.panels)
	f.waiting, f.nextWaiting, f.done = make([]int32, count), make([]int32, count), make([]int32, count)
	return f
}

func (f *Factor) allocatePanels() {
	nodes, nodeOf := f.Supernodes(maxWidth, zeroShare)
	total, tallest, widest := 0, 0, 0
	for _, node := range nodes {
		total += len(node.Rows) * node.Width
		tallest, widest = max(tallest, len(node.Rows)), max(widest, node.Width)
	}
	f.values = make([]float64, total+simd.TileRows)
	f.places, f.gathered = make([]int32, tallest), make([]float64, tallest)
	f.packed = make([]float64, widest*(widest+simd.TileColumns))
	f.panels, f.panelOf = make([]panel, len(nodes)), nodeOf
	values := f.values
	for s, node := range nodes {
		f.panels[s] = panel{node, values}
		values = values[len(node.Rows)*node.Width:]
	}
}

func (f *Factor) findSlots() {
	lower := f.lower
	f.slot = make([]int, len(lower.Index))
	for j, v := range f.Position {
		for e := lower.Start[j]; e < lower.Start[j+1]; e++ {
			u := f.Position[lower.Index[e]]
			row, column := max(u, v), int(min(u, v))
			p := &f.panels[f.panelOf[column]]
			place, _ := slices.BinarySearch(p.Rows, row)
			f.slot[e] = len(f.values) - len(p.values) + (column-p.First)*len(p.Rows) + place
		}
	}
}

// markPlaces records where in p each of its rows is.
func (f *Factor) markPlaces(p *panel) {
	for i, row := range p.Rows {
		f.place[row] = int32(i)
	}
}
