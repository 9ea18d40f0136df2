package papers

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/seesaw"
)

// Costs say how a sink finder did on all USOs of one dimension.
type Costs struct {
	USOs  int `json:"usos"`
	Loops int `json:"loops"` // on which the rule looped, and least-index took over

	// Histogram[k] counts the USOs that took k evaluations. The last entry is not 0.
	Histogram []int `json:"histogram"`
}

func (c *Costs) count(evaluations, times int) {
	c.Histogram = append(c.Histogram, make([]int, max(evaluations+1-len(c.Histogram), 0))...)
	c.Histogram[evaluations] += times
}

// Exhaust runs the rule from vertex 0 on every USO of the given dimension, and
// checks each sink. By symmetry that covers every start.
func Exhaust(ctx context.Context, rule seesaw.Rule, dimension int, seed uint64) (*Costs, error) {
	if dimension < 0 || dimension > maxListed {
		return nil, fmt.Errorf("all USOs can be listed only in the dimensions 0 to %d", maxListed)
	}
	const batchSize = 1 << 14
	all := slices.Collect(AllOrientations(dimension))
	total := &Costs{USOs: len(all)}
	var mutex sync.Mutex
	err := inParallel(ctx, (len(all)-1)/batchSize+1, func(ctx context.Context, batch int) error {
		var part Costs
		for i := batch * batchSize; i < min((batch+1)*batchSize, len(all)); i++ {
			opts := seesaw.Options{Rule: rule, Seed: seed*uint64(len(all)) + uint64(i)}
			if err := part.run(ctx, packedOracle{all[i], dimension}, opts); err != nil {
				return err
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		total.Loops += part.Loops
		for evaluations, times := range part.Histogram {
			total.count(evaluations, times)
		}
		return nil
	})
	return total, err
}

func (c *Costs) run(ctx context.Context, o packedOracle, opts seesaw.Options) error {
	found, err := seesaw.Find(ctx, o, opts)
	if err != nil {
		return err
	}
	if o.uso.Outmap(int(found.Sink.Bits())) != 0 {
		return fmt.Errorf("the rule %s ends at %v, which is not the sink of %v",
			opts.Rule, found.Sink, o.uso.Outmaps(o.dimension))
	}
	if found.Looped {
		c.Loops++
	}
	c.count(found.Evaluations, 1)
	return nil
}

type packedOracle struct {
	uso       Packed
	dimension int
}

func (o packedOracle) Dimension() int { return o.dimension }

func (o packedOracle) Outmap(_ context.Context, vertex cube.Set) (cube.Set, error) {
	return cube.FromBits(uint64(o.uso.Outmap(int(vertex.Bits())))), nil
}
