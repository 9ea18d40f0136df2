package presolve

import "github.com/uso-exact/uso/internal/guide"

// Restore returns the guess for the primal that is complementary to one for
// d.Problem, which has the given multipliers. Its verdict is Infeasible if the
// dual is unbounded, and otherwise tells nothing.
func (d *Dual) Restore(g guide.Guess, multiplier []float64) guide.Guess {
	primal := guide.Guess{Basis: make(guide.Basis, len(d.primal.Cost)), Witness: none, Iterations: g.Iterations}
	for _, c := range d.chains {
		basic := d.restoreChain(c, g.Basis, multiplier, primal.Basis)
		if piece := g.Witness - int(c.column); piece >= 0 && piece <= c.last-c.first {
			primal.Witness = basic
		}
	}
	for r, j := range d.columns {
		row, excess := d.Problem.A.Columns()+r, int(d.excess[r])
		switch {
		case g.Basis[row] == guide.Basic:
			primal.Basis[j] = guide.AtLower // or wherever its bounds allow
		case excess != none && g.Basis[excess] == guide.Basic:
			primal.Basis[j] = guide.AtUpper
		case g.Witness == row || g.Witness == excess:
			primal.Witness = int(j)
		}
	}
	if g.Verdict == guide.Unbounded && primal.Witness != none {
		primal.Verdict = guide.Infeasible
	}
	return primal
}

// restoreChain sets the states of a row's own entries, and returns the one that is basic, or none.
func (d *Dual) restoreChain(c chain, basis guide.Basis, multiplier []float64, primal guide.Basis) int {
	passed, atKink := c.first, true
	for t := c.first; t <= c.last; t++ {
		k := int(c.column) + t - c.first
		state := basis[k]
		if state == guide.Basic {
			atKink = false
		} else if d.Problem.Lower[k] == d.Problem.Upper[k] {
			state = sideOf(multiplier[k])
		}
		if state == guide.AtUpper {
			passed++
		}
	}
	for t, k := range c.kinks {
		if primal[k.entry] = across(guide.AtLower, k.element); t < passed {
			primal[k.entry] = across(guide.AtUpper, k.element)
		}
	}
	if !atKink {
		return none
	}
	basic := c.kinks[min(max(passed, 1), len(c.kinks))-1].entry
	primal[basic] = guide.Basic
	return int(basic)
}
