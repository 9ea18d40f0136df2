// These are the random box QPs of section 8 of Pang and Han's paper,
// with every number rounded to six decimals.

package boxqp

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

const million = 1_000_000

// RandomBoxQP returns a model of Table 8.1, in which each pair of the n columns
// shares an entry of Q with the given probability.
func RandomBoxQP(n int, density float64, seed uint64) *model.Model {
	g := newBoxGenerator(n, seed)
	for i := range n {
		for j := range i {
			if g.Float64() < density {
				g.couple(i, j)
			}
		}
	}
	return g.finish()
}

// TridiagonalBoxQP returns such a model in which only neighbours share an entry.
func TridiagonalBoxQP(n int, seed uint64) *model.Model {
	g := newBoxGenerator(n, seed)
	for i := 1; i < n; i++ {
		g.couple(i, i-1)
	}
	return g.finish()
}

type boxGenerator struct {
	*rand.Rand
	model   *model.Model
	rowSums []int64
}

func newBoxGenerator(n int, seed uint64) *boxGenerator {
	return &boxGenerator{rand.New(rand.NewPCG(seed, uint64(n))), &model.Model{Name: "box"}, make([]int64, n)}
}

// uniform returns a number between -limit and limit.
func (g *boxGenerator) uniform(limit int64) int64 { return g.Int64N(2*limit+1) - limit }

func (g *boxGenerator) set(i, j int, value int64) {
	g.model.Quadratic = append(g.model.Quadratic, model.QuadraticEntry{I: i, J: j, Value: rational.New(value, million)})
}

func (g *boxGenerator) couple(i, j int) {
	value := g.uniform(million / 2)
	g.set(i, j, value)
	g.rowSums[i] += max(value, -value)
	g.rowSums[j] += max(value, -value)
}

// finish adds the columns and the diagonal. That is r + |r| above the rest of
// its row, for a uniform r, so half the rows are only weakly dominant.
func (g *boxGenerator) finish() *model.Model {
	for i, rowSum := range g.rowSums {
		g.set(i, i, rowSum+2*max(g.uniform(million/2), 0))
		upper := math.Round(100 * million / math.Sqrt(float64(len(g.rowSums))))
		g.model.Columns = append(g.model.Columns, model.Column{
			Name:   "x" + strconv.Itoa(i+1),
			Cost:   rational.New(g.uniform(500*million), million),
			Bounds: model.Between(rational.Number{}, rational.New(int64(upper), million)),
		})
	}
	return g.model
}
