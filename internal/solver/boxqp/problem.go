package boxqp

import (
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A problem is (2.1). Problems share their slices, so none is changed once in use.
type problem struct {
	m        *padic.Sparse // symmetric, with no stored zero
	diagonal []rational.Number
	q        []rational.Number
	upper    []model.Bound

	rounded *sparse.Matrix[float] // m, once floats has been called
}

func newProblem(m *padic.Sparse, q []rational.Number, upper []model.Bound) *problem {
	p := &problem{m: m, q: q, upper: upper, diagonal: make([]rational.Number, m.Rows)}
	for i := range p.diagonal {
		p.diagonal[i] = m.At(i, i)
	}
	return p
}

func (p *problem) size() int { return p.m.Rows }

// eachRow visits the rows of M, several at a time if that pays.
func (p *problem) eachRow(visit func(i int, index []int32, values []rational.Number)) {
	const entryCost = 8 // nanoseconds
	machine.InParallel(p.size(), entryCost*(1+len(p.m.Index)/max(p.size(), 1)), func(from, to int) {
		for i := from; i < to; i++ {
			index, values := p.m.Column(i)
			visit(i, index, values)
		}
	})
}

func (p *problem) floats() *sparse.Matrix[float] {
	if p.rounded == nil {
		p.rounded = sparse.WithValues(p.m, toFloats(p.m.Value))
	}
	return p.rounded
}

// withCosts returns p with q replaced.
func (p *problem) withCosts(q []rational.Number) *problem {
	changed := *p
	changed.q = q
	return &changed
}

// isTridiagonal reports whether M is so in the order given.
func (p *problem) isTridiagonal() bool {
	for i := range int32(p.size()) {
		index, _ := p.m.Column(int(i))
		if slices.ContainsFunc(index, func(j int32) bool { return j < i-1 || j > i+1 }) {
			return false
		}
	}
	return true
}

// gradientAndValue evaluates the objective at a point of short numbers.
func (p *problem) gradientAndValue(x []rational.Number) ([]rational.Number, rational.Number) {
	if !slices.ContainsFunc(x, func(v rational.Number) bool { return !v.IsZero() }) {
		return slices.Clone(p.q), rational.Number{}
	}
	gradient := make([]rational.Number, p.size())
	p.eachRow(func(i int, index []int32, values []rational.Number) {
		gradient[i] = p.q[i].Add(exactDot(index, values, x))
	})
	var twice sum
	for i := range gradient {
		twice.addProduct(gradient[i].Add(p.q[i]), x[i])
	}
	return gradient, twice.value().Mul(rational.New(1, 2))
}

// gradientSign returns the sign of (q + Mx)[i].
func (p *problem) gradientSign(i int, x rational.Vector) int {
	index, values := p.m.Column(i)
	row := rational.VectorOf(append(slices.Clone(values), p.q[i]))
	total, term := new(big.Int).Mul(&row.Num[len(index)], x.Den), new(big.Int)
	for k, j := range index {
		total.Add(total, term.Mul(&row.Num[k], &x.Num[j]))
	}
	return total.Sign()
}

// compare returns the sign of x[j] - bound.
func compare(x rational.Vector, j int, bound rational.Number) int {
	if x.Num[j].Sign() == 0 {
		return -bound.Sign()
	}
	var left, right big.Int
	return left.Mul(&x.Num[j], bound.Den(&left)).Cmp(right.Mul(x.Den, bound.Num(&right)))
}

// A part is an irreducible problem in some of another's variables.
type part struct {
	*problem
	columns []int
}

// allBut returns a choice of all n variables except the given ones.
func allBut(n int, except ...int) []bool {
	chosen := slices.Repeat([]bool{true}, n)
	for _, i := range except {
		chosen[i] = false
	}
	return chosen
}

// parts holds the variables that are not chosen at zero, and splits the rest
// into irreducible blocks. A block that some order makes tridiagonal gets that order.
func (p *problem) parts(chosen []bool) []part {
	var parts []part
	unseen, position := slices.Clone(chosen), make([]int, p.size())
	for first := range unseen {
		if !unseen[first] {
			continue
		}
		columns, entries := p.reach(first, chosen, unseen)
		if entries == 2*(len(columns)-1) {
			// A tree. If it is a path, the search ended at one of its ends.
			for _, j := range columns {
				unseen[j] = true
			}
			columns, _ = p.reach(columns[len(columns)-1], chosen, unseen)
			slices.Reverse(columns)
		} else {
			slices.Sort(columns)
		}
		parts = append(parts, part{p.restrict(columns, entries, chosen, position), columns})
	}
	return parts
}

// reach returns the variables connected to first, nearest first, and the number
// of entries between them that are off the diagonal.
func (p *problem) reach(first int, chosen, unseen []bool) (columns []int, entries int) {
	columns, unseen[first] = []int{first}, false
	for next := 0; next < len(columns); next++ {
		index, _ := p.m.Column(columns[next])
		for _, j := range index {
			if chosen[j] && int(j) != columns[next] {
				entries++
			}
			if unseen[j] {
				columns, unseen[j] = append(columns, int(j)), false
			}
		}
	}
	return columns, entries
}

// restrict returns the problem in one block. position is scratch space.
func (p *problem) restrict(columns []int, entries int, chosen []bool, position []int) *problem {
	n := len(columns)
	if n == p.size() && slices.IsSorted(columns) {
		return p
	}
	for t, j := range columns {
		position[j] = t
	}
	m := sparse.New[rational.Number](n, n, entries+n)
	for _, i := range columns {
		index, values := p.m.Column(i)
		for k, j := range index {
			if chosen[j] {
				m.Add(position[j], values[k])
			}
		}
		m.EndColumn()
	}
	return newProblem(m, sparse.Gather(p.q, columns), sparse.Gather(p.upper, columns))
}
