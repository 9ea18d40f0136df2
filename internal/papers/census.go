// MERGED: Package census runs the experiments that range over all USOs of a small cube.

package papers

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/oracle"
)

const (
	dimension = 3
	batchSize = 500
)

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
}

// Validate returns an error that begins with the name of an option out of range.
func (o CensusOptions) Validate() error {
	const maxRows = 100
	maxRange := 1_000_000_000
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

// A CensusResult counts orientations of the 3-cube.
type CensusResult struct {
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
}

type outmaps [1 << dimension]int

// RunCensus repeats Jaggi's experiments with valid options. The result does not depend on the number of processors.
func RunCensus(ctx context.Context, opts CensusOptions) (*CensusResult, error) {
	induced, err := sample(ctx, opts)
	if err != nil {
		return nil, err
	}
	r := &CensusResult{Family: opts.Family, LCPs: opts.Count, Induced: len(induced), NotInduced: [][]int{}}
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

func (r *CensusResult) add(table []int, holtKlee, cyclic, induced bool) {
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
	var mutex sync.Mutex
	induced := map[outmaps]bool{}
	err := inParallel(ctx, (opts.Count-1)/batchSize+1, func(ctx context.Context, batch int) error {
		random := rand.New(rand.NewPCG(opts.Seed, uint64(batch)))
		tables := make([]outmaps, 0, batchSize)
		for range min(batchSize, opts.Count-batch*batchSize) {
			table, err := opts.draw(ctx, random)
			if err != nil {
				return err
			}
			tables = append(tables, table)
		}
		mutex.Lock()
		defer mutex.Unlock()
		for _, table := range tables {
			addReorderings(induced, table)
		}
		return context.Cause(ctx)
	})
	return induced, err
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

// inParallel calls do for each of the batches on all processors, until one fails.
func inParallel(ctx context.Context, batches int, do func(ctx context.Context, batch int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() (err error) {
			for err == nil {
				batch := int(next.Add(1) - 1)
				if batch >= batches {
					break
				}
				err = do(ctx, batch)
			}
			return err
		})
	}
	return group.Wait()
}
