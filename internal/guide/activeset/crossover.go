package activeset

import (
	"math"

	"github.com/uso-exact/uso/internal/guide"
)

// crossOver turns an approximate optimum into a basis. Where the optimum is
// not unique, the guessed active set is singular. The variables that make it
// so are held where the optimum has them, and then pushed to rest one by one,
// each along a direction that keeps the point optimal.
func (s *solver) crossOver() {
	for k := range s.size {
		s.x[k], s.x[s.size+k] = s.Near.Value[k], s.zero[k]+s.costScale*s.Near.Multiplier[k]
		s.rest(k)
	}
	s.rebuild()
	s.margin = margins[0]
	for _, of := range [...]kind{multipliers, values} {
		for k := 0; k < s.size && !s.exhausted(); k++ {
			if v := s.held(k); s.kindOf(v) == of && s.violation(v) > s.tolerance[of] {
				s.push(v)
			}
		}
	}
}

// push moves a held variable to rest. If another blocks it, it becomes basic.
func (s *solver) push(v int) {
	entry := v % s.size
	d := drive{target: s.partner(v), entering: v, ownLimit: s.low[v]}
	d.direction = math.Copysign(1, d.ownLimit-s.x[v])
	before := s.state[entry]
	state := s.stateHolding(d.target, d.direction < 0)
	if state == guide.AtZero {
		return
	}
	s.setState(entry, state)
	d.goal = s.low[d.target]
	s.follow(d, before)
}
