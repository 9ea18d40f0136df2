package precise

import (
	"math/rand/v2"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
)

// agreement is the number of leading bits in which two computations of one
// number must agree for the precision to be trusted.
const agreement = 24

// productsPerEntry is about how many a pivot takes, apart from solving with the basis.
const productsPerEntry = 8

// A run may take pivotsPerEntry pivots for each entry, far more than is usual, and extraPivots.
const pivotsPerEntry, extraPivots = 100, 1000

// An event is a variable that reaches a limit.
type event struct {
	variable int32
	side     side
}

// follow lowers λ from 1 to 0. On an LP's tableau, greedy pivots go most of the way first.
func (s *solver[M]) follow() guide.Verdict {
	if !s.refactor() {
		return guide.GiveUp(s.ctx, fallback.PreciseSingularBasis)
	}
	t, isTableau := s.inverse.(*tableau[M])
	if isTableau && t.isLinear {
		for _, values := range [...]bool{false, true} {
			verdict := s.improve(t, values)
			if verdict != guide.Optimal {
				return verdict
			}
		}
	}
	s.widen()
	return s.pivotUntilOptimal(s.nextEvent)
}

// pivotUntilOptimal pivots on the events that a rule chooses, until it finds none.
func (s *solver[M]) pivotUntilOptimal(choose func() (next event, found, sound bool)) guide.Verdict {
	visited := map[uint64]bool{fingerprint(s.states): true}
	meter := guide.MeterOf(s.ctx)
	for s.ctx.Err() == nil && s.pivots < extraPivots+pivotsPerEntry*int(s.size) {
		meter(int(s.size) * len(s.lambda.words) * wordTime * productsPerEntry)
		next, found, sound := choose()
		verdict := guide.Stalled
		switch {
		case sound && !found:
			verdict = guide.Optimal
		case sound && !s.inverse.stale():
			var goesOn bool
			verdict, goesOn = s.pivot(next)
			if goesOn {
				key := fingerprint(s.states)
				if visited[key] { // which cannot happen with enough digits
					return guide.GiveUp(s.ctx, fallback.PreciseCycling)
				}
				visited[key] = true
				continue
			}
		}
		if s.pivots == s.factoredAt { // only fresh factors have the last word
			if verdict == guide.Stalled {
				return guide.GiveUp(s.ctx, fallback.PreciseInaccurate)
			}
			return verdict
		}
		s.factoredAt = s.pivots
		if s.inverse.isWasteful() {
			return guide.GiveUp(s.ctx, fallback.PreciseInaccurate)
		}
		if !s.refactor() {
			return guide.GiveUp(s.ctx, fallback.PreciseSingularBasis)
		}
	}
	return guide.GiveUp(s.ctx, fallback.PreciseIterationLimit)
}

// fingerprint is the FNV-1a hash of a basis.
func fingerprint(basis guide.Basis) uint64 {
	hash := uint64(14695981039346656037)
	for _, state := range basis {
		hash = (hash ^ uint64(state)) * 1099511628211
	}
	return hash
}

// widen moves the limits of the basic variables apart until all have room at λ = 1.
func (s *solver[M]) widen() {
	random := rand.New(rand.NewPCG(1, 2))
	clear(s.widening)
	for v := range s.x { // back to the true limits
		s.x[v].slope = float[M]{}
	}
	// A variable that is on its limit shows no scale, and gets far less than any violation.
	const lessBits = 20
	var least float[M]
	for _, v := range s.basic {
		for _, on := range [...]side{lower, upper} {
			room := s.room(v, on).at
			if !s.hasLimit(v, on) || room.sign >= 0 {
				continue
			}
			s.widening[v] = room.negated()
			if least.sign == 0 || room.compareSizes(&least) < 0 {
				least = room.negated()
			}
		}
	}
	least.exponent -= lessBits
	for _, v := range s.basic {
		if s.widening[v].sign == 0 {
			s.widening[v] = least
		}
		s.widening[v] = s.widening[v].times(fromFloat64[M](1 + random.Float64()))
	}
}

