package face

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// One sample is taken for so many nanoseconds of the double description, which is about what it
// costs, or for so many bytes, so that the memory follows the length of the list.
const (
	leastSampleTime, sampleTimePerEntry = 300_000, 3_000 // and per non-zero
	sampleBytes                         = 16 << 10

	freeTime, freeBytes = 20_000_000, 32 << 20 // before the first
)

func (l *lister) sampleTime() int {
	return leastSampleTime + sampleTimePerEntry*(len(l.p.bounds)+len(l.p.a.Index))
}

// pace takes the samples that are due, now that the double description has done more work and is to hold so many bytes.
func (l *lister) pace(ctx context.Context, work, bytes int) error {
	l.work += work
	cost := l.sampleTime()
	for due := max((l.work-freeTime)/cost, (bytes-freeBytes)/sampleBytes); l.samples < due; {
		if err := l.prepareRays(ctx); err != nil {
			return err
		}
		batch, failures := make([]*found, min(due-l.samples, batchSize)), make([]error, batchSize)
		machine.InParallel(len(batch), cost, func(from, to int) {
			for t := from; t < to; t++ {
				seed, kind := l.samples+t, Vertex
				if l.hasRays && seed%2 == 1 {
					kind = Ray
				}
				batch[t], failures[t] = l.sample(ctx, kind, seed)
			}
		})
		l.samples += len(batch)
		if err := errors.Join(failures...); err != nil {
			return err
		}
		if err := l.list(ctx, batch); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// prepareRays cuts the cone of rays off by one more row. Its other vertices than the origin are then the extreme rays.
func (l *lister) prepareRays(ctx context.Context) error {
	if l.rays != nil {
		return nil
	}
	n, bounds := l.p.a.Columns(), make([]model.Bounds, len(l.p.bounds))
	for k, b := range l.p.bounds {
		bounds[k] = modelmath.Homogeneous(b)
	}
	total := sparse.New[rational.Number](n, 1, n)
	for j := range n {
		slope := inward(bounds[j]).sign()
		rows, values := l.p.a.Column(j)
		for t, i := range rows {
			slope = slope.Add(values[t].Mul(inward(bounds[n+int(i)]).sign()))
		}
		if !slope.IsZero() {
			total.Add(j, slope)
		}
	}
	total.EndColumn()
	l.rays = newPolyhedron(l.p.a.Transpose().Beside(total).Transpose(), append(bounds, model.AtMost(rational.Int(1))))
	longest, err := l.rays.maximize(ctx, farthest(len(bounds), Up))
	l.hasRays = !longest.isStuck()
	return err
}

// sample returns the vertex at which a random sum of the slacks is least, or the ray
// along which it grows most. It returns nil in the rare case that the optimum is neither.
func (l *lister) sample(ctx context.Context, kind Kind, seed int) (*found, error) {
	const largestWeight = 1 << 20
	random, lp := rand.New(rand.NewPCG(uint64(seed), 0)), program{gains: map[int]int64{}}
	p, sense := l.p, int64(1)
	if kind == Ray {
		p, sense = l.rays, -1
	}
	for _, s := range l.sides {
		lp.gains[s.entry] += sense * int64(s.outward) * (1 + random.Int64N(largestWeight))
	}
	best, err := p.maximize(ctx, lp)
	if err != nil {
		return nil, err
	}
	f := &found{kind, best.point.dense(len(p.bounds))}
	at, n := &Face{cone: coneAt(f.move, p.bounds)}, p.a.Columns()
	loose, tight := sparse.Where(n, at.isLoose), sparse.Where(p.a.Rows, func(i int) bool { return !at.isLoose(n + i) })
	factors, err := padic.Factor(ctx, p.a.SelectRows(tight, loose))
	if err != nil || factors.Rank() < len(loose) {
		return nil, err
	}
	return f, nil
}
