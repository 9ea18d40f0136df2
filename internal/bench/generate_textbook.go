package bench

import (
	"fmt"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// features is the short side of a dense model: its nutrients, measurements or risk factors.
const features = 10

var (
	zero, one, minusOne = rational.Number{}, rational.Int(1), rational.Int(-1)
	free, nonNegative   = model.Bounds{}, model.AtLeast(zero)
)

// decimal draws a number of two decimal places from low to high.
func (g generator) decimal(low, high int) rational.Number {
	return rational.New(g.between(100*low, 100*high), 100)
}

// term adds a term to the last row.
func (g generator) term(coefficient rational.Number, column int) {
	c := &g.Columns[column]
	c.Entries = append(c.Entries, model.Entry{Row: len(g.Rows) - 1, Value: coefficient})
}

// square adds ½·weight·x² to the objective.
func (g generator) square(weight rational.Number, column int) {
	g.Quadratic = append(g.Quadratic, model.QuadraticEntry{I: column, J: column, Value: weight})
}

// sumOfFirst adds a row that sums the first columns.
func (g generator) sumOfFirst(columns int, name string, b model.Bounds) {
	g.row(name, b)
	for j := range columns {
		g.term(one, j)
	}
}

// blending is the cheapest mix of scarce ingredients with enough of each nutrient.
// It is infeasible if more is asked than any ingredient has, and unbounded if the
// cost is maximised and nothing limits the amounts.
func blending(g generator, columns int, status certify.Status) {
	ingredients := max(columns, 10*features)
	g.Maximize = status == certify.Unbounded
	for j := range ingredients {
		stock := model.Between(zero, g.decimal(1, 3))
		stock.Upper.Finite = status != certify.Unbounded
		g.variable(fmt.Sprint("use", j), g.decimal(1, 20), stock)
	}
	batch, content := int64(ingredients/2), int64(4)
	if status == certify.Infeasible {
		content = 11
	}
	if status != certify.Unbounded {
		g.sumOfFirst(ingredients, "batch", model.Exactly(rational.Int(batch)))
	}
	for k := range features {
		g.row(fmt.Sprint("nutrient", k), model.AtLeast(rational.Int(batch*(content+int64(k%2)))))
		for j := range ingredients {
			g.term(g.decimal(0, 10), j)
		}
	}
}

// lotSizing is the relaxation of making five products on one machine, with set-ups
// and stock. It is infeasible if the machine falls short of the demand, and unbounded
// if what is bought in can be sold at a profit.
func lotSizing(g generator, columns int, status certify.Status) {
	const items, largestLot = 5, 200
	periods := max(columns/(3*items), 2)
	capacity := rational.Int(50 * items)
	if status == certify.Infeasible {
		capacity = rational.Int(15 * items)
	}
	var made, stock [items]int
	for t := range periods {
		for p := range items {
			name := fmt.Sprintf("%d_%d", t, p)
			g.row("balance"+name, model.Exactly(rational.Int(g.between(16, 50))))
			if t > 0 {
				g.term(one, stock[p])
			}
			made[p], stock[p] = g.variable("make"+name, g.decimal(5, 10), nonNegative), g.variable("stock"+name, g.decimal(0, 1), nonNegative)
			g.term(one, made[p])
			g.term(minusOne, stock[p])
			if status == certify.Unbounded {
				g.term(one, g.variable("buy"+name, g.decimal(11, 12), nonNegative))
				g.term(minusOne, g.variable("sell"+name, g.decimal(-14, -13), nonNegative))
			}
			g.row("lot"+name, model.AtMost(zero))
			g.term(one, made[p])
			g.term(rational.Int(-largestLot), g.variable("setup"+name, g.decimal(50, 300), model.Between(zero, one)))
		}
		g.row(fmt.Sprint("capacity", t), model.AtMost(capacity))
		for _, column := range made {
			g.term(one, column)
		}
	}
}

// network is the cheapest flow on roads that join each town to some of the next
// thirty. It is infeasible if the supplies exceed the demands, and unbounded if
// some roads pay and none has a capacity.
func network(g generator, columns int, status certify.Status) {
	const roadsPerTown, reach = 4, 30
	towns := max(columns/roadsPerTown, 2*reach)
	supplies := make([]int64, towns) // of one random flow
	for from := range towns {
		for road := range roadsPerTown {
			to, flow := (from+1)%towns, g.between(0, 20)
			if road > 0 {
				to = (from + towns + int(g.between(2, reach))*(1-2*(road%2))) % towns
			}
			supplies[from], supplies[to] = supplies[from]+flow, supplies[to]-flow
			cost, capacity := g.between(1, 99), model.Between(zero, rational.Int(flow+g.between(0, 20)))
			if status == certify.Unbounded {
				capacity = nonNegative
				if road == 0 {
					cost = -cost
				}
			}
			g.variable(fmt.Sprintf("flow%d_%d", from, road), rational.Int(cost), capacity,
				model.Entry{Row: from, Value: one}, model.Entry{Row: to, Value: minusOne})
		}
	}
	if status == certify.Infeasible {
		supplies[0] += 10
	}
	for town, supply := range supplies {
		g.row(fmt.Sprint("town", town), model.Exactly(rational.Int(supply)))
	}
}

// observe adds a row's terms for random measurements of the first columns, and
// returns their sum with some noise.
func (g generator) observe() rational.Number {
	outcome := g.decimal(-1, 1)
	for k := range features {
		measurement := g.decimal(-2, 2)
		g.term(measurement, k)
		outcome = outcome.Add(measurement)
	}
	return outcome
}

// regression is the linear fit with the least sum of absolute errors. It is infeasible
// if no error may pass a half, and unbounded if the parts of an error may be negative.
func regression(g generator, columns int, status certify.Status) {
	for k := range features {
		g.variable(fmt.Sprint("weight", k), zero, free)
	}
	over, under := nonNegative, nonNegative
	if status == certify.Infeasible {
		over, under = model.Between(zero, rational.New(1, 2)), model.Between(zero, rational.New(1, 2))
	}
	if status == certify.Unbounded {
		over, under = free, free
	}
	for i := range max(columns/2, 10*features) {
		g.row(fmt.Sprint("point", i), free)
		g.Rows[i].Bounds = model.Exactly(g.observe())
		g.term(one, g.variable(fmt.Sprint("under", i), one, under))
		g.term(minusOne, g.variable(fmt.Sprint("over", i), one, over))
	}
}

// supportVectors is the soft-margin classifier of two overlapping classes. It is
// infeasible if the margin is hard, and unbounded if the slacks may be negative.
func supportVectors(g generator, columns int, status certify.Status) {
	for k := range features {
		g.square(one, g.variable(fmt.Sprint("weight", k), zero, free))
	}
	bias, slack := g.variable("bias", zero, free), nonNegative
	if status == certify.Infeasible {
		slack = model.Exactly(zero)
	}
	if status == certify.Unbounded {
		slack = free
	}
	// An odd count keeps the classes unequal, and a few wrong labels make them overlap.
	for i := range max(columns, 10*features) | 1 {
		g.row(fmt.Sprint("point", i), model.AtLeast(one))
		label := one
		if (g.observe().Sign() < 0) != (i%10 == 0) {
			g.Rows[i].Bounds, label = model.AtMost(minusOne), minusOne
		}
		g.term(one, bias)
		g.term(label, g.variable(fmt.Sprint("slack", i), one, slack))
	}
}

// portfolio trades return against the variance of a factor model. It is infeasible
// if the return must pass that of every asset, and unbounded if cash can be borrowed
// for less than a bond pays.
func portfolio(g generator, columns int, status certify.Status) {
	assets := max(columns-features, 2)
	for j := range assets {
		g.square(rational.Int(g.between(10, 50)), g.variable(fmt.Sprint("hold", j), g.decimal(-12, -2), nonNegative))
	}
	g.sumOfFirst(assets, "budget", model.Exactly(rational.Int(int64(assets/20+1))))
	if status == certify.Unbounded {
		g.term(one, g.variable("bond", rational.Int(-3), nonNegative))
		g.term(minusOne, g.variable("loan", rational.Int(2), nonNegative))
	}
	if status == certify.Infeasible {
		g.row("return", model.AtLeast(rational.Int(13*int64(assets/20+1))))
		for j := range assets {
			g.term(g.Columns[j].Cost.Neg(), j)
		}
	}
	for k := range features {
		exposure := g.variable(fmt.Sprint("exposure", k), zero, free)
		g.square(g.decimal(1, 5), exposure)
		g.row(fmt.Sprint("factor", k), model.Exactly(zero))
		g.term(minusOne, exposure)
		for j := range assets {
			g.term(g.decimal(-1, 1), j)
		}
	}
}

// game is the best mixed strategy of a player with many moves against one with
// thirty. It is infeasible if the value must pass every payoff, and unbounded if
// the probabilities need not sum to 1.
func game(g generator, columns int, status certify.Status) {
	const replies, highestPayoff = 3 * features, 9
	moves := max(columns-1, 1)
	g.Maximize = true
	for j := range moves {
		g.variable(fmt.Sprint("play", j), zero, nonNegative)
	}
	wanted := free
	if status == certify.Infeasible {
		wanted = model.AtLeast(rational.Int(highestPayoff + 1))
	}
	value := g.variable("value", one, wanted)
	if status != certify.Unbounded {
		g.sumOfFirst(moves, "total", model.Exactly(one))
	}
	for i := range replies {
		g.row(fmt.Sprint("reply", i), model.AtLeast(zero))
		g.term(minusOne, value)
		for j := range moves {
			g.term(rational.Int(g.between(1, highestPayoff)), j)
		}
	}
}