// nextEvent finds the limit that is reached first as λ falls, and lowers λ to
// there. It is not sound if a variable is already well beyond a limit.
func (s *solver[M]) nextEvent() (next event, found, sound bool) {
	var latest line[M] // the event is at λ = -at/slope
	for _, v := range s.basic {
		for _, on := range [...]side{lower, upper} {
			if !s.hasLimit(v, on) {
				continue
			}
			limit := s.limit(v, on).at
			if s.x[v].at.compare(&limit) != int32(on) {
				continue
			}
			room := s.room(v, on)
			if room.at.sign == 0 {
				continue
			}
			if room.slope.sign <= 0 {
				return next, true, false
			}
			ours, theirs := room.at.times(latest.slope), latest.at.times(room.slope)
			if !found || ours.compare(&theirs) < 0 {
				next, latest, found = event{v, on}, room, true
			}
		}
	}
	if !found {
		return next, false, true
	}
	lambda := latest.at.over(latest.slope).negated()
	if lambda.compare(&s.lambda) > 0 && !agree(lambda, s.lambda) {
		return next, true, false
	}
	s.lambda = lambda
	return next, true, true
}

func agree[M mantissa](a, b float[M]) bool {
	difference := a.minus(b)
	return difference.sign == 0 || a.sign == b.sign && difference.exponent < a.exponent-agreement
}

// pivot holds a variable at the limit that it has reached. If it cannot, it
// changes nothing, and the verdict says why.
func (s *solver[M]) pivot(reached event) (verdict guide.Verdict, goesOn bool) {
	entering := s.partner(reached.variable)
	towards := -reached.side // partners move the same way, and this one must come back inside
	rates := s.inverse.rates(entering)
	if s.rateOf(reached.variable, rates).sign < 0 {
		s.exchange(entering, rates, reached)
		s.hold(reached)
		s.pivots++
		return verdict, true
	}
	blocking, found := s.ratioTest(entering, towards, rates)
	switch {
	case !found && s.isValue(reached.variable):
		s.witness = int(reached.variable)
		return guide.Infeasible, false
	case !found:
		s.witness = int(entering)
		return guide.Unbounded, false
	case blocking.variable == entering:
		s.move(entering, rates, s.limit(entering, towards).minus(s.x[entering]))
		s.hold(blocking)
		s.pivots++
		return verdict, true
	}
	// The equations are skew-symmetric here, so the second pivot mirrors the first.
	second := s.partner(blocking.variable)
	secondRates := s.inverse.rates(second)
	if !agree(s.rateOf(blocking.variable, rates).abs(), s.rateOf(reached.variable, secondRates).abs()) {
		return guide.Stalled, false
	}
	s.exchange(entering, rates, blocking)
	s.exchange(second, s.inverse.updated(second, secondRates), reached)
	s.hold(blocking)
	s.hold(reached)
	s.pivots++
	return verdict, true
}

// hold puts the entry of a variable in the state that holds it at a limit.
func (s *solver[M]) hold(e event) {
	k := s.entry(e.variable)
	switch {
	case !s.isValue(e.variable):
		s.states[k] = guide.Basic
	case e.side == upper && !s.fixed[k]:
		s.states[k] = guide.AtUpper
	default:
		s.states[k] = guide.AtLower
	}
}

// ratioTest returns the first limit that is reached, at the present λ, as the
// entering variable moves towards one side.
func (s *solver[M]) ratioTest(entering int32, towards side, rates []element[M]) (first event, found bool) {
	var leastRoom, itsRate float[M]
	consider := func(e event, rate float[M]) {
		if !s.hasLimit(e.variable, e.side) {
			return
		}
		room := s.roomNow(e.variable, e.side)
		room.sign = max(room.sign, 0)
		ours, theirs := room.times(itsRate), leastRoom.times(rate)
		if !found || ours.compare(&theirs) < 0 {
			first, leastRoom, itsRate, found = e, room, rate, true
		}
	}
	if s.isValue(entering) {
		consider(event{entering, towards}, fromFloat64[M](1))
	}
	for _, e := range rates {
		v := s.basic[e.index]
		if s.isValue(v) == s.isValue(entering) { // without curvature, the other kind stays put
			consider(event{v, -towards * side(e.value.sign)}, e.value.abs())
		}
	}
	return first, found
}
