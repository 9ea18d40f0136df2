package solution

import (
	"math/big"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A matrix has so many rows, and lists its entries by calling add.
type matrix struct {
	rows    int
	entries func(add func(row, column int, value rational.Number))
}

// constraints returns A.
func constraints(m *model.Model) matrix {
	return matrix{len(m.Rows), func(add func(int, int, rational.Number)) {
		for j := range m.Columns {
			for _, e := range m.Columns[j].Entries {
				add(e.Row, j, e.Value)
			}
		}
	}}
}

// transposedConstraints returns Aᵀ.
func transposedConstraints(m *model.Model) matrix {
	return matrix{len(m.Columns), func(add func(int, int, rational.Number)) {
		constraints(m).entries(func(i, j int, value rational.Number) { add(j, i, value) })
	}}
}

// hessian returns Q.
func hessian(m *model.Model) matrix {
	return matrix{len(m.Columns), func(add func(int, int, rational.Number)) {
		for _, q := range m.Quadratic {
			add(q.I, q.J, q.Value)
			if q.I != q.J {
				add(q.J, q.I, q.Value)
			}
		}
	}}
}

// costs returns cᵀ, a matrix of one row.
func costs(m *model.Model) matrix {
	return matrix{1, func(add func(int, int, rational.Number)) {
		for j := range m.Columns {
			add(0, j, m.Columns[j].Cost)
		}
	}}
}

// An operand is a vector made ready for products. It is held over its common
// denominator, since exact solvers print long fractions and reducing each
// partial sum would take most of the time.
type operand struct {
	values      []Value
	numerators  []rational.Number
	denominator rational.Number
}

func newOperand(values []Value) operand {
	common, one := vectorOf(values), big.NewInt(1)
	numerators := make([]rational.Number, len(values))
	for k := range numerators {
		numerators[k] = rational.FromFraction(&common.Num[k], one)
	}
	return operand{values, numerators, rational.FromFraction(common.Den, one)}
}

// times returns av. The Rounding of each entry bounds what the rounding of v
// can have changed in it.
func (a matrix) times(v operand) []Value {
	product := make([]Value, a.rows)
	a.entries(func(i, j int, value rational.Number) {
		product[i].Number = product[i].Add(value.Mul(v.numerators[j]))
		product[i].Rounding = product[i].Rounding.Add(value.Abs().Mul(v.values[j].Rounding))
	})
	return sparse.Mapped(product, func(sum Value) Value { return Value{sum.Quo(v.denominator), sum.Rounding} })
}

// sizes returns |a||v|: for each entry of av, the size of its terms.
func (a matrix) sizes(v operand) []rational.Number {
	sizes := make([]rational.Number, a.rows)
	a.entries(func(i, j int, value rational.Number) { sizes[i] = sizes[i].Add(value.Mul(v.numerators[j]).Abs()) })
	return sparse.Mapped(sizes, func(sum rational.Number) rational.Number { return sum.Quo(v.denominator) })
}

// byRow returns the rows of a, each as a list of entries whose Row is a's column.
func (a matrix) byRow() [][]model.Entry {
	rows := make([][]model.Entry, a.rows)
	a.entries(func(i, j int, value rational.Number) { rows[i] = append(rows[i], model.Entry{Row: j, Value: value}) })
	return rows
}

func vectorOf(v []Value) rational.Vector {
	return rational.VectorOf(sparse.Mapped(v, func(x Value) rational.Number { return x.Number }))
}

// signed returns v times a sign, which is 1 or -1.
func signed(v []Value, sign rational.Number) []Value {
	return sparse.Mapped(v, func(x Value) Value { return Value{x.Mul(sign), x.Rounding} })
}

// clipped returns |v| with no entry above most.
func clipped(v []Value, most rational.Number) operand {
	return newOperand(sparse.Mapped(v, func(x Value) Value { return Value{Number: smaller(x.Abs(), most)} }))
}

// norm returns the largest absolute value of v.
func norm(v []Value) (most rational.Number) {
	for _, x := range v {
		most = larger(most, x.Abs())
	}
	return most
}

func smaller(a, b rational.Number) rational.Number {
	if b.Cmp(a) < 0 {
		return b
	}
	return a
}

func larger(a, b rational.Number) rational.Number {
	if b.Cmp(a) > 0 {
		return b
	}
	return a
}

func half(x rational.Number) rational.Number { return x.Mul(rational.New(1, 2)) }
