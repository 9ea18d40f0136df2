// MERGED: Package certfile reads and writes the JSON of certificates, which
// docs/certificate.md describes.
//
// It need not be trusted. What verify reports is the certificate in memory that
// the checker accepted, so a misreading can lose a proof but not make one. The
// reader's own duty is to refuse a file that another program could read as
// saying more than that, and to spend bounded time and memory on any file.

package certify

import (
	"math/big"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// The values of the key "format".
const (
	fullFormat    = "uso-exact/1"
	compactFormat = "uso-exact-compact/1"
)

// A document is the content of a file, with names turned into indices. A nil
// field is an absent key. Package certify says what the fields mean; it imports
// this one, so the types are restated here.
type document struct {
	Status, Proves string
	Objective      *rational.Number
	Crossed        *place
	Sink           *fileSides
	Basis          *fileSides // makes the document compact
	Convexity      *fileConvexity
	Terms          []fileTerm
}

// A fileTerm is one coefficient of the series.
type fileTerm struct {
	X, Y rational.Vector
}

// A place is one column or row.
type place struct {
	IsRow bool
	Index int
}

func (p place) kind() string {
	if p.IsRow {
		return "row"
	}
	return "column"
}

// fileSides has a set of sides for every column and row.
type fileSides struct {
	Columns, Rows []model.Sides
}

func (s *fileSides) of(rows bool) []model.Sides {
	if rows {
		return s.Rows
	}
	return s.Columns
}

// fileConvexity is a witness that the objective is convex.
type fileConvexity struct {
	Drops          []int // one for each of Kernel
	Kernel, Factor []sparseValues
	Scale          sparseValues
}

// A sparseValues vector has Values[i] at the column Columns[i].
type sparseValues struct {
	Columns []int
	Values  []big.Int
}

// A nameList is a key of "sink" or "basis", and the side of those that it names.
type nameList struct {
	key   string
	isRow bool
	side  model.Sides
}

var sinkLists = [...]nameList{
	{"column_lower", false, model.LowerSide}, {"column_upper", false, model.UpperSide},
	{"row_lower", true, model.LowerSide}, {"row_upper", true, model.UpperSide},
}

// basisLists leave out the usual states: a column on its lower bound, and a basic row.
var basisLists = [...]nameList{
	{"column_basic", false, 0}, {"column_upper", false, model.UpperSide},
	{"row_lower", true, model.LowerSide}, {"row_upper", true, model.UpperSide},
}

// malformedError says why a file is no certificate, or which limit it passes.
type malformedError string

func (e malformedError) Error() string { return string(e) }

// A mismatchError says why a certificate is seen to be false as it is read.
type mismatchError string

func (e mismatchError) Error() string { return string(e) }
