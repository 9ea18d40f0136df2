package papers

import (
	"fmt"
	"io"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// namedVectors are the papers' vectors at a vertex J, in their signs: the papers
// maximise cᵀx − ½xᵀQx, so their c and y are the negatives of ours.
type namedVectors struct {
	BBar []string `json:"b_bar"` // "-" for a row with no active side, which has no b
	CBar []string `json:"c_bar"`
	B    []string `json:"b"`
	C    []string `json:"c"`
	X    []string `json:"x"`
	Y    []string `json:"y"`
	T    []string `json:"t"`
}

// nameVectors takes the terms from power -1 to at least 1.
func nameVectors(m *model.Model, vertex certify.Vertex, terms []certify.Term) namedVectors {
	pole, constant := terms[0], terms[1]
	v := namedVectors{
		B: fractions(pole.Y), C: fractions(pole.X), X: fractions(constant.X), T: fractions(terms[2].X),
		BBar: make([]string, len(m.Rows)), Y: make([]string, len(m.Rows)), CBar: make([]string, len(m.Columns)),
	}
	for j, column := range m.Columns {
		gain := column.Cost
		if !m.Maximize {
			gain = gain.Neg()
		}
		v.CBar[j] = gain.Sub(pole.X.At(j)).String()
	}
	for i, row := range m.Rows {
		v.Y[i], v.BBar[i] = constant.Y.At(i).Neg().String(), "-"
		switch released := vertex.Rows[i]; {
		case row.Lower.Finite && released&model.LowerSide == 0:
			v.BBar[i] = row.Lower.Value.Sub(pole.Y.At(i)).String()
		case row.Upper.Finite && released&model.UpperSide == 0:
			v.BBar[i] = row.Upper.Value.Sub(pole.Y.At(i)).String()
		}
	}
	return v
}

func (v namedVectors) writeText(w io.Writer) {
	// No table: it would give the combining bar a column of its own.
	fmt.Fprintf(w, "\nb̄(J) = %s\nc̄(J) = %s\nb(J) = %s\nc(J) = %s\nx(J) = %s\ny(J) = %s\nt(J) = %s\n",
		tuple(v.BBar), tuple(v.CBar), tuple(v.B), tuple(v.C), tuple(v.X), tuple(v.Y), tuple(v.T))
}
