package padic

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/rational"
)

// A plan says how a block's unknowns get from base p to binary. That
// conversion takes more than linear time, so only a few seeds go through it.
// Each of the others then follows, in linear time, from an equation in which
// it is the last one missing.
type plan struct {
	seeds []int
	steps []derivation
}

// A derivation finds one unknown. If it is paired, its equation also misses the
// unknown of the next derivation, whose equation serves to eliminate that.
type derivation struct {
	equation, unknown int
	isPaired          bool
}

// needPlan makes the block's plan, unless it has one.
func (b *block) needPlan(digits int) {
	if b.plan == nil {
		b.plan = b.makePlan(digits)
	}
}

// makePlan chooses for numerators of about the given length.
func (b *block) makePlan(digits int) *plan {
	const (
		termOverhead = 30 // nanoseconds, beyond one for each digit
		planningCost = 30 // nanoseconds for each term
		divisionCost = 4  // in terms: the product and the division that end a derivation
	)
	// Deriving an unknown from a longer equation would cost more than converting it.
	longestUseful := conversionCost(digits)/(termOverhead+digits) - divisionCost
	if longestUseful < 2 {
		return &plan{seeds: sparse.All(b.size)}
	}
	pattern := b.pattern(longestUseful)
	holders := pattern.Transpose()
	best := greedyPlan(pattern, holders, false)
	if len(best.seeds)*conversionCost(digits) > planningCost*len(pattern.Index) {
		local := greedyPlan(pattern, holders, true)
		if len(local.seeds) < len(best.seeds) {
			return local
		}
	}
	return best
}

// A planner follows which unknowns are known.
type planner struct {
	plan
	pattern, holders *Sparse // the terms by equation and by unknown
	known            []bool
	missing          []int   // by equation
	queue            buckets // the equations to choose from, by their missing unknowns
	fewest           int     // no bucket below this one has an equation
}

// greedyPlan takes each seed from an equation with the fewest unknowns missing.
// In a chain with a short equation at every link, that puts a seed in each. A
// local plan looks only next to what is known, and so follows the chain. It
// also pairs equations, as a chain that couples states and multipliers needs.
func greedyPlan(pattern, holders *Sparse, isLocal bool) *plan {
	n := pattern.Rows
	p := &planner{
		pattern: pattern, holders: holders,
		known: make([]bool, n), missing: make([]int, n), queue: newBuckets(n, n), fewest: 1,
	}
	for t := range p.missing {
		p.missing[t] = pattern.Length(t)
		if !isLocal || p.missing[t] == 1 {
			p.queue.set(int32(t), p.missing[t])
		}
	}
	for next := 0; next < n || p.queue.size > 0; {
		if p.queue.size > 0 {
			p.advance(isLocal)
		} else {
			p.queue.set(int32(next), p.missing[next])
			p.fewest, next = 1, next+1
		}
	}
	p.seeds = append(p.seeds, sparse.Where(n, func(t int) bool { return !p.known[t] })...)
	return &plan{p.seeds, p.steps}
}

// advance makes one more unknown known, or a pair.
func (p *planner) advance(mayPair bool) {
	for p.queue.First(p.fewest) < 0 {
		p.fewest++
	}
	if mayPair && p.fewest == 2 {
		if pair, ok := p.findPair(); ok {
			p.steps = append(p.steps, pair[:]...)
			p.learn(pair[0].unknown)
			p.learn(pair[1].unknown)
			return
		}
	}
	t := int(p.queue.First(p.fewest))
	unknown := mostHeld(p.pattern, p.holders, t, p.known)
	if p.fewest == 1 {
		p.steps = append(p.steps, derivation{equation: t, unknown: unknown})
	} else {
		p.seeds = append(p.seeds, unknown)
	}
	p.learn(unknown)
}

func (p *planner) learn(unknown int) {
	p.known[unknown] = true
	others, _ := p.holders.Column(unknown)
	for _, other := range others {
		p.missing[other]--
		p.queue.set(other, p.missing[other])
		p.fewest = min(p.fewest, max(p.missing[other], 1))
	}
}

// findPair looks, among the latest equations that miss two unknowns, for two
// that miss the same ones and determine them.
func (p *planner) findPair() ([2]derivation, bool) {
	const latest = 8 // partners come to miss two unknowns at about the same time
	var seen []twoTerms
	for t := p.queue.First(2); t >= 0 && len(seen) < latest; t = p.queue.Next(t) {
		a := p.missingTerms(int(t))
		for _, b := range seen {
			if a.unknowns == b.unknowns && !a.values[0].Mul(b.values[1]).Equal(a.values[1].Mul(b.values[0])) {
				return [2]derivation{{a.equation, a.unknowns[0], true}, {b.equation, a.unknowns[1], false}}, true
			}
		}
		seen = append(seen, a)
	}
	return [2]derivation{}, false
}

// twoTerms are what an equation still misses, in the order of the unknowns.
type twoTerms struct {
	equation int
	unknowns [2]int
	values   [2]rational.Number
}

func (p *planner) missingTerms(equation int) twoTerms {
	terms, count := twoTerms{equation: equation}, 0
	index, values := p.pattern.Column(equation)
	for k, j := range index {
		if !p.known[j] {
			terms.unknowns[count], terms.values[count] = int(j), values[k]
			count++
		}
	}
	if terms.unknowns[0] > terms.unknowns[1] {
		slices.Reverse(terms.unknowns[:])
		slices.Reverse(terms.values[:])
	}
	return terms
}

// pattern returns the terms of each equation, or none if it has too many.
func (b *block) pattern(longest int) *Sparse {
	pattern := sparse.New[rational.Number](b.size, b.size, len(b.narrow.Index)+b.wideTerms)
	for _, i := range b.Equations[b.first:b.end] {
		index, values := b.Forms.Integers.Column(i)
		for k := 0; len(index) <= longest && k < len(index); k++ {
			t, hasPivot := b.local(index[k])
			if hasPivot && !values[k].IsZero() {
				pattern.Add(t, values[k])
			}
		}
		pattern.EndColumn()
	}
	return pattern
}

// mostHeld returns the missing unknown of an equation that is in the most others.
func mostHeld(pattern, holders *Sparse, equation int, known []bool) int {
	best, most := -1, 0
	held, _ := pattern.Column(equation)
	for _, j := range held {
		if !known[j] && holders.Length(int(j)) > most {
			best, most = int(j), holders.Length(int(j))
		}
	}
	return best
}
