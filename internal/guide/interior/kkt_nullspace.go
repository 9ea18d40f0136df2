package interior

import (
	"context"
	"math"

	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/ldl"
	"github.com/uso-exact/uso/internal/linalg/simd"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/machine"
)

const (
	// An equality that elimination shrinks to dependentRow times its largest entry depends on the others.
	dependentRow = 1e-11
	// Beyond nullSpaceColumns, dense storage costs more than any saving in work.
	nullSpaceColumns = 2000
)

// A nullSpace works on dense matrices. Each inequality is kept satisfied by its
// own slack, which adds its outer product to the Hessian H. Each independent
// equality is kept satisfied by one basic column, and the other, free, columns
// are the coordinates of the null space. With Z the basis of that space, a solve
// meets the equalities with the basic columns, moves by Zw where ZᵀHZw is what is left
// of Zᵀf, and reads the multipliers off the basic columns.
type nullSpace struct {
	*kktSystem
	n          int
	equalities []int
	weight     []float64 // by row: 1/D, or 0 in an equality

	hessian [][]float64
	// tableau is T·[E I] for the equalities E, with T such that row r has the
	// only entry, 1, of column basic[r]. In a dependent row, basic[r] is -1.
	tableau     [][]float64
	basic, free []int
	product     [][]float64 // row k is H times column k of Z

	lower            *sparse.Matrix[float64] // of ZᵀHZ
	ldl              *ldl.Factor
	x, reduced, load []float64
}

func planNullSpace(ctx context.Context, s *kktSystem) plan {
	n, e, products := float64(s.A.Columns()), 0.0, 0.0
	for i, equality := range s.isEquality {
		length := float64(s.byRow.Length(i))
		if equality {
			e++
		} else {
			products += length * length / 2
		}
	}
	k := max(n-e, 0)
	work := products + n*n + e*e*(n+e) + e*k*(n+k/2) + denseWork(k)
	// The Hessian, its product with Z, the matrix ZᵀHZ and its factor, and the tableau.
	if n > nullSpaceColumns || !machine.Fits(ctx, 8*(2*n*n+3*k*k+e*(n+e))) {
		return impossible
	}
	return plan{method: nullSpaceMethod, work: work, entries: n * n, build: func() factorizer { return newNullSpace(s) }}
}

func newNullSpace(s *kktSystem) *nullSpace {
	n := s.A.Columns()
	z := &nullSpace{kktSystem: s, n: n, weight: make([]float64, s.A.Rows)}
	z.equalities = sparse.Where(s.A.Rows, func(i int) bool { return s.isEquality[i] })
	e := len(z.equalities)
	z.hessian, z.product, z.tableau = denseMatrix(n, n), denseMatrix(n, n), denseMatrix(e, n+e)
	z.basic, z.x, z.reduced, z.load = make([]int, e), make([]float64, n), make([]float64, n), make([]float64, e)
	return z
}

func denseMatrix(rows, columns int) [][]float64 {
	matrix, values := make([][]float64, rows), make([]float64, rows*columns)
	for i := range matrix {
		matrix[i] = values[i*columns : (i+1)*columns]
	}
	return matrix
}

func (z *nullSpace) factor(ctx context.Context, diagonal, floor []float64) error {
	z.formHessian(diagonal, floor)
	z.chooseBasis()
	size := len(z.free)
	if z.lower == nil || z.lower.Rows != size {
		z.lower = sparse.New[float64](size, size, size*(size+1)/2)
		for j := range size {
			for i := j; i < size; i++ {
				z.lower.Add(i, 0)
			}
			z.lower.EndColumn()
		}
		z.ldl = ldl.Analyze(z.lower).NewFactor(size)
	}
	for k, j := range z.free {
		copy(z.product[k], z.hessian[j])
		for r, b := range z.basic {
			if b >= 0 {
				addScaled(z.product[k], z.hessian[b], -z.tableau[r][j])
			}
		}
		_, values := z.lower.Column(k)
		z.project(values, z.product[k], z.free[k:])
	}
	return z.ldl.Compute(ctx, z.lower.Value)
}

