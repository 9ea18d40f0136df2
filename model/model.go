// Package model defines the problems that uso solves:
//
//	minimise or maximise  constant + cᵀx + ½xᵀQx
//	subject to            L ≤ Ax ≤ U,  l ≤ x ≤ u
//
// All data are exact rationals. Package modelfile reads and writes models.
package model

import "github.com/uso-exact/uso/rational"

// A Model is a linear or quadratic program. The zero value is the empty
// minimisation. [Model.Validate] checks the rules stated on the fields.
type Model struct {
	Name          string
	ObjectiveName string // the objective's row name in files; may be empty
	Maximize      bool
	Constant      rational.Number
	Columns       []Column // names are distinct and not empty
	Rows          []Row    // names are distinct and not empty

	// Quadratic holds one triangle of the symmetric matrix Q: each unordered
	// pair {I, J} at most once.
	Quadratic []QuadraticEntry
}

// A Column is one variable with its cost, bounds and column of A.
type Column struct {
	Name string
	Cost rational.Number
	Bounds
	Entries []Entry // each row at most once, in any order
}

// A Row is one constraint: bounds on an entry of Ax.
type Row struct {
	Name string
	Bounds
}

// An Entry is a coefficient of A within its column. It may be zero.
type Entry struct {
	Row   int
	Value rational.Number
}

// A QuadraticEntry says Q[I][J] = Q[J][I] = Value. It adds ½·Value·x[I]² to
// the objective if I = J, and Value·x[I]·x[J] otherwise.
type QuadraticEntry struct {
	I, J  int
	Value rational.Number
}

// IsLinear reports whether Q is zero.
func (m *Model) IsLinear() bool {
	for _, q := range m.Quadratic {
		if !q.Value.IsZero() {
			return false
		}
	}
	return true
}
