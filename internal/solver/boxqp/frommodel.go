package boxqp

import (
	"fmt"
	"math"
	"math/big"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func checkBox(m *model.Model) error {
	if len(m.Rows) > 0 {
		return fmt.Errorf("%w: it has the row %q, and only bounds are allowed", ErrOutsideClass, m.Rows[0].Name)
	}
	for j := range m.Columns {
		if !m.Columns[j].Lower.Finite {
			return fmt.Errorf("%w: the column %q has no lower bound", ErrOutsideClass, m.Columns[j].Name)
		}
	}
	return nil
}

// Promising reports, after one pass over Q, whether [Solve] is likely to accept
// the valid model m at depth 0 and to be quicker than a general method.
func Promising(m *model.Model) bool {
	const (
		// Pivots keep a dense factor. With more columns than this, sparse methods
		// win unless one entry of Q in sparsity is filled.
		fewColumns, sparsity = 1000, 100

		// A tridiagonal Q needs no such factor, but its time is still quadratic.
		longestChain = 10_000

		// On the edge of the class the curvature is zero, but for this much rounding for each column.
		rounding = 1e-9
	)
	if checkBox(m) != nil || m.IsLinear() {
		return false
	}
	n := len(m.Columns)
	scale, degree, largestDegree := make([]float64, n), make([]int, n), 0
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		if q.I == q.J && !q.Value.IsZero() {
			scale[q.I] = 1 / math.Sqrt(math.Abs(q.Value.Float64()))
		}
	}
	// The class needs vᵀM̄v ≥ 0 for the v that scales the diagonal to 1.
	curvature := float64(n)
	for k := range m.Quadratic {
		q := &m.Quadratic[k]
		if q.I != q.J && !q.Value.IsZero() {
			curvature -= 2 * math.Abs(q.Value.Float64()) * scale[q.I] * scale[q.J]
			degree[q.I]++
			degree[q.J]++
			largestDegree = max(largestDegree, degree[q.I], degree[q.J])
		}
	}
	isQuick := n <= fewColumns || 2*sparsity*len(m.Quadratic) >= n*n || largestDegree <= 2 && n <= longestChain
	return isQuick && curvature > -rounding*float64(n)
}

// A shifted model is a minimisation in the distances from the lower bounds.
type shifted struct {
	*problem
	model   *model.Model
	lower   []rational.Number
	atLower rational.Number // the objective there, without the constant
}

func shift(m *model.Model) *shifted {
	n := len(m.Columns)
	s := &shifted{model: m, lower: make([]rational.Number, n)}
	costs, upper := make([]rational.Number, n), make([]model.Bound, n)
	for j := range m.Columns {
		column := &m.Columns[j]
		s.lower[j], costs[j] = column.Lower.Value, modelmath.Signed(m, column.Cost)
		upper[j] = modelmath.Plus(column.Upper, s.lower[j].Neg())
	}
	s.problem = newProblem(optimum.Hessian(m), costs, upper)
	s.q, s.atLower = s.gradientAndValue(s.lower)
	return s
}

// movable says which columns are not fixed.
func (s *shifted) movable() []bool {
	movable := make([]bool, s.size())
	for j, u := range s.upper {
		movable[j] = !u.Finite || !u.Value.IsZero()
	}
	return movable
}

// certificate states an outcome in the model's own terms.
func (s *shifted) certificate(result outcome) *certify.Certificate {
	c := &certify.Certificate{Status: certify.Unbounded, Proves: certify.Answer}
	ray, x := result.Vector, rational.VectorOf(s.lower)
	if !result.isRay {
		c.Status, c.Objective = certify.Optimal, s.objective(result.Vector)
		ray, x = rational.NewVector(s.size()), vectors.Sum(result.Vector, x)
	}
	c.Terms = []certify.Term{{X: ray, Y: rational.NewVector(0)}, {X: x, Y: rational.NewVector(0)}}
	return c
}

// objective returns the model's value at the shifted optimum x, without a
// product of two long numbers. Let b be x with its free entries set to zero.
// The gradient vanishes in those entries, so f(x) = f(b) + ½∇f(b)ᵀ(x - b).
func (s *shifted) objective(x rational.Vector) rational.Number {
	corner := make([]rational.Number, s.size())
	for j, u := range s.upper {
		if u.Finite && compare(x, j, u.Value) == 0 {
			corner[j] = u.Value
		}
	}
	gradient, value := s.gradientAndValue(corner)
	for j := range corner {
		if x.Num[j].Sign() == 0 || !corner[j].IsZero() {
			gradient[j] = rational.Number{}
		}
	}
	num, den := vectors.Dot(rational.VectorOf(gradient), x)
	rest := value.Add(s.atLower)
	if s.model.Maximize {
		rest = rest.Neg()
		num.Neg(num)
	}
	// Adding before reducing spends one long gcd instead of two.
	rest, den = rest.Add(s.model.Constant), den.Lsh(den, 1)
	var part big.Int
	num.Mul(num, rest.Den(&part))
	num.Add(num, part.Mul(rest.Num(&part), den))
	return rational.FromFraction(num, den.Mul(den, rest.Den(&part)))
}
