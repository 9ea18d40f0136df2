package series

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// maxFunctionUnknowns bounds the elimination over polynomials, whose time grows like |J|⁶.
const maxFunctionUnknowns = 64

// A Function is a rational function of ε in lowest terms. Num[k] and Den[k] are
// the integer coefficients of ε^k; Num is empty for the function 0.
type Function struct {
	Num, Den []rational.Number
}

// Functions are the solution at one vertex as rational functions of ε.
type Functions struct {
	X, Y []Function // for each column, and each row

	// Edges has, for each direction, the function that decides its [Edge].
	Edges []Function
}

// Functions solves the system at the vertex v by fraction-free elimination over
// polynomials in ε. It is much slower than [System.Expand], and takes at most
// 64 unknowns.
func (s *System) Functions(ctx context.Context, v certify.Vertex) (*Functions, error) {
	vs, err := s.at(v)
	if err != nil {
		return nil, err
	}
	if len(vs.unknowns) > maxFunctionUnknowns {
		return nil, fmt.Errorf("%w: the vertex has %d unknowns, and elimination over polynomials takes at most %d",
			ErrTooLarge, len(vs.unknowns), maxFunctionUnknowns)
	}
	z, determinant, err := solvePolynomials(ctx, vs.polynomialRows())
	if err != nil {
		return nil, err
	}
	den := determinant.times(newPolynomial(s.dataScale)).times(newPolynomial(s.matrixScale))
	nums := vs.numerators(z, determinant)
	all := make([]Function, len(nums))
	for k := range all {
		num, den, err := cancelCommonFactor(ctx, nums[k], den)
		if err != nil {
			return nil, err
		}
		all[k] = Function{numbers(num), numbers(den)}
	}
	n, size := s.columns, len(s.entries)
	return &Functions{X: all[:n:n], Y: all[n:size:size], Edges: all[size:]}, nil
}

// polynomialRows returns [matrixScale·(M_J + εI), rhs].
func (vs *vertexSystem) polynomialRows() [][]polynomial {
	n, block := len(vs.unknowns), vs.block(vs.unknowns, vs.unknowns)
	rows := make([][]polynomial, n)
	for i, k := range vs.unknowns {
		for j := range n {
			rows[i] = append(rows[i], newPolynomial(block.At(i, j)))
		}
		rows[i][i] = newPolynomial(block.At(i, i), vs.matrixScale)
		rows[i] = append(rows[i], newPolynomial(&vs.rhs[k]))
	}
	return rows
}

// numerators returns those of every entry and then every edge's function, over
// determinant·dataScale·matrixScale.
func (vs *vertexSystem) numerators(z []polynomial, determinant polynomial) []polynomial {
	nums, scale := make([]polynomial, len(vs.entries)), newPolynomial(vs.matrixScale)
	for k := range nums {
		if i := vs.position[k]; i >= 0 {
			nums[k] = z[i].times(scale)
		} else if vs.pins[k] != nil {
			nums[k] = determinant.times(newPolynomial(vs.pins[k])).times(scale)
		}
	}
	for _, f := range vs.edgeFunctions() {
		num := newPolynomial(f.constant, f.slope).times(determinant)
		for _, a := range f.form {
			if i := vs.position[a.index]; i >= 0 {
				num = num.addProduct(z[i], newPolynomial(a.value))
			}
		}
		nums = append(nums, num.times(constantPolynomial(int64(f.sign))))
	}
	return nums
}

func numbers(p polynomial) []rational.Number {
	list := make([]rational.Number, len(p))
	for k := range p {
		list[k] = rational.FromFraction(&p[k], big.NewInt(1))
	}
	return list
}

// String writes f with rising powers, as in (2 - ε)/(3ε + ε^3).
func (f Function) String() string {
	num, den := polynomialText(f.Num), polynomialText(f.Den)
	if den == "1" || num == "0" {
		return num
	}
	if strings.Contains(num, " ") {
		num = "(" + num + ")"
	}
	if len(f.Den) > 1 && den != "ε" {
		den = "(" + den + ")"
	}
	return num + "/" + den
}

func polynomialText(coefficients []rational.Number) string {
	var terms []string
	for power, c := range coefficients {
		if c.IsZero() {
			continue
		}
		text := c.String()
		if power > 0 {
			if c.Abs().Equal(rational.Int(1)) {
				text = strings.TrimSuffix(text, "1")
			}
			text += "ε"
		}
		if power > 1 {
			text += "^" + strconv.Itoa(power)
		}
		terms = append(terms, text)
	}
	if terms == nil {
		return "0"
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}
