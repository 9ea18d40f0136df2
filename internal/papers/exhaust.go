package papers

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/seesaw"
)

// An Exhaustion says how a sink finder did on all USOs of one dimension.
type Exhaustion struct {
	Rule      seesaw.Rule `json:"rule"`
	Dimension int         `json:"dimension"`
	USOs      int         `json:"usos"`
	Loops     int         `json:"loops"` // on which the rule looped, and least-index took over

	// Histogram[k] counts the USOs that took k evaluations. The last entry is not 0.
	Histogram []int `json:"histogram"`
}

// Exhaust runs the rule from vertex 0 on every USO of the given dimension, and
// checks each sink. By symmetry that covers every start.
func Exhaust(ctx context.Context, rule seesaw.Rule, dimension int, seed uint64) (*Exhaustion, error) {
	if dimension < 0 || dimension > maxListed {
		return nil, fmt.Errorf("all USOs can be listed only in the dimensions 0 to %d", maxListed)
	}
	const batchSize = 1 << 10 // a millisecond of work, whose results stay in the cache
	all := slices.Collect(AllOrientations(dimension))
	search := func(ctx context.Context, from int, found []seesaw.Result) (err error) {
		for i, uso := range all[from:][:len(found)] {
			opts := seesaw.Options{Rule: rule, Seed: seed*uint64(len(all)) + uint64(from+i)}
			if found[i], err = seesaw.Find(ctx, packedOracle{uso, dimension}, opts); err != nil {
				return err
			}
			if sink := found[i].Sink; uso.Outmap(int(sink.Bits())) != 0 {
				return fmt.Errorf("the rule %s ends at %v, which is not the sink of %v", rule, sink, uso.Outmaps(dimension))
			}
		}
		return nil
	}
	e := &Exhaustion{Rule: rule, Dimension: dimension, USOs: len(all)}
	return e, inBatches(ctx, len(all), batchSize, search, e.count)
}

func (e *Exhaustion) count(found seesaw.Result) {
	for len(e.Histogram) <= found.Evaluations {
		e.Histogram = append(e.Histogram, 0)
	}
	e.Histogram[found.Evaluations]++
	if found.Looped {
		e.Loops++
	}
}

// WriteText implements Report.
func (e *Exhaustion) WriteText(w io.Writer) {
	total := 0
	line(w, "evaluations", "USOs")
	for evaluations, usos := range e.Histogram {
		total += evaluations * usos
		if usos > 0 {
			line(w, strconv.Itoa(evaluations), strconv.Itoa(usos))
		}
	}
	line(w)
	average := float64(total) / float64(e.USOs)
	fmt.Fprintf(w, "%s: at most %s, and %.2f on average, on the %s of the %d-cube\n",
		e.Rule, report.Counted(len(e.Histogram)-1, "evaluation"), average, report.Counted(e.USOs, "USO"), e.Dimension)
	if e.Loops > 0 {
		fmt.Fprintf(w, "on %d of them it looped, and least-index took over\n", e.Loops)
	}
}

type packedOracle struct {
	uso       Packed
	dimension int
}

func (o packedOracle) Dimension() int { return o.dimension }

func (o packedOracle) Outmap(_ context.Context, vertex cube.Set) (cube.Set, error) {
	return cube.FromBits(uint64(o.uso.Outmap(int(vertex.Bits())))), nil
}
