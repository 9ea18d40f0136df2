package padic

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

// Factors are an LU factorisation, modulo a prime, of a largest non-singular
// part of a system. Its independent blocks are kept apart, because each has
// its own, smaller denominator.
type Factors struct {
	// Equations[t] and Unknowns[t] meet at pivot t. Their number is the rank.
	Equations, Unknowns []int

	// Forms are the equations, cleared of fractions.
	Forms *Forms

	*field
	position     []int32   // by unknown: its pivot, or a place after all pivots
	blockStarts  []int32   // the first pivot of each block, and last of all the rank
	lower, upper *residues // by pivot, over positions; unit diagonals left out
	inverses     []uint64

	signs []int8  // by equation, those that make the system symmetric; nil if none do
	cores []*core // by position
}

// Factor eliminates the system whose equations are the columns of a.
func Factor(ctx context.Context, a *Sparse) (*Factors, error) {
	const bytesPerLine, bytesPerEntry = 150, 80 // before any fill
	if err := machine.Reserve(ctx, float64(bytesPerLine*(a.Rows+a.Columns())+bytesPerEntry*len(a.Index))); err != nil {
		return nil, err
	}
	f := &Factors{field: fieldOf(ctx), Forms: NewForms(a)}
	e := newElimination(f.field, f.residues())
	f.signs = e.symmetrySigns(f.Forms.Scale)
	var err error
	if f.signs == nil || e.isComplete() {
		err = e.finish(ctx)
	} else {
		e, err = f.eliminateSymmetric(ctx, e)
	}
	if err != nil {
		return nil, err
	}
	f.store(e, f.orderByBlock(a, e.pivots))
	return f, nil
}

func (f *Factors) residues() *residues {
	integers := f.Forms.Integers
	a := sparse.New[uint64](integers.Rows, integers.Columns(), len(integers.Index))
	for i := range integers.Columns() {
		index, values := integers.Column(i)
		for k, j := range index {
			residue := f.entry(values[k])
			if residue != 0 {
				a.Add(int(j), residue)
			}
		}
		a.EndColumn()
	}
	return a
}

// Rank returns the number of pivots.
func (f *Factors) Rank() int { return len(f.Equations) }

// Determinant returns the prime, and the determinant modulo it of the square
// matrix [Forms.Integers].
func (f *Factors) Determinant() (residue, prime *big.Int) {
	prime = new(big.Int).SetUint64(f.P)
	if f.Rank() < len(f.position) {
		return new(big.Int), prime
	}
	reciprocal := f.one
	for _, inverse := range f.inverses {
		reciprocal = f.Mul(reciprocal, inverse)
	}
	for _, c := range f.cores {
		reciprocal = f.Mul(reciprocal, f.Inverse(c.determinant))
		for _, scale := range c.scales {
			reciprocal = f.Mul(reciprocal, scale)
		}
	}
	if sparse.IsOdd(f.Equations) != sparse.IsOdd(f.Unknowns) {
		reciprocal = f.Neg(reciprocal)
	}
	return new(big.Int).SetUint64(f.plain(f.Inverse(reciprocal))), prime
}

// orderByBlock groups the pivots by connected block, keeping their order within each.
func (f *Factors) orderByBlock(a *Sparse, pivots []pivot) []pivot {
	hasPivot := make([]bool, a.Rows)
	for _, p := range pivots {
		hasPivot[p.unknown] = true
	}
	blocks := sparse.NewPartition(a.Rows)
	for _, p := range pivots {
		index, _ := a.Column(int(p.equation))
		for _, j := range index {
			if hasPivot[j] {
				blocks.Join(int(p.unknown), int(j))
			}
		}
	}
	for _, c := range f.cores {
		for _, j := range c.unknowns {
			blocks.Join(c.unknowns[0], j)
		}
	}
	byRoot := sparse.Collect(1, a.Rows, func(add func(_, root int, p pivot)) {
		for _, p := range pivots {
			add(0, blocks.Find(int(p.unknown)), p)
		}
	})
	f.blockStarts = slices.Compact(byRoot.Start)
	return byRoot.Value
}

// store renumbers the factors by pivot and packs them.
func (f *Factors) store(e *elimination, pivots []pivot) {
	rank := len(pivots)
	f.Equations, f.Unknowns, f.inverses = make([]int, rank), make([]int, rank), make([]uint64, rank)
	f.position = slices.Repeat([]int32{-1}, f.Forms.Integers.Rows)
	equationPosition := make([]int32, len(e.upper))
	lowerSize, upperSize := 0, 0
	for t, p := range pivots {
		f.Equations[t], f.Unknowns[t], f.inverses[t] = int(p.equation), int(p.unknown), p.inverse
		f.position[p.unknown], equationPosition[p.equation] = int32(t), int32(t)
		lowerSize += len(e.lower[p.equation].index)
		upperSize += len(e.upper[p.equation].index)
	}
	spare := int32(rank)
	for j, t := range f.position {
		if t < 0 {
			f.position[j] = spare
			spare++
		}
	}
	f.lower, f.upper = sparse.New[uint64](rank, rank, lowerSize), sparse.New[uint64](len(f.position), rank, upperSize)
	for _, p := range pivots {
		lower, upper := e.lower[p.equation], e.upper[p.equation]
		for k, i := range lower.index {
			f.lower.Add(int(equationPosition[i]), lower.value[k])
		}
		for k, j := range upper.index {
			f.upper.Add(int(f.position[j]), f.Mul(upper.value[k], p.inverse))
		}
		f.lower.EndColumn()
		f.upper.EndColumn()
	}
	for _, c := range f.cores {
		c.first = int(f.position[c.unknowns[0]])
	}
	slices.SortFunc(f.cores, func(a, b *core) int { return cmp.Compare(a.first, b.first) })
}
