package certify

import (
	"fmt"
	"math/big"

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

// String returns "answer", "shortest" or "sink".
func (l Level) String() string {
	switch l {
	case Answer:
		return "answer"
	case Shortest:
		return "shortest"
	case Sink:
		return "sink"
	}
	return fmt.Sprintf("Level(%d)", int(l))
}

// ParseLevel is the inverse of [Level.String].
func ParseLevel(name string) (Level, error) {
	for level := Answer; level <= Sink; level++ {
		if name == level.String() {
			return level, nil
		}
	}
	return 0, fmt.Errorf("unknown proof level %.40q: want answer, shortest or sink", name)
}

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

	// Convexity, if not nil, shortens the proof that the objective is convex.
	Convexity *Convexity

	// Crossed, if not nil, is a column or row whose lower bound is above its
	// upper one. That is the whole proof: Status is Infeasible, Proves is
	// Answer, and Terms are two zero terms or none.
	Crossed *Place

	// Basis, if not nil, makes the certificate compact: it holds the claims and
	// this hint for recomputing the rest, but no Terms, Convexity or Crossed.
	// It proves nothing until uso.Expand has done so.
	Basis *Basis
}

// Pole returns the term of the power -1. Its X is a ray and its Y a Farkas
// vector; both are zero if the model has an optimum. The certificate must have Terms.
func (c *Certificate) Pole() Term { return c.Terms[0] }

// Constant returns the term of the power 0, which holds an optimal model's x
// and duals. The certificate must have Terms.
func (c *Certificate) Constant() Term { return c.Terms[1] }

// A Term is one coefficient of the series z(ε) = (x(ε), y(ε)). X has an entry
// for every column and Y one for every row.
type Term struct {
	X, Y rational.Vector
}

// A Vertex of a model's cube lists the released sides of every column and row.
type Vertex struct {
	Columns, Rows []model.Sides
}

// A Basis gives the side on which each column and row rests, or 0 if it is basic.
type Basis struct {
	Columns, Rows []model.Sides
}

// A Place is one column or row of a model.
type Place struct {
	IsRow bool
	Index int
}

// Name returns the name that m gives to the column or row.
func (p Place) Name(m *model.Model) string {
	if p.IsRow {
		return m.Rows[p.Index].Name
	}
	return m.Columns[p.Index].Name
}

func (p Place) bounds(m *model.Model) *model.Bounds {
	if p.IsRow {
		return &m.Rows[p.Index].Bounds
	}
	return &m.Columns[p.Index].Bounds
}

// placeOf returns the place of entry k, counting the columns and then the rows.
func placeOf(m *model.Model, k int) Place {
	if k >= len(m.Columns) {
		return Place{IsRow: true, Index: k - len(m.Columns)}
	}
	return Place{Index: k}
}

// Convexity is a witness that Q, negated for a maximisation, is positive
// semidefinite: without the columns that Kernel drops, SQS - LLᵀ is diagonally
// dominant. A connected block of Q that it does not mention must be dominant
// as it stands, or is decided by exact elimination, which can be slow.
type Convexity struct {
	Kernel []KernelVector
	Scale  Sparse   // the diagonal of S: positive, and 1 where absent
	Factor []Sparse // the columns of L
}

// A KernelVector is sent to zero by what remains of Q, and is not zero at the
// column Drop. That column is then removed: it cannot affect convexity.
type KernelVector struct {
	Drop int
	Sparse
}

// A Sparse vector has Values[i] at the model's column Columns[i], and names no column twice.
type Sparse struct {
	Columns []int
	Values  []big.Int
}
