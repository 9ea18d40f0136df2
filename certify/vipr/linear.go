package vipr

// Arithmetic. Vectors are integers over one denominator, which saves a gcd for each operation.

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

var one = big.NewInt(1)

// A sense is the sign that the left-hand side less the right one may have.
type sense int

const atMost, equal, atLeast sense = -1, 0, 1

func (s sense) String() string { return [...]string{"<=", "=", ">="}[s+1] }

// of returns a sign, as seen in the direction of s.
func (s sense) of(sign int) int { return int(s) * sign }

// A linear is the two sides of a constraint, an objective, or a point.
type linear struct {
	variables []int32   // ascending
	left      []big.Int // none is zero
	rhs       big.Int
	den       *big.Int // positive
}

func (l *linear) at(k int) rational.Number { return rational.FromFraction(&l.left[k], l.den) }
func (l *linear) right() rational.Number   { return rational.FromFraction(&l.rhs, l.den) }

// hasLeftOf reports whether the left-hand sides are equal.
func (l *linear) hasLeftOf(other *linear) bool {
	return slices.Equal(l.variables, other.variables) &&
		rational.Vector{Num: l.left, Den: l.den}.Equal(rational.Vector{Num: other.left, Den: other.den})
}

// excessAt returns the left-hand side at a point, less the right one.
func (l *linear) excessAt(point *linear) (num, den *big.Int) {
	num = new(big.Int).Mul(&l.rhs, point.den)
	num.Neg(num)
	var product big.Int
	for k, j := range l.variables {
		if place, found := slices.BinarySearch(point.variables, j); found {
			num.Add(num, product.Mul(&l.left[k], &point.left[place]))
		}
	}
	return num, new(big.Int).Mul(l.den, point.den)
}

// A multiple is a common multiple that is being worked out.
type multiple struct{ value, quotient, rest big.Int }

// include makes it a multiple of d too.
func (m *multiple) include(d *big.Int) error {
	if d.Cmp(one) == 0 {
		return nil
	}
	if m.quotient.QuoRem(&m.value, d, &m.rest); m.rest.Sign() != 0 {
		m.value.Mul(&m.value, m.quotient.Quo(d, m.rest.GCD(nil, nil, &m.rest, d)))
	}
	if m.value.BitLen() > MaxBits {
		return fmt.Errorf("a common denominator has more than %d bits, which is the limit", MaxBits)
	}
	return nil
}

// A sum is a weighted sum of constraints. It is used again and again, to save allocations.
type sum struct {
	sense    sense
	left     []big.Int // by variable
	rhs, den big.Int

	touched   []int32 // the variables whose entry may not be zero
	isTouched []bool

	weights         []fraction
	common          multiple
	factor, product big.Int
	scratch         big.Rat
}

func newSum(variables int) *sum {
	return &sum{left: make([]big.Int, variables), isTouched: make([]bool, variables)}
}

// set adds up the terms, over a denominator that is a multiple of den.
func (s *sum) set(ctx context.Context, terms []term, den *big.Int) error {
	for _, j := range s.touched {
		s.left[j].SetInt64(0)
		s.isTouched[j] = false
	}
	s.touched, s.sense = s.touched[:0], equal
	s.rhs.SetInt64(0)
	s.common.value.Set(den)
	s.weights = slices.Grow(s.weights[:0], len(terms))[:len(terms)]
	for k, t := range terms {
		w := &s.weights[k]
		if err := w.parse(t.weight); err != nil {
			return err
		}
		direction := sense(t.sense.of(w.num.Sign()))
		if direction*s.sense < 0 {
			return faultf("the weight of %.60s has the wrong sign for a sum with the relation %s", t.name, s.sense)
		}
		if direction != equal {
			s.sense = direction
		}
		w.den.Set(s.product.Mul(&w.den, t.linear().den))
		if err := s.common.include(&w.den); err != nil || ctx.Err() != nil {
			return cmp.Or(err, context.Cause(ctx))
		}
	}
	s.den.Set(&s.common.value)
	for k, t := range terms {
		s.common.quotient.QuoRem(&s.den, &s.weights[k].den, &s.common.rest)
		s.factor.Mul(&s.common.quotient, &s.weights[k].num)
		s.addLeft(t.linear())
		s.rhs.Add(&s.rhs, s.product.Mul(&s.factor, &t.linear().rhs))
	}
	return context.Cause(ctx)
}

// addLeft adds the numerators of a left-hand side, times the factor.
func (s *sum) addLeft(l *linear) {
	for k, j := range l.variables {
		if !s.isTouched[j] {
			s.touched, s.isTouched[j] = append(s.touched, j), true
		}
		s.left[j].Add(&s.left[j], s.product.Mul(&s.factor, &l.left[k]))
	}
}

// subtractLeft needs l's denominator to divide the sum's.
func (s *sum) subtractLeft(l *linear) {
	s.factor.QuoRem(&s.den, l.den, &s.common.rest)
	s.factor.Neg(&s.factor)
	s.addLeft(l)
}

func (s *sum) isAbsurd() bool {
	return isAbsurd(s.sense, s.rhs.Sign()) && !slices.ContainsFunc(s.touched, func(j int32) bool { return s.left[j].Sign() != 0 })
}

func (s *sum) number(numerator *big.Int) rational.Number {
	return rational.FromFraction(numerator, &s.den)
}
