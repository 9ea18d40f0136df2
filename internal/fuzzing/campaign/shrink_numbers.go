package campaign

import (
	"math"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func (s *shrinker) simplifyBounds() {
	for j := range s.best.Model.Columns {
		s.try(func(m *model.Model) bool {
			b := m.Columns[j].Bounds
			m.Columns[j].Bounds = model.AtLeast(rational.Number{})
			return b.Upper.Finite || !b.Lower.Finite || !b.Lower.Value.IsZero()
		})
	}
	for i := range s.best.Model.Rows {
		s.try(func(m *model.Model) bool {
			isRange := m.Rows[i].Directions() == model.LowerSide|model.UpperSide
			m.Rows[i].Upper = model.Bound{}
			return isRange
		})
	}
}

// simplifyNumbers gives each number the plainest value that keeps the symptom.
// The Hessian is left alone, since changing an entry would cost its convexity.
func (s *shrinker) simplifyNumbers() {
	for k := 0; k < len(numbersOf(s.best.Model)) && !s.exhausted(); k++ {
		for _, plainer := range plainerThan(numbersOf(s.best.Model)[k][0].Float64()) {
			if s.try(func(m *model.Model) bool {
				for _, x := range numbersOf(m)[k] {
					*x, _ = rational.FromFloat64(plainer)
				}
				return true
			}) {
				break
			}
		}
	}
}

// numbersOf lists the linear data of m. The two sides of an equation count as one number.
func numbersOf(m *model.Model) (numbers [][]*rational.Number) {
	add := func(x ...*rational.Number) { numbers = append(numbers, x) }
	sides := func(b *model.Bounds) {
		if b.IsFixed() {
			add(&b.Lower.Value, &b.Upper.Value)
			return
		}
		for _, side := range [...]*model.Bound{&b.Lower, &b.Upper} {
			if side.Finite {
				add(&side.Value)
			}
		}
	}
	for j := range m.Columns {
		add(&m.Columns[j].Cost)
	}
	for i := range m.Rows {
		sides(&m.Rows[i].Bounds)
	}
	for j := range m.Columns {
		sides(&m.Columns[j].Bounds)
		for k := range m.Columns[j].Entries {
			add(&m.Columns[j].Entries[k].Value)
		}
	}
	return numbers
}

// plainerThan lists replacements for x, the plainest first: 0, ±1, and x
// rounded to a few bits. Repeated replacement ends at 0.
func plainerThan(x float64) []float64 {
	if x == 0 {
		return nil
	}
	candidates := []float64{0}
	fraction, exponent := math.Frexp(x)
	offer := func(y float64) {
		if y != x && y != candidates[len(candidates)-1] {
			candidates = append(candidates, y)
		}
	}
	offer(math.Copysign(1, x))
	for _, bits := range [...]int{1, 4, 12, 24} {
		offer(math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits))
	}
	return candidates
}
