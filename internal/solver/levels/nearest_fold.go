package levels

// Colour the variables and the forms so that those of one colour have the same
// data, and meet the same colours with the same coefficients. Averaging a point
// over each colour then keeps it in the polyhedron, and brings it no further
// from the origin. So the nearest point, being unique, is constant on each colour,
// and one variable and one form of each will do (Grohe, Kersting, Mladenov and
// Selman). The coarsest such colouring is found by refinement: each round, an
// entry's new colour is a hash of its old one and of its terms.

import (
	"math/big"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// mostColourRounds ends a refinement that creeps along a chain, where little is left in the end.
const mostColourRounds = 64

// fold returns the problem in one variable for each colour, or nil if that is hardly smaller.
func (p *problem) fold() *reduction {
	n := p.Forms.Rows
	colours, coefficients := p.firstColours(), make([]uint64, len(p.Forms.Value))
	for t, v := range p.Forms.Value {
		coefficients[t] = hashNumber(v)
	}
	terms, palette := make([]uint64, len(colours)), newPalette(len(colours))
	for round, before := 0, 0; round < mostColourRounds; round++ {
		clear(terms)
		for i := range p.Forms.Columns() {
			for t := p.Forms.Start[i]; t < p.Forms.Start[i+1]; t++ {
				j := p.Forms.Index[t]
				terms[n+i] += mix(colours[j], coefficients[t])
				terms[j] += mix(colours[n+i], coefficients[t])
			}
		}
		for k := range colours {
			colours[k] = mix(colours[k], terms[k])
		}
		class, firsts := palette.classes(colours)
		if !isWorthwhile(len(colours), len(firsts)) {
			return nil
		}
		if len(firsts) == before {
			return p.quotient(class[:n], firsts)
		}
		before = len(firsts)
	}
	return nil
}

func (p *problem) firstColours() []uint64 {
	n, colours := p.Forms.Rows, make([]uint64, len(p.Bounds))
	for k, b := range p.Bounds {
		colours[k] = mix(hashBound(b.Lower), hashBound(b.Upper))
		if k < n {
			colours[k] = mix(mix(colours[k], hashNumber(p.weight[k])), hashNumber(p.cost[k]))
		} else {
			colours[k] = mix(colours[k], hashInteger(&p.Shift.Num[k-n]))
		}
	}
	return colours
}

// quotient takes the class of each variable, and the first entry of each class.
func (p *problem) quotient(class, firsts []int) *reduction {
	n := len(class)
	var forms []int
	for _, k := range firsts {
		if k >= n {
			forms = append(forms, k-n)
		}
	}
	variables := len(firsts) - len(forms)
	q := &problem{weight: make([]rational.Number, variables), cost: make([]rational.Number, variables)}
	for j, c := range class {
		q.weight[c], q.cost[c] = q.weight[c].Add(p.weight[j]), q.cost[c].Add(p.cost[j])
	}
	q.Bounds, q.Shift = sparse.Gather(p.Bounds, firsts), vectors.Gather(p.Shift, forms)
	q.Forms = sparse.New[rational.Number](variables, len(forms), 0)
	form := sum{coefficient: make([]rational.Number, variables)}
	for _, i := range forms {
		index, values := p.Forms.Column(i)
		for t, j := range index {
			form.add(int32(class[j]), values[t])
		}
		form.moveTo(q.Forms)
		q.Forms.EndColumn()
	}
	return &reduction{q, func(x rational.Vector) rational.Vector { return vectors.Gather(x, class) }}
}

// A palette numbers colours. It is a hash table, since a map would take most of the time.
type palette struct {
	slots         []int32 // 1 + a class, or 0
	class, firsts []int
}

func newPalette(entries int) *palette {
	return &palette{slots: make([]int32, 2*entries+1), class: make([]int, entries)}
}

// classes numbers the colours in the order in which they appear. It returns the
// number of each entry, and the first entry of each number, until the next call.
func (p *palette) classes(colours []uint64) (class, firsts []int) {
	clear(p.slots)
	p.firsts = p.firsts[:0]
	for k, colour := range colours {
		at := int(colour >> 32 * uint64(len(p.slots)) >> 32)
		for p.slots[at] != 0 && colours[p.firsts[p.slots[at]-1]] != colour {
			at = (at + 1) % len(p.slots)
		}
		if p.slots[at] == 0 {
			p.firsts = append(p.firsts, k)
			p.slots[at] = int32(len(p.firsts))
		}
		p.class[k] = int(p.slots[at] - 1)
	}
	return p.class, p.firsts
}

// mix hashes two words with the constants of SplitMix64.
func mix(a, b uint64) uint64 {
	x := (a ^ a>>31 + b*0x9e3779b97f4a7c15 + 1) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>29) * 0x94d049bb133111eb
	return x ^ x>>32
}

func hashBound(b model.Bound) uint64 {
	if !b.Finite {
		return 0
	}
	return hashNumber(b.Value)
}

func hashNumber(x rational.Number) uint64 {
	num, den, isShort := x.Int64s()
	if isShort {
		return mix(mix(0, uint64(num)), uint64(den))
	}
	return mix(hashInteger(x.Num(new(big.Int))), hashInteger(x.Den(new(big.Int))))
}

func hashInteger(x *big.Int) uint64 {
	hash := mix(0, uint64(x.Sign()))
	for _, word := range x.Bits() {
		hash = mix(hash, uint64(word))
	}
	return hash
}
