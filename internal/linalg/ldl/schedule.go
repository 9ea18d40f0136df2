package ldl

import "github.com/uso-exact/uso/internal/linalg/sparse"

const (
	// Below sharedWork products, a factorisation is not worth sharing among processors.
	// Likewise a solve, below sharedEntries.
	sharedWork, sharedEntries = 300_000, 20_000

	// A branch holds at most one part in runShare of the work. Small panels of the trunk
	// go together up to trunkRunWork, which is worth a hand-over.
	runShare, trunkRunWork = 24, 50_000

	// A column costs as much as columnOverhead more rows would.
	columnOverhead = 12
)

// A run is the panels from to to-1.
type run struct{ from, to int }

// A schedule splits the elimination tree into small subtrees, which depend on
// nothing, and the trunk above them. It depends on the pattern alone, and so no
// result depends on the number of processors.
type schedule struct {
	runs   []run    // first the branches, each of whole subtrees; then the trunk
	halves [2][]run // the branches again, for the two sides of a solve
	trunk  []run
}

// plan makes the schedule. The panels are in postorder, so a subtree is a run that ends with its root.
func (f *Factor) plan() {
	own, work, total := make([]float64, len(f.panels)), make([]float64, len(f.panels)), 0.0 // work is by subtree
	for s := range f.panels {
		height := float64(len(f.panels[s].Rows) + columnOverhead)
		own[s] = float64(f.panels[s].Width) * height * height / 2
		if f.panels[s].Width >= tiledDepth {
			own[s] = height*height/2 + own[s]/simdSpeed
		}
		work[s], total = work[s]+own[s], total+own[s]
		if parent := f.panels[s].Parent; parent != sparse.None {
			work[parent] += work[s]
		}
	}
	most := total / runShare
	if total < sharedWork {
		most = total
	}
	var branches, trunk gatherer
	for s, from := 0, 0; s < len(f.panels); s++ {
		switch parent := f.panels[s].Parent; {
		case work[s] > most:
			trunk.add(run{s, s + 1}, own[s], trunkRunWork)
		case parent == sparse.None || work[parent] > most: // it is the root of a small subtree
			branches.add(run{from, s + 1}, work[s], most)
		default:
			continue
		}
		from = s + 1
	}
	f.runs, f.trunk = branches.runs, trunk.runs
	f.halve()
	f.runs = append(f.runs, f.trunk...)
}

// A gatherer joins neighbouring runs while their work stays within a limit.
type gatherer struct {
	runs []run
	work float64 // of the last
}

func (g *gatherer) add(r run, work, limit float64) {
	if last := len(g.runs) - 1; last >= 0 && g.runs[last].to == r.from && g.work+work <= limit {
		g.runs[last].to, g.work = r.to, g.work+work
	} else {
		g.runs, g.work = append(g.runs, r), work
	}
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
