package ldl

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/machine"
)

// From gatherWidth columns on, it pays to copy a panel's rows of the vector together.
const gatherWidth = 4

// Solve replaces b by the solution of LDLᵀx = b.
//
// The two halves of the branches go side by side. On the way up both change the
// rows of the trunk, so the second works on a vector of its own.
func (f *Factor) Solve(b []float64) {
	vectors, halves := [2][]float64{f.x, f.other}, 1
	if len(f.halves[1]) > 0 {
		halves = 2
	}
	f.load(f.x, b, f.trunk)
	machine.Each(halves, func(h int) {
		f.load(vectors[h], b, f.halves[h])
		f.forward(f.halves[h], vectors[h], f.gathered[h])
	})
	for _, r := range f.trunk {
		from, to := f.columns(r)
		simd.SubtractScaled(f.x[from:to], f.other[from:to], -1)
	}
	f.forward(f.trunk, f.x, f.gathered[0])
	f.backward(b, f.trunk, f.x, f.gathered[0])
	for _, r := range f.trunk {
		from, to := f.columns(r)
		copy(f.other[from:to], f.x[from:to])
	}
	machine.Each(halves, func(h int) { f.backward(b, f.halves[h], vectors[h], f.gathered[h]) })
	for _, r := range f.trunk {
		from, to := f.columns(r)
		clear(f.other[from:to])
	}
}

func (f *Factor) columns(r run) (from, to int) {
	return f.panels[r.from].First, f.panels[r.to-1].First + f.panels[r.to-1].Width
}

func (f *Factor) load(x, b []float64, runs []run) {
	for _, r := range runs {
		for k, to := f.columns(r); k < to; k++ {
			x[k] = b[f.Order[k]]
		}
	}
}

func (p *panel) gather(dense, x []float64) []float64 {
	dense = dense[:len(p.Rows)]
	for i, row := range p.Rows {
		dense[i] = x[row]
	}
	return dense
}

func (f *Factor) forward(runs []run, x, dense []float64) {
	for _, r := range runs {
		for s := r.from; s < r.to; s++ {
			f.panels[s].forward(x, dense)
		}
	}
}

// backward also divides by D, and puts the solution in b.
func (f *Factor) backward(b []float64, runs []run, x, dense []float64) {
	for _, r := range slices.Backward(runs) {
		from, to := f.columns(r)
		for k := from; k < to; k++ {
			x[k] /= f.pivots[k]
		}
		for s := r.to - 1; s >= r.from; s-- {
			f.panels[s].backward(x, dense)
		}
		for k := from; k < to; k++ {
			b[f.Order[k]] = x[k]
		}
	}
}

func (p *panel) forward(x, dense []float64) {
	if p.Width < gatherWidth {
		for j := range p.Width {
			subtractScattered(x, p.Rows[j+1:], p.column(j)[j+1:], x[p.First+j])
		}
		return
	}
	dense = p.gather(dense, x)
	for j := range p.Width {
		simd.SubtractScaled(dense[j+1:], p.column(j)[j+1:], dense[j])
	}
	for i, row := range p.Rows {
		x[row] = dense[i]
	}
}

func (p *panel) backward(x, dense []float64) {
	if p.Width < gatherWidth {
		for j := p.Width - 1; j >= 0; j-- {
			rows, sum := p.Rows[j+1:], 0.0
			for i, v := range p.column(j)[j+1:] {
				sum += v * x[rows[i]]
			}
			x[p.First+j] -= sum
		}
		return
	}
	dense = p.gather(dense, x)
	for j := p.Width - 1; j >= 0; j-- {
		dense[j] -= simd.Dot(dense[j+1:], p.column(j)[j+1:])
	}
	copy(x[p.First:], dense[:p.Width])
}
