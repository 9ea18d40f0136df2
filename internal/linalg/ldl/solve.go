package ldl

import "github.com/uso-exact/uso/internal/linalg/simd"

// From gatherWidth columns on, it pays to copy a panel's rows of the vector together.
const gatherWidth = 4

// Solve replaces b by the solution of LDLᵀx = b.
func (f *Factor) Solve(b []float64) {
	x := f.work
	for k, v := range f.Order {
		x[k] = b[v]
	}
	for s := range f.panels {
		f.forward(&f.panels[s], x)
	}
	for k, pivot := range f.pivots {
		x[k] /= pivot
	}
	for s := len(f.panels) - 1; s >= 0; s-- {
		f.backward(&f.panels[s], x)
	}
	for k, v := range f.Order {
		b[v] = x[k]
	}
}

func (f *Factor) gather(p *panel, x []float64) []float64 {
	dense := f.gathered[:len(p.Rows)]
	for i, row := range p.Rows {
		dense[i] = x[row]
	}
	return dense
}

func (f *Factor) forward(p *panel, x []float64) {
	if p.Width < gatherWidth {
		for j := range p.Width {
			subtractScattered(x, p.Rows[j+1:], p.column(j)[j+1:], x[p.First+j])
		}
		return
	}
	dense := f.gather(p, x)
	for j := range p.Width {
		simd.SubtractScaled(dense[j+1:], p.column(j)[j+1:], dense[j])
	}
	for i, row := range p.Rows {
		x[row] = dense[i]
	}
}

func (f *Factor) backward(p *panel, x []float64) {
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
	dense := f.gather(p, x)
	for j := p.Width - 1; j >= 0; j-- {
		dense[j] -= simd.Dot(dense[j+1:], p.column(j)[j+1:])
	}
	copy(x[p.First:], dense[:p.Width])
}
