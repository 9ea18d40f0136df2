package certify

// The files whose names begin with "file" read and write the JSON of
// certificates, which docs/certificate.md describes.
//
// They need not be trusted. What verify reports is the certificate in memory that
// the checker accepted, so a misreading can lose a proof but not make one. The
// reader's own duty is to refuse a file that another program could read as
// saying more than that, and to spend bounded time and memory on any file.

import "github.com/uso-exact/uso/model"

// The values of the key "format".
const (
	fullFormat    = "uso-exact/1"
	compactFormat = "uso-exact-compact/1"
)

func (p Place) kind() string {
	if p.IsRow {
		return "row"
	}
	return "column"
}

// sides returns the sides of all rows, or of all columns.
func (v Vertex) sides(ofRows bool) []model.Sides {
	if ofRows {
		return v.Rows
	}
	return v.Columns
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
