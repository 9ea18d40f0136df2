package bench

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Family is a kind of everyday model.
type Family struct {
	Name, Description string

	build         func(g generator, columns int, status certify.Status)
	alwaysOptimal bool
}

// Families lists what [Generate] can make.
var Families = []Family{
	{"transportation", "a route from each source to each sink", transportation, true},
	{"staircase", "a production plan in which stock links each period to the next", staircase, true},
	{"blending", "the cheapest mix with enough of each nutrient", blending, false},
	{"lot-sizing", "production with set-ups and stock, relaxed", lotSizing, false},
	{"network", "the cheapest flow on a road map", network, false},
	{"regression", "the linear fit with the least sum of absolute errors", regression, false},
	{"support-vectors", "a soft-margin classifier (a QP)", supportVectors, false},
	{"portfolio", "return against the variance of a factor model (a QP)", portfolio, false},
	{"game", "the best mixed strategy in a zero-sum game", game, false},
}

// Generate returns the function that builds a model of the named family, with
// about the given number of columns. A status other than optimal comes from a
// slip that people make, such as too little capacity or a forgotten bound.
func Generate(name string, columns int, status certify.Status, seed uint64) (func() *model.Model, error) {
	k := slices.IndexFunc(Families, func(f Family) bool { return f.Name == name })
	switch {
	case k < 0:
		return nil, fmt.Errorf("unknown family %.40q", name)
	case Families[k].alwaysOptimal && status != certify.Optimal:
		return nil, fmt.Errorf("the family %s has only models with an optimum", name)
	}
	return func() *model.Model {
		g := generator{&model.Model{Name: name, ObjectiveName: "cost"}, rand.NewPCG(seed, 0)}
		Families[k].build(g, columns, status)
		return g.Model
	}, nil
}

// A generator builds a model from seeded random data.
type generator struct {
	*model.Model
	random *rand.PCG // used directly, as its stream is fixed for good
}

// between draws an integer from low to high.
func (g generator) between(low, high int) int64 {
	return int64(low) + int64(g.random.Uint64()%uint64(high-low+1))
}

func (g generator) row(name string, b model.Bounds) {
	g.Rows = append(g.Rows, model.Row{Name: name, Bounds: b})
}

// variable adds a column, and returns its number.
func (g generator) variable(name string, cost rational.Number, b model.Bounds, entries ...model.Entry) int {
	g.Columns = append(g.Columns, model.Column{Name: name, Cost: cost, Bounds: b, Entries: entries})
	return len(g.Columns) - 1
}

// transportation is a balanced transportation problem with about the given
// number of columns: a route from each of √columns sources to each of as many
// sinks. Its vertices are integral, so its answer has few digits at any size.
func transportation(g generator, columns int, _ certify.Status) {
	side := max(1, int(math.Round(math.Sqrt(float64(columns)))))
	amounts := make([]int64, 2*side) // the supplies, then the demands, of one random shipment
	for source := range side {
		for sink := range side {
			g.variable(fmt.Sprintf("ship%d_%d", source, sink), rational.Int(g.between(1, 1000)), nonNegative,
				model.Entry{Row: source, Value: one}, model.Entry{Row: side + sink, Value: one})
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
}

// A period of the staircase has a balance for each product and a capacity for each machine.
const products, machines = 10, 4

// staircase is a production plan with about the given number of columns.
// In each period products are made on shared machines or taken from a stock that
// spoils, which alone links the period to the one before.
func staircase(g generator, columns int, _ certify.Status) {
	periods := max(1, (columns+products)/(2*products))
	for t := range periods {
		g.period(t, t == periods-1)
	}
}

func (g generator) period(t int, last bool) {
	first := len(g.Rows)
	var load [machines]rational.Number // of making each demand just in time
	for p := range products {
		demand := rational.Int(g.between(10, 100))
		g.row(fmt.Sprintf("balance%d_%d", t, p), model.Exactly(demand))
		making := []model.Entry{{Row: first + p, Value: one}}
		for _, machine := range [...]int{p % machines, (p + 1) % machines} {
			hours := rational.New(g.between(5, 30), 10)
			making = append(making, model.Entry{Row: first + products + machine, Value: hours})
			load[machine] = load[machine].Add(hours.Mul(demand))
		}
		g.variable(fmt.Sprintf("make%d_%d", t, p), rational.New(g.between(100, 300), 10), nonNegative, making...)
		storing := []model.Entry{{Row: first + p, Value: minusOne}}
		if !last {
			storing = append(storing, model.Entry{Row: first + products + machines + p, Value: rational.New(g.between(95, 99), 100)})
		}
		g.variable(fmt.Sprintf("stock%d_%d", t, p), rational.New(g.between(1, 10), 10), nonNegative, storing...)
	}
	for machine, hours := range load {
		g.row(fmt.Sprintf("capacity%d_%d", t, machine), model.AtMost(hours.Mul(rational.New(g.between(100, 140), 100))))
	}
}
