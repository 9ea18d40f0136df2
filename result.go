package uso

import (
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/rational"
)

// A Result is an answer that [certify.Check] has accepted. Its vectors follow
// the model's order of columns and rows. From the level Shortest on they are
// canonical; at the level Answer they are any valid witnesses. A vector that
// does not apply has length 0.
type Result struct {
	Status certify.Status
	Proved certify.Level

	// Objective is the optimal value in the model's own sense, if Status is Optimal.
	Objective rational.Number

	// X is an optimum, or a feasible point of an unbounded model. For an
	// infeasible model it is, from Shortest on, a point that is feasible once
	// the rows have moved by RowShift.
	X rational.Vector

	// Duals are the shadow prices of an optimal model: the rate at which the
	// objective, in the model's own sense, grows with the bounds of each row.
	Duals rational.Vector

	// Ray is a direction along which the objective improves without end.
	Ray rational.Vector

	// RowShift, for an infeasible model from Shortest on, is the shortest
	// vector whose addition to both bounds of the rows makes it feasible.
	RowShift rational.Vector

	// Certificate proves all of the above.
	Certificate *certify.Certificate

	// Method is the method that found the answer; never Auto.
	Method Method

	// Evaluations counts the vertices at which the cube's oracle was asked.
	Evaluations int
}
