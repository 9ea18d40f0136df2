package interior

import (
	"math"
	"slices"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

const (
	epsilon = 0x1p-52 // of float64
	// A sum below roundoff times the size of its terms may well be zero.
	roundoff = 1e-14
)

// A form is a problem without its fixed columns and its free and empty rows,
// scaled. It has n columns and m rows, and like the problem n+m entries.
type form struct {
	kktSystem
	n, m               int
	cost, lower, upper []float64
	sides              []side // in the order of their entries
	parts              []part

	original  *guide.Problem
	source    []int     // the problem's entry for each of ours
	scale     []float64 // the problem's value is ours times scale
	costScale float64   // and its objective ours times costScale

	// contradictory says that the fixed columns alone break a row.
	contradictory bool

	// forCrossover says that an acceptable iterate will do, once nearly all sides are decided.
	forCrossover bool
}

// A side is a finite bound of an entry that is not fixed: sign·(value − bound) ≥ 0.
type side struct {
	entry int32
	sign  float32
	bound float64
}

func newForm(p *guide.Problem) *form {
	f := &form{original: p}
	f.reduce()
	f.rescale()
	f.byRow = f.A.Transpose()
	for j := range f.n {
		if rows, _ := f.A.Column(j); !slices.IsSorted(rows) {
			f.A = f.byRow.Transpose()
			break
		}
	}
	f.isEquality = make([]bool, f.m)
	f.sides = make([]side, 0, len(f.cost))
	for k := range f.cost {
		if k >= f.n && f.lower[k] == f.upper[k] {
			f.isEquality[k-f.n] = true
			continue
		}
		if !math.IsInf(f.lower[k], 0) {
			f.sides = append(f.sides, side{int32(k), 1, f.lower[k]})
		}
		if !math.IsInf(f.upper[k], 0) {
			f.sides = append(f.sides, side{int32(k), -1, f.upper[k]})
		}
	}
	f.divide()
	return f
}

// A part is a run of columns or of rows, with their sides. An iteration goes over
// the parts side by side, and does several things to each while it is in the cache.
type part struct{ from, to, firstSide, endSide int }

// divide cuts the entries into parts of about equal work. No part has both columns and rows.
func (f *form) divide() {
	const partWork, entryWork = 16_000, 8 // in non-zeros
	var p part
	for k, work := 0, 0; k < len(f.cost); k++ {
		for p.endSide < len(f.sides) && int(f.sides[p.endSide].entry) == k {
			p.endSide++
		}
		if k < f.n {
			work += entryWork + f.A.Length(k) + f.Q.Length(k)
		} else {
			work += entryWork + f.byRow.Length(k-f.n)
		}
		if p.to = k + 1; work > partWork || p.to == f.n || p.to == len(f.cost) {
			f.parts = append(f.parts, p)
			p.from, p.firstSide, work = p.to, p.endSide, 0
		}
	}
}

// inParts returns a result for each part. A small problem has only two parts, its
// columns and its rows, which are not worth sharing among processors.
func inParts[T any](f *form, do func(part) T) []T {
	results := make([]T, len(f.parts))
	if len(f.parts) > 2 {
		machine.Each(len(f.parts), func(k int) { results[k] = do(f.parts[k]) })
		return results
	}
	for k, p := range f.parts {
		results[k] = do(p)
	}
	return results
}

func (f *form) eachPart(do func(part)) {
	inParts(f, func(p part) (none struct{}) {
		do(p)
		return none
	})
}

// fixedPart returns the values of all entries with the fixed columns at their
// bounds and the others at 0, and the sizes of the terms in each row.
func fixedPart(p *guide.Problem) (value, size []float64) {
	n := p.A.Columns()
	value, size = make([]float64, len(p.Cost)), make([]float64, len(p.Cost))
	for j := range n {
		if p.Lower[j] == p.Upper[j] {
			value[j] = p.Lower[j]
			rows, entries := p.A.Column(j)
			for q, i := range rows {
				value[n+int(i)] += entries[q] * value[j]
				size[n+int(i)] += math.Abs(entries[q] * value[j])
			}
		}
	}
	return value, size
}

// keptEntries marks the columns that can move and the bounded rows that they touch.
func keptEntries(p *guide.Problem) []bool {
	n, kept := p.A.Columns(), make([]bool, len(p.Cost))
	for j := range n {
		if kept[j] = p.Lower[j] != p.Upper[j]; kept[j] {
			rows, _ := p.A.Column(j)
			for _, i := range rows {
				k := n + int(i)
				kept[k] = !math.IsInf(p.Lower[k], 0) || !math.IsInf(p.Upper[k], 0)
			}
		}
	}
	return kept
}

func (f *form) reduce() {
	p, n := f.original, f.original.A.Columns()
	fixed, size := fixedPart(p)
	number, droppedCost := slices.Repeat([]int{sparse.None}, len(p.Cost)), make([]float64, p.A.Rows)
	kept := keptEntries(p)
	// With the columns in the order of their lengths, the processor foresees where the loop over each ends.
	const longest = 32
	f.source = sparse.Collect(1, longest+2, func(add func(_, class, entry int)) {
		for k := range kept {
			if kept[k] && k < n {
				add(0, min(p.A.Length(k), longest), k)
			} else if kept[k] {
				add(0, longest+1, k)
			}
		}
	}).Value
	for _, k := range f.source {
		if k < n {
			number[k], f.n = f.n, f.n+1
		} else {
			number[k], f.m = f.m, f.m+1
		}
	}
	for k := n; k < len(kept); k++ {
		if !kept[k] {
			droppedCost[k-n] = p.Cost[k]
			excess := max(p.Lower[k]-fixed[k], fixed[k]-p.Upper[k])
			f.contradictory = f.contradictory || excess > roundoff*size[k]
		}
	}
	f.A, f.Q = submatrix(p.A, f.source[:f.n], number[n:], f.m), submatrix(p.Q, f.source[:f.n], number, f.n)
	f.cost, f.lower, f.upper = f.vector(), f.vector(), f.vector()
	for k, entry := range f.source {
		f.cost[k] = p.Cost[entry]
		f.lower[k] = difference(p.Lower[entry], fixed[entry], size[entry])
		f.upper[k] = difference(p.Upper[entry], fixed[entry], size[entry])
		if k < f.n {
			f.cost[k] += guide.ColumnDot(p.A, entry, droppedCost)
		}
		if k < f.n && p.Q != nil {
			f.cost[k] += guide.ColumnDot(p.Q, entry, fixed)
		}
	}
}

// difference returns a − b, or 0 if that is only the rounding error in terms of the given size.
func difference(a, b, size float64) float64 {
	if math.Abs(a-b) <= roundoff*size {
		return 0
	}
	return a - b
}

func (f *form) vector() []float64 { return make([]float64, f.n+f.m) }

// submatrix copies the given columns of a, which may be nil, with row i as row
// number[i], or left out if that is negative.
func submatrix(a *sparse.Matrix[float64], columns, number []int, rows int) *sparse.Matrix[float64] {
	if a == nil {
		return sparse.Zero[float64](rows, len(columns))
	}
	b := sparse.New[float64](rows, len(columns), len(a.Index))
	for _, j := range columns {
		index, values := a.Column(j)
		for p, i := range index {
			if number[i] >= 0 && values[p] != 0 {
				b.Add(number[i], values[p])
			}
		}
		b.EndColumn()
	}
	return b
}

// restore returns an iterate as a point of the original problem.
func (f *form) restore(v *variables) guide.Point {
	p, n := f.original, f.original.A.Columns()
	value, _ := fixedPart(p)
	multiplier := make([]float64, len(p.Cost))
	for k, entry := range f.source {
		value[entry] = min(max(value[entry]+v.x[k]*f.scale[k], p.Lower[entry]), p.Upper[entry])
	}
	// The sides give small multipliers to full precision, where the costs would cancel.
	for t, side := range f.sides {
		multiplier[f.source[side.entry]] += float64(side.sign) * v.z[t] * f.costScale / f.scale[side.entry]
	}
	for i, equality := range f.isEquality {
		if k := f.n + i; equality {
			multiplier[f.source[k]] = (f.cost[k] + v.y[i]) * f.costScale / f.scale[k]
		}
	}
	kept, price := keptEntries(p), make([]float64, p.A.Rows)
	for i := range price {
		price[i] = p.Cost[n+i] - multiplier[n+i]
	}
	for j := range n {
		if !kept[j] {
			multiplier[j] = p.Cost[j] + guide.ColumnDot(p.A, j, price)
			if p.Q != nil {
				multiplier[j] += guide.ColumnDot(p.Q, j, value)
			}
			continue
		}
		rows, entries := p.A.Column(j)
		for q, i := range rows {
			if k := n + int(i); !kept[k] {
				value[k] += entries[q] * value[j]
			}
		}
	}
	return guide.Point{Value: value, Multiplier: multiplier}
}
