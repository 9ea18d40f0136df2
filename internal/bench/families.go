package bench

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A generator builds a model from seeded random data.
type generator struct {
	*model.Model
	random *rand.PCG // used directly, as its stream is fixed for good
}

func newGenerator(name string, seed uint64) generator {
	return generator{&model.Model{Name: name, ObjectiveName: "cost"}, rand.NewPCG(seed, 0)}
}

// between draws an integer from low to high.
func (g generator) between(low, high int) int64 {
	return int64(low) + int64(g.random.Uint64()%uint64(high-low+1))
}

func (g generator) row(name string, b model.Bounds) {
	g.Rows = append(g.Rows, model.Row{Name: name, Bounds: b})
}

func (g generator) column(name string, cost rational.Number, entries ...model.Entry) {
	g.Columns = append(g.Columns, model.Column{Name: name, Cost: cost, Bounds: model.AtLeast(rational.Int(0)), Entries: entries})
}

// Transportation returns a balanced transportation problem with about the given
// number of columns: a route from each of √columns sources to each of as many
// sinks. Its vertices are integral, so its answer has few digits at any size.
func Transportation(columns int, seed uint64) *model.Model {
	g, side := newGenerator("transportation", seed), max(1, int(math.Round(math.Sqrt(float64(columns)))))
	amounts := make([]int64, 2*side) // the supplies, then the demands, of one random shipment
	for source := range side {
		for sink := range side {
			g.column(fmt.Sprintf("ship%d_%d", source, sink), rational.Int(g.between(1, 1000)),
				model.Entry{Row: source, Value: rational.Int(1)}, model.Entry{Row: side + sink, Value: rational.Int(1)})
		}
		for k := range 4 {
			amount, sink := g.between(1, 100), source
			if k > 0 {
				sink = int(g.between(0, side-1))
			}
			amounts[source] += amount
			amounts[side+sink] += amount
		}
	}
	for i, amount := range amounts {
		g.row(fmt.Sprintf("%s%d", [...]string{"supply", "demand"}[i/side], i%side), model.Exactly(rational.Int(amount)))
	}
	return g.Model
}

// A period of the staircase has a balance for each product and a capacity for each machine.
const products, machines = 10, 4

// Staircase returns a production plan with about the given number of columns.
// In each period products are made on shared machines or taken from a stock that
// spoils, which alone links the period to the one before.
func Staircase(columns int, seed uint64) *model.Model {
	g, periods := newGenerator("staircase", seed), max(1, (columns+products)/(2*products))
	for t := range periods {
		g.period(t, t == periods-1)
	}
	return g.Model
}

func (g generator) period(t int, last bool) {
	first := len(g.Rows)
	var load [machines]rational.Number // of making each demand just in time
	for p := range products {
		demand := rational.Int(g.between(10, 100))
		g.row(fmt.Sprintf("balance%d_%d", t, p), model.Exactly(demand))
		making := []model.Entry{{Row: first + p, Value: rational.Int(1)}}
		for _, machine := range [...]int{p % machines, (p + 1) % machines} {
			hours := rational.New(g.between(5, 30), 10)
			making = append(making, model.Entry{Row: first + products + machine, Value: hours})
			load[machine] = load[machine].Add(hours.Mul(demand))
		}
		g.column(fmt.Sprintf("make%d_%d", t, p), rational.New(g.between(100, 300), 10), making...)
		storing := []model.Entry{{Row: first + p, Value: rational.Int(-1)}}
		if !last {
			storing = append(storing, model.Entry{Row: first + products + machines + p, Value: rational.New(g.between(95, 99), 100)})
		}
		g.column(fmt.Sprintf("stock%d_%d", t, p), rational.New(g.between(1, 10), 10), storing...)
	}
	for machine, hours := range load {
		g.row(fmt.Sprintf("capacity%d_%d", t, machine), model.AtMost(hours.Mul(rational.New(g.between(100, 140), 100))))
	}
}
