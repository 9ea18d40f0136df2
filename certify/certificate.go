package certify

import (
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// Status says what kind of answer a model has.
type Status string

// The three statuses. A model that is infeasible and also has an improving
// ray is Infeasible.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
)

// Level says how much a certificate proves. Each level implies those before it.
type Level int

// The three proof levels.
const (
	Answer   Level = iota + 1 // the status and the objective
	Shortest                  // terms -1 and 0 are the true ones
	Sink                      // the vertex is the sink of the model's cube
)

// A Certificate is a proof about one model, whose order of columns and rows it follows.
type Certificate struct {
	Status Status
	Proves Level

	// Objective is the optimal value in the model's own sense, constant
	// included. It is zero unless Status is Optimal.
	Objective rational.Number

	// Sink is set when Proves is Sink.
	Sink Vertex

	// Terms[k] is the coefficient of ε^(k-1). Terms belong to the
	// minimisation: for a maximisation, c and Q are negated first.
	Terms []Term
}

// A Term is one coefficient of the series z(ε) = (x(ε), y(ε)). X has an entry
// for every column and Y one for every row.
type Term struct {
	X, Y rational.Vector
}

// A Vertex of a model's cube lists the released sides of every column and row.
type Vertex struct {
	Columns, Rows []model.Sides
}
