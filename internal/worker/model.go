package worker

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
)

// arrays is a model as a client sends it.
type arrays struct {
	Name          string          `json:"name"`
	ObjectiveName string          `json:"objective_name"`
	Maximize      bool            `json:"maximize"`
	Floats        string          `json:"floats"`
	Constant      json.RawMessage `json:"constant"`
	Cost          array           `json:"cost"`
	Columns       group           `json:"columns"`
	Rows          []rowGroup      `json:"rows"`
	Quadratic     *matrix         `json:"quadratic"`
}

// A group is some columns or rows. Without names, they are numbered from 0 after the prefix.
type group struct {
	Names  []string `json:"names"`
	Prefix string   `json:"prefix"`
	Lower  array    `json:"lower"`
	Upper  array    `json:"upper"`
}

type rowGroup struct {
	group
	Matrix matrix `json:"matrix"`
}

const notSymmetric = "the quadratic matrix P is not symmetric: it has %s at (%d, %d) and %s at (%d, %d). " +
	"If one triangle stands for the whole, as for OSQP, give triu(P) + triu(P, 1).T, or the same with " +
	"tril and -1. If x @ P @ x is meant as it stands, give its symmetric part (P + P.T) / 2"

// model returns a model that is valid unless its names are not.
func (a *arrays) model(e *envelope) (*model.Model, error) {
	if !slices.Contains([]string{"", "decimal", "binary"}, a.Floats) {
		return nil, fmt.Errorf(`floats is "decimal" or "binary", not %.40q`, a.Floats)
	}
	d := decoder{e, a.Floats == "binary"}
	m := &model.Model{Name: a.Name, ObjectiveName: a.ObjectiveName, Maximize: a.Maximize}
	var err error
	if a.Constant != nil {
		if m.Constant, err = parseNumber(a.Constant); err != nil {
			return nil, fmt.Errorf("constant: %w", err)
		}
	}
	if m.Columns, err = d.columns(a.Columns, a.Cost); err != nil {
		return nil, fmt.Errorf("columns: %w", err)
	}
	blocks := make([]triplets, len(a.Rows))
	for k, rows := range a.Rows {
		if blocks[k], err = d.addRows(m, rows); err != nil {
			return nil, fmt.Errorf("row group %d: %w", k, err)
		}
	}
	fillColumns(m.Columns, blocks)
	if a.Quadratic != nil {
		q, err := d.triplets(*a.Quadratic, len(m.Columns), len(m.Columns))
		if err != nil {
			return nil, fmt.Errorf("quadratic: %w", err)
		}
		var p *convexity.MirrorPair
		if m.Quadratic, p = convexity.Symmetrize(q.rows, q.i, q.j, q.values); p != nil {
			const digits = report.DefaultDigits
			return nil, fmt.Errorf(notSymmetric, p.Upper.Decimal(digits), p.I, p.J, p.Lower.Decimal(digits), p.J, p.I)
		}
	}
	return m, nil
}

// members returns the names and the two sides of a group.
func (d decoder) members(g group) (names []string, lower, upper []model.Bound, err error) {
	lower, lowerErr := d.bounds(g.Lower, -1)
	upper, upperErr := d.bounds(g.Upper, +1)
	if err := cmp.Or(within("lower", lowerErr), within("upper", upperErr)); err != nil {
		return nil, nil, nil, err
	}
	if names = g.Names; names == nil {
		names = make([]string, len(lower))
		for k := range names {
			names[k] = g.Prefix + strconv.Itoa(k)
		}
	}
	if len(upper) != len(lower) || len(names) != len(lower) {
		err = fmt.Errorf("%d lower bounds, %d upper bounds and %d names", len(lower), len(upper), len(names))
	}
	return names, lower, upper, err
}

func (d decoder) columns(g group, cost array) ([]model.Column, error) {
	names, lower, upper, err := d.members(g)
	costs, costErr := d.numbers(cost)
	if err := cmp.Or(err, within("cost", costErr)); err != nil {
		return nil, err
	}
	if len(costs) != len(names) {
		return nil, fmt.Errorf("%d costs for %d bounds", len(costs), len(names))
	}
	columns := make([]model.Column, len(names))
	for j, name := range names {
		columns[j] = model.Column{Name: name, Cost: costs[j], Bounds: model.Bounds{Lower: lower[j], Upper: upper[j]}}
	}
	return columns, nil
}

// addRows adds the rows to m, and returns their coefficients.
func (d decoder) addRows(m *model.Model, g rowGroup) (triplets, error) {
	names, lower, upper, err := d.members(g.group)
	if err != nil {
		return triplets{}, err
	}
	for i, name := range names {
		m.Rows = append(m.Rows, model.Row{Name: name, Bounds: model.Bounds{Lower: lower[i], Upper: upper[i]}})
	}
	return d.triplets(g.Matrix, len(names), len(m.Columns))
}
