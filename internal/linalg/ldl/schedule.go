package ldl

import "github.com/uso-exact/uso/internal/linalg/sparse"

const (
	// Below sharedWork products, a factorisation is not worth sharing among processors.
	// Likewise a solve, below sharedEntries.
	sharedWork, sharedEntries = 300_000, 20_000

	// A run holds at most one part in runShare of the work.
	runShare = 24

	// A column costs as much as columnOverhead more rows would.
	columnOverhead = 12
)

// A run is the panels from to to-1.
type run struct{ from, to int }

// A schedule splits the elimination tree into small subtrees, which depend on
// nothing, and the trunk above them. It depends on the pattern alone, and so no
// result depends on the number of processors.
type schedule struct {
	runs   []run // first the branches, each of whole subtrees; then the trunk, a panel at a time
	halves [2][]run
	trunk  []run
}

func (f *Factor) plan() {
	work, total := make([]float64, len(f.panels)), 0.0 // by subtree
	for s := range f.panels {
		height := float64(len(f.panels[s].Rows) + columnOverhead)
		own := float64(f.panels[s].Width) * height * height / 2
		if f.panels[s].Width >= tiledDepth {
			own = min(own, height*height/2+own/float64(simdSpeed))
		}
		work[s], total = work[s]+own, total+own
		if parent := f.panels[s].Parent; parent != sparse.None {
			work[parent] += work[s]
		}
	}
	most := total / runShare
	if total < sharedWork {
		most = total
	}
	from, gathered := 0, 0.0
	for s := range f.panels {
		parent := f.panels[s].Parent
		switch {
		case work[s] > most:
			f.trunk, from = append(f.trunk, run{s, s + 1}), s+1
		case parent == sparse.None || work[parent] > most: // it is the root of a small subtree
			last := len(f.runs) - 1
			if gathered += work[s]; last < 0 || f.runs[last].to != from || gathered > most {
				f.runs, gathered = append(f.runs, run{from: from}), work[s]
			}
			f.runs[len(f.runs)-1].to, from = s+1, s+1
		}
	}
	f.halve()
	f.runs = append(f.runs, f.trunk...)
}

// halve deals the branches into two halves with about as many entries.
func (f *Factor) halve() {
	var entries [2]int
	for _, r := range f.runs {
		half := 0
		if entries[1] < entries[0] && f.Entries >= sharedEntries {
			half = 1
		}
		f.halves[half] = append(f.halves[half], r)
		for _, p := range f.panels[r.from:r.to] {
			entries[half] += p.Width * (len(p.Rows) + columnOverhead)
		}
	}
}
