package papers

import (
	"fmt"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// maxRegularizedSize bounds the columns and rows together, since the result is dense.
const maxRegularizedSize = 200

// RegularizedModel returns, for a convex model m and ε > 0, the box-constrained QP
//
//	minimise  ½‖Ax − s‖² + ε(cᵀx + ½xᵀQx) + ½ε²‖x‖²   for  l ≤ x ≤ u,  L ≤ s ≤ U
//
// which is half the papers' f_ε up to a constant. Its columns are m's, and then
// one s for each row that is not fixed, so its directions are m's. With
// y = (s − Ax)/ε, its gradient is ε times m's multipliers.
func RegularizedModel(m *model.Model, epsilon rational.Number) (*model.Model, error) {
	size := len(m.Columns) + len(m.Rows)
	if size > maxRegularizedSize {
		return nil, fmt.Errorf("the model has %d columns and rows, and regularisation takes at most %d", size, maxRegularizedSize)
	}
	weight := epsilon
	if m.Maximize {
		weight = weight.Neg()
	}
	b := boxBuilder{box: &model.Model{Name: m.Name}, taken: map[string]bool{}, position: map[[2]int]int{}}
	residuals := make([][]summand, len(m.Rows))
	for j, column := range m.Columns {
		b.addColumn(column.Name, weight.Mul(column.Cost), column.Bounds)
		b.addQuadratic(j, j, epsilon.Mul(epsilon))
		for _, a := range column.Entries {
			residuals[a.Row] = append(residuals[a.Row], summand{j, a.Value})
		}
	}
	for _, q := range m.Quadratic {
		b.addQuadratic(q.I, q.J, weight.Mul(q.Value))
	}
	for i, row := range m.Rows {
		if row.IsFixed() {
			b.addSquare(residuals[i], row.Lower.Value)
			continue
		}
		slack := summand{len(b.box.Columns), rational.Int(-1)}
		b.addColumn(row.Name, rational.Number{}, row.Bounds)
		b.addSquare(append(residuals[i], slack), rational.Number{})
	}
	return b.box, nil
}

type summand struct {
	column int
	factor rational.Number
}

type boxBuilder struct {
	box      *model.Model
	taken    map[string]bool
	position map[[2]int]int // in box.Quadratic
}

func (b *boxBuilder) addColumn(name string, cost rational.Number, bounds model.Bounds) {
	for b.taken[name] { // a row may have a column's name
		name += "_row"
	}
	b.taken[name] = true
	b.box.Columns = append(b.box.Columns, model.Column{Name: name, Cost: cost, Bounds: bounds})
}

func (b *boxBuilder) addQuadratic(i, j int, value rational.Number) {
	pair := [2]int{min(i, j), max(i, j)}
	k, found := b.position[pair]
	if !found {
		k = len(b.box.Quadratic)
		b.position[pair] = k
		b.box.Quadratic = append(b.box.Quadratic, model.QuadraticEntry{I: pair[0], J: pair[1]})
	}
	b.box.Quadratic[k].Value = b.box.Quadratic[k].Value.Add(value)
}

// addSquare adds ½(sum − target)² to the objective.
func (b *boxBuilder) addSquare(sum []summand, target rational.Number) {
	b.box.Constant = b.box.Constant.Add(target.Mul(target).Mul(rational.New(1, 2)))
	for k, s := range sum {
		cost := &b.box.Columns[s.column].Cost
		*cost = cost.Sub(s.factor.Mul(target))
		for _, t := range sum[k:] {
			b.addQuadratic(s.column, t.column, s.factor.Mul(t.factor))
		}
	}
}