func (z *nullSpace) formHessian(diagonal, floor []float64) {
	for j, row := range z.hessian {
		clear(row)
		addColumn(row, z.Q, j, 1)
		row[j] = max(row[j]+diagonal[j], floor[j])
	}
	for i, equality := range z.isEquality {
		if equality {
			continue
		}
		z.weight[i] = 1 / max(diagonal[z.n+i], floor[z.n+i])
		columns, values := z.byRow.Column(i)
		for p, j := range columns {
			row, scale := z.hessian[j], z.weight[i]*values[p]
			for q, k := range columns[:p+1] {
				row[k] += scale * values[q]
			}
		}
	}
	for j, row := range z.hessian {
		for k, v := range row[:j] {
			z.hessian[k][j] = v
		}
	}
}

// chooseBasis runs Gauss-Jordan elimination on the equalities. It prefers
// columns of small curvature, since that of a basic column spreads over all of
// ZᵀHZ and would drown the rest.
func (z *nullSpace) chooseBasis() {
	for r, i := range z.equalities {
		clear(z.tableau[r])
		addColumn(z.tableau[r], z.byRow, i, 1)
		z.tableau[r][z.n+r] = 1
	}
	isBasic := make([]bool, z.n)
	for r, row := range z.tableau {
		z.basic[r] = z.pivotColumn(r)
		j := z.basic[r]
		if j >= 0 {
			isBasic[j] = true
			pivot := row[j]
			for k := range row {
				row[k] /= pivot
			}
			for other, target := range z.tableau {
				if other != r && target[j] != 0 {
					addScaled(target, row, -target[j])
				}
			}
		}
	}
	z.free = sparse.Where(z.n, func(j int) bool { return !isBasic[j] })
}

func (z *nullSpace) pivotColumn(r int) int {
	_, original := z.byRow.Column(z.equalities[r])
	noise, best, bestScore := dependentRow*largest(original), -1, 0.0
	for j, v := range z.tableau[r][:z.n] {
		score := v * v / z.hessian[j][j]
		if math.Abs(v) > noise && score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

// project sets out to the elements of Zᵀv that belong to the given free columns.
func (z *nullSpace) project(out, v []float64, columns []int) {
	for k, j := range columns {
		out[k] = v[j]
	}
	for r, b := range z.basic {
		if b >= 0 {
			row, scale := z.tableau[r], v[b]
			for k, j := range columns {
				out[k] -= scale * row[j]
			}
		}
	}
}

func (z *nullSpace) solve(b []float64) {
	f, g, x := b[:z.n], b[z.n:], z.x
	for i, w := range z.weight {
		addColumn(f, z.byRow, i, w*g[i])
	}
	// Meet the equalities with the basic columns alone. From here on, f is kept as f - Hx.
	for r, i := range z.equalities {
		z.load[r] = g[i]
	}
	clear(x)
	for r, j := range z.basic {
		if j >= 0 {
			x[j] = simd.Dot(z.tableau[r][z.n:], z.load)
			addScaled(f, z.hessian[j], -x[j])
		}
	}
	// Move within the null space to the minimum.
	step := z.reduced[:len(z.free)]
	z.project(step, f, z.free)
	z.ldl.Solve(step)
	for k, j := range z.free {
		x[j] = step[k]
		addScaled(f, z.product[k], -step[k])
	}
	// The basic columns follow, and what is left of f there gives the multipliers.
	clear(z.load)
	for r, j := range z.basic {
		if j >= 0 {
			for k, free := range z.free {
				x[j] -= z.tableau[r][free] * step[k]
			}
			addScaled(z.load, z.tableau[r][z.n:], f[j])
		}
	}
	for i, w := range z.weight {
		g[i] = w * (guide.ColumnDot(z.byRow, i, x) - g[i])
	}
	for r, i := range z.equalities {
		g[i] = z.load[r]
	}
	copy(f, x)
}
