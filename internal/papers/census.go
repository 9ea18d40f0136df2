// Jaggi's census asks which USOs of the 3-cube come from LPs or LCPs. Each of
// those meets the Holt-Klee condition, but not every such USO has been seen.

package papers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/oracle"
)

// dimension is that of the census: the largest in which random problems can hope to meet every USO.
const dimension = 3

// A Family is a kind of random problem in three variables.
type Family string

// The families.
const (
	LPs           Family = "lp"
	SymmetricLCPs Family = "symmetric-lcp" // with a symmetric P-matrix
	LCPs          Family = "lcp"           // with any P-matrix
)

// CensusOptions describe the random problems. They have integer entries of magnitude
// up to Range, and an LP has Rows equations.
type CensusOptions struct {
	Family             Family
	Seed               uint64
	Count, Rows, Range int

	List bool // whether the text lists the USOs that no problem induced
}

// Validate returns an error that begins with the name of an option out of range.
func (o CensusOptions) Validate() error {
	const maxRows = 100       // more equations in three variables show nothing new
	maxRange := 1_000_000_000 // so that the number of choices fits in 32 bits
	if o.Family != LPs {
		maxRange = maxLCPRange
	}
	switch {
	case o.Count < 1:
		return errors.New("count must be at least 1")
	case o.Rows < 0 || o.Rows > maxRows:
		return fmt.Errorf("rows must be between 0 and %d", maxRows)
	case o.Range < 1 || o.Range > maxRange:
		return fmt.Errorf("range must be between 1 and %d", maxRange)
	}
	return nil
}

// draw returns the orientation of one random problem.
func (o CensusOptions) draw(ctx context.Context, random *rand.Rand) (outmaps, error) {
	if o.Family != LPs {
		p := drawLCP(random, int64(o.Range), o.Family == SymmetricLCPs)
		return p.orientation(), nil
	}
	lp, err := oracle.New(ctx, RandomStandardLP(random, o.Rows, dimension, o.Range))
	if err != nil {
		return outmaps{}, err
	}
	table, err := cube.Tabulate(ctx, lp)
	if err != nil {
		return outmaps{}, err
	}
	return outmaps(table.Outmaps()), nil
}

// A Census counts orientations of the 3-cube.
type Census struct {
	Family Family `json:"family"`
	LPs    int    `json:"lps,omitzero"`
	LCPs   int    `json:"lcps,omitzero"`

	USOs     int `json:"usos"`
	HoltKlee int `json:"holt_klee"`
	Cyclic   int `json:"cyclic"`

	// Induced counts the USOs of the random problems, with their variables in any order.
	Induced       int `json:"induced"`
	InducedCyclic int `json:"induced_cyclic"`

	// NotInduced lists the Holt-Klee USOs that no problem gave.
	NotInduced [][]int `json:"not_induced"`

	options CensusOptions
}

type outmaps [1 << dimension]int

// RunCensus repeats Jaggi's experiments with valid options. The result does not depend on the number of processors.
func RunCensus(ctx context.Context, opts CensusOptions) (*Census, error) {
	induced, err := sample(ctx, opts)
	if err != nil {
		return nil, err
	}
	r := &Census{Family: opts.Family, LCPs: opts.Count, Induced: len(induced), NotInduced: [][]int{}, options: opts}
	if opts.Family == LPs {
		r.LPs, r.LCPs = opts.Count, 0
	}
	for uso := range AllOrientations(dimension) {
		table := uso.Outmaps(dimension)
		o, err := cube.New(table)
		if err != nil {
			return nil, err
		}
		short, _, err := o.HoltKlee(ctx)
		if err != nil {
			return nil, err
		}
		r.add(table, short == nil, o.Cycle() != nil, induced[outmaps(table)])
	}
	if r.Induced+len(r.NotInduced) != r.HoltKlee {
		return nil, fmt.Errorf("a problem of seed %d induced an orientation that is not a Holt-Klee USO", opts.Seed)
	}
	slices.SortFunc(r.NotInduced, slices.Compare)
	return r, nil
}

func (r *Census) add(table []int, holtKlee, cyclic, induced bool) {
	r.USOs++
	if holtKlee {
		r.HoltKlee++
	}
	if cyclic {
		r.Cyclic++
	}
	if cyclic && induced {
		r.InducedCyclic++
	}
	if holtKlee && !induced {
		r.NotInduced = append(r.NotInduced, table)
	}
}

// sample returns the orientations of the random problems. Each batch has its own generator.
func sample(ctx context.Context, opts CensusOptions) (map[outmaps]bool, error) {
	const batchSize = 500
	induced := map[outmaps]bool{}
	drawBatch := func(ctx context.Context, from int, tables []outmaps) (err error) {
		random := rand.New(rand.NewPCG(opts.Seed, uint64(from/batchSize)))
		for i := 0; i < len(tables) && err == nil; i++ {
			tables[i], err = opts.draw(ctx, random)
		}
		return err
	}
	return induced, inBatches(ctx, opts.Count, batchSize, drawBatch, func(table outmaps) { addReorderings(induced, table) })
}

// addReorderings adds a problem's orientation, and those of the problems that
// have its variables in another order.
func addReorderings(induced map[outmaps]bool, table outmaps) {
	if induced[table] {
		return
	}
	induced[table] = true
	for d := range dimension - 1 {
		swap := func(v int) int {
			if v>>d&1 == v>>(d+1)&1 {
				return v
			}
			return v ^ 3<<d
		}
		var swapped outmaps
		for v, outmap := range table {
			swapped[swap(v)] = swap(outmap)
		}
		addReorderings(induced, swapped)
	}
}

// WriteText implements Report.
func (r *Census) WriteText(w io.Writer) {
	kinds := map[Family]string{LPs: "random LP", SymmetricLCPs: "random symmetric P-LCP", LCPs: "random P-LCP"}
	line(w, "USOs of the 3-cube", fmt.Sprintf("%d (%d cyclic)", r.USOs, r.Cyclic))
	line(w, "with the Holt-Klee condition", strconv.Itoa(r.HoltKlee))
	line(w, "induced by "+report.Counted(r.options.Count, kinds[r.Family]), fmt.Sprintf("%d (%d cyclic)", r.Induced, r.InducedCyclic))
	if r.options.List {
		line(w)
		line(w, "Holt-Klee, but not induced:")
		for _, outmaps := range r.NotInduced {
			line(w, fmt.Sprint(outmaps))
		}
	}
}

// inBatches has fill find count results on all processors, one batch of them at
// a time, and hands each to collect, whose calls do not overlap. It stops at a failure.
func inBatches[T any](
	ctx context.Context, count, size int, fill func(ctx context.Context, from int, batch []T) error, collect func(T),
) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var mutex sync.Mutex
	for from := 0; from < count && running.Err() == nil; from += size {
		group.Go(func() error {
			batch := make([]T, min(size, count-from))
			if err := fill(running, from, batch); err != nil {
				return err
			}
			mutex.Lock()
			defer mutex.Unlock()
			for _, result := range batch {
				collect(result)
			}
			return nil
		})
	}
	return cmp.Or(group.Wait(), context.Cause(ctx))
}
