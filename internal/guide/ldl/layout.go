package ldl

import "slices"

const (
	// maxWidth keeps the operands of a panel's products in the cache.
	maxWidth = 96
	// A panel may store one zero in zeroShare entries for the sake of being wider.
	zeroShare = 8
)

// A panel is a run of columns of L, stored densely, column after column.
type panel struct {
	first, width int
	rows         []int32   // increasing, and so beginning with the panel's own columns
	values       []float64 // with room behind it for a tile to read past the end
}

func (p *panel) column(j int) []float64 { return p.values[j*len(p.rows) : (j+1)*len(p.rows)] }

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
	n := len(a.order)
	f := &Factor{
		Analysis: a, positive: int32(positive),
		panelOf: make([]int32, n), place: make([]int32, n),
		pivots: make([]float64, n), magnitude: make([]float64, n), work: make([]float64, n),
	}
	f.cutPanels()
	f.layOut()
	count := len(f.panels)
	f.waiting, f.nextWaiting, f.done = make([]int32, count), make([]int32, count), make([]int32, count)
	return f
}

// cutPanels groups the columns and allocates their storage.
func (f *Factor) cutPanels() {
	var ends []int
	totalRows, totalValues, tallest, widest := 0, 0, 0, 0
	for first := 0; first < len(f.order); {
		end := f.panelEnd(first)
		height := f.height(first, end)
		totalRows, totalValues = totalRows+height, totalValues+height*(end-first)
		tallest, widest = max(tallest, height), max(widest, end-first)
		ends, first = append(ends, end), end
	}
	f.values = make([]float64, totalValues+tileRows)
	f.places, f.gathered = make([]int32, tallest), make([]float64, tallest)
	f.packed = make([]float64, widest*(widest+tileColumns))
	f.panels = make([]panel, len(ends))
	rows, values, first := make([]int32, totalRows), f.values, 0
	for s, end := range ends {
		height := f.height(first, end)
		f.panels[s] = panel{first: first, width: end - first, rows: rows[:0:height], values: values}
		for j := first; j < end; j++ {
			f.panelOf[j] = int32(s)
		}
		rows, values, first = rows[height:], values[height*(end-first):], end
	}
}

func (f *Factor) height(first, end int) int { return end - first - 1 + int(f.count[end-1]) }

func (f *Factor) panelEnd(first int) int {
	end, entries := first+1, int(f.count[first])
	for ; end-first < maxWidth && int(f.parent[end-1]) == end; end++ {
		entries += int(f.count[end])
		width := end + 1 - first
		stored := width*f.height(first, end+1) - width*(width-1)/2
		if (stored-entries)*zeroShare > stored {
			break
		}
	}
	return end
}

// A placedEntry is an entry of the matrix, in the lower triangle of the new order.
type placedEntry struct{ row, column, source int32 }

// entriesByPanel returns the entries of panel s as entries[start[s]:start[s+1]].
func (f *Factor) entriesByPanel() (start []int32, entries []placedEntry) {
	lower := f.lower
	start = make([]int32, len(f.panels)+2)
	for j, v := range f.position {
		for _, i := range lower.Index[lower.Start[j]:lower.Start[j+1]] {
			start[f.panelOf[min(v, f.position[i])]+2]++
		}
	}
	for s := 2; s < len(start); s++ {
		start[s] += start[s-1]
	}
	entries = make([]placedEntry, len(lower.Index))
	for j, v := range f.position {
		for p := lower.Start[j]; p < lower.Start[j+1]; p++ {
			u := f.position[lower.Index[p]]
			next := &start[f.panelOf[min(u, v)]+1]
			entries[*next] = placedEntry{row: max(u, v), column: min(u, v), source: p}
			*next++
		}
	}
	return start, entries
}

// layOut finds each panel's rows, which are those of its own entries and of its
// children, and the slot of each entry.
func (f *Factor) layOut() {
	start, entries := f.entriesByPanel()
	f.slot = make([]int, len(entries))
	child, sibling, seen := emptyLinks(len(f.panels)), emptyLinks(len(f.panels)), emptyLinks(len(f.order))
	for s := range int32(len(f.panels)) {
		p, own := &f.panels[s], entries[start[s]:start[s+1]]
		add := func(row int32) {
			if seen[row] != s {
				seen[row], p.rows = s, append(p.rows, row)
			}
		}
		for j := range p.width {
			add(int32(p.first + j))
		}
		for c := child[s]; c != none; c = sibling[c] {
			for _, row := range f.panels[c].rows[f.panels[c].width:] {
				add(row)
			}
		}
		for _, e := range own {
			add(e.row)
		}
		slices.Sort(p.rows[p.width:])
		f.markPlaces(p)
		offset := len(f.values) - len(p.values)
		for _, e := range own {
			f.slot[e.source] = offset + (int(e.column)-p.first)*len(p.rows) + int(f.place[e.row])
		}
		if len(p.rows) > p.width {
			parent := f.panelOf[p.rows[p.width]]
			sibling[s], child[parent] = child[parent], s
		}
	}
}

// markPlaces records where in p each of its rows is.
func (f *Factor) markPlaces(p *panel) {
	for i, row := range p.rows {
		f.place[row] = int32(i)
	}
}
