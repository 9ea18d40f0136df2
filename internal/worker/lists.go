package worker

import (
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// lists is a model in the form of [arrays], with every array a JSON list.
type lists struct {
	Name          string      `json:"name"`
	ObjectiveName string      `json:"objective_name"`
	Maximize      bool        `json:"maximize"`
	Constant      *string     `json:"constant"`
	Cost          []*string   `json:"cost"`
	Columns       listGroup   `json:"columns"`
	Rows          []listGroup `json:"rows"`
	Quadratic     *listMatrix `json:"quadratic,omitempty"`
}

type listGroup struct {
	Names  []string    `json:"names"`
	Lower  []*string   `json:"lower"`
	Upper  []*string   `json:"upper"`
	Matrix *listMatrix `json:"matrix,omitempty"`
}

type listMatrix struct {
	Values []*string `json:"values"`
	I      []int     `json:"i"`
	J      []int     `json:"j"`
}

// arraysOf returns m such that sending it back gives the same model.
func arraysOf(m *model.Model) *lists {
	l := &lists{
		Name: m.Name, ObjectiveName: m.ObjectiveName, Maximize: m.Maximize, Constant: numberText(m.Constant),
		Cost: []*string{}, Columns: newListGroup(), Rows: []listGroup{newListGroup()},
	}
	rows := &l.Rows[0]
	rows.Matrix = &listMatrix{[]*string{}, []int{}, []int{}}
	for _, row := range m.Rows {
		rows.add(row.Name, row.Bounds)
	}
	for j, column := range m.Columns {
		l.Cost = append(l.Cost, numberText(column.Cost))
		l.Columns.add(column.Name, column.Bounds)
		for _, e := range column.Entries {
			rows.Matrix.add(e.Row, j, e.Value)
		}
	}
	if len(m.Quadratic) > 0 {
		l.Quadratic = new(listMatrix)
	}
	for _, q := range m.Quadratic {
		l.Quadratic.add(q.I, q.J, q.Value)
		if q.I != q.J {
			l.Quadratic.add(q.J, q.I, q.Value)
		}
	}
	return l
}

func newListGroup() listGroup {
	return listGroup{Names: []string{}, Lower: []*string{}, Upper: []*string{}}
}

func (g *listGroup) add(name string, b model.Bounds) {
	side := func(b model.Bound) *string {
		if !b.Finite {
			return nil
		}
		return numberText(b.Value)
	}
	g.Names, g.Lower, g.Upper = append(g.Names, name), append(g.Lower, side(b.Lower)), append(g.Upper, side(b.Upper))
}

func (a *listMatrix) add(i, j int, value rational.Number) {
	a.I, a.J, a.Values = append(a.I, i), append(a.J, j), append(a.Values, numberText(value))
}

// numberText writes short numbers in decimal, and long ones in hexadecimal.
func numberText(x rational.Number) *string {
	_, _, isShort := x.Int64s()
	if isShort {
		return new(x.String())
	}
	return new(hexadecimal(x))
}
