package uso

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// This file holds what follows from a result and the model that was solved. As in
// Result itself, a vector that does not apply has length 0.

// Farkas returns, for an infeasible model, weights with which its rows add up to
// a contradiction: positive on lower bounds, and negative on upper bounds. It has
// length 0 if the model is feasible, or if one of its bounds crosses the other.
func (r *Result) Farkas() rational.Vector {
	if r.Status != certify.Infeasible || r.Certificate.Crossed != nil {
		return rational.Vector{}
	}
	return r.Certificate.Pole().Y
}

// LeastShift returns a distance that some row of m must move before m is
// feasible. It follows from [Result.Farkas], and is 0 where that has length 0.
func (r *Result) LeastShift(m *model.Model) rational.Number {
	if r.Farkas().Len() == 0 {
		return rational.Number{}
	}
	return levels.LeastMove(optimum.FromModel(m), r.Farkas()).At(0)
}

// CostChange returns, from the level Shortest on, the shortest vector whose
// addition to the costs of m leaves the objective no ray to improve along.
func (r *Result) CostChange(m *model.Model) rational.Vector {
	if r.Ray.Len() == 0 || r.Proved < certify.Shortest {
		return rational.Vector{}
	}
	return modelmath.SignedVector(m, r.Ray)
}
