package worker

import (
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// lists is a model in the form of [arrays], with every array a JSON list.
type lists struct {
	Name          string               `json:"name"`
	ObjectiveName string               `json:"objective_name"`
	Maximize      bool                 `json:"maximize"`
	Constant      *string              `json:"constant"`
	Cost          []*string            `json:"cost"`
	Columns       listGroup            `json:"columns"`
	Rows          []listGroup          `json:"rows"`
	Quadratic     *listMatrix[*string] `json:"quadratic,omitempty"`
}

type listGroup struct {
	Names  []string             `json:"names"`
	Lower  []*string            `json:"lower"`
	Upper  []*string            `json:"upper"`
	Matrix *listMatrix[*string] `json:"matrix,omitempty"`
}

// A listMatrix has its values at the places (I, J).
type listMatrix[T any] struct {
	Values []T   `json:"values"`
	I      []int `json:"i"`
	J      []int `json:"j"`
}

// listsOf returns A and both triangles of Q, with their numbers converted. Q is nil if it has no entries.
func listsOf[T any](m *model.Model, convert func(rational.Number) T) (a, q *listMatrix[T]) {
	a = &listMatrix[T]{[]T{}, []int{}, []int{}}
	if len(m.Quadratic) > 0 {
		q = new(listMatrix[T])
	}
	add := func(to *listMatrix[T], i, j int, value rational.Number) {
		to.I, to.J, to.Values = append(to.I, i), append(to.J, j), append(to.Values, convert(value))
	}
	for j, column := range m.Columns {
		for _, e := range column.Entries {
			add(a, e.Row, j, e.Value)
		}
	}
	for _, e := range m.Quadratic {
		add(q, e.I, e.J, e.Value)
		if e.I != e.J {
			add(q, e.J, e.I, e.Value)
		}
	}
	return a, q
}

// arraysOf returns m such that sending it back gives the same model.
func arraysOf(m *model.Model) *lists {
	l := &lists{
		Name: m.Name, ObjectiveName: m.ObjectiveName, Maximize: m.Maximize, Constant: numberText(m.Constant),
		Cost: []*string{}, Columns: newListGroup(), Rows: []listGroup{newListGroup()},
	}
	for _, row := range m.Rows {
		l.Rows[0].add(row.Name, row.Bounds)
	}
	for _, column := range m.Columns {
		l.Cost = append(l.Cost, numberText(column.Cost))
		l.Columns.add(column.Name, column.Bounds)
	}
	l.Rows[0].Matrix, l.Quadratic = listsOf(m, numberText)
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

// numberText writes short numbers in decimal, and long ones in hexadecimal.
func numberText(x rational.Number) *string {
	_, _, isShort := x.Int64s()
	if isShort {
		return new(x.String())
	}
	return new(hexadecimal(x))
}
