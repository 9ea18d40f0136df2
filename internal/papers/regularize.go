package papers

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/oracle"
	"github.com/uso-exact/uso/rational"
	"github.com/uso-exact/uso/seesaw"
)

// Safe is the word for an ε that is proved small enough.
const Safe = "safe"

const (
	// maxEpsilonBits keeps ε² within what the model readers accept.
	maxEpsilonBits = 8000

	// maxComparedDimension bounds the work of checking that a written model keeps its cube.
	maxComparedDimension = 8

	// shownDigits is what a float64 holds, for comparison with other solvers.
	shownDigits = 15
)

// Epsilon reads a positive number, or the word [Safe], for the subject's model.
func (s *Subject) Epsilon(text string) (rational.Number, error) {
	epsilon, err := files.ParseNumber(text)
	switch {
	case text == Safe:
		epsilon = s.Limit.System().SafeEpsilon()
	case err != nil:
		return epsilon, fmt.Errorf("ε is a positive number or the word %s: %w", Safe, err)
	case epsilon.Sign() <= 0:
		return epsilon, fmt.Errorf("ε must be positive, not %s", text)
	}
	bits := max(epsilon.Num(new(big.Int)).BitLen(), epsilon.Den(new(big.Int)).BitLen())
	if bits > maxEpsilonBits {
		return epsilon, fmt.Errorf("this ε has %d bits, over the limit of %d; take a shorter one",
			bits, maxEpsilonBits)
	}
	return epsilon, nil
}

// A Regularization is the solution of a model at one explicit ε.
type Regularization struct {
	Epsilon string `json:"epsilon"`
	Safe    bool   `json:"safe"` // whether ε is proved to give the limit's cube
	Sink    number `json:"sink"`
	entryNames
	primalDual

	subject *Subject
	epsilon rational.Number
	z       rational.Vector // x, and then y
}

// Regularize finds the sink of the model's cube at ε, and the solution there.
func (s *Subject) Regularize(ctx context.Context, epsilon rational.Number) (*Regularization, error) {
	// The limit's sink is cheap to find, and for a small ε it is the answer.
	start, err := s.ParseVertex(ctx, "sink")
	if err != nil {
		return nil, err
	}
	found, err := seesaw.Find(ctx, s.Limit.AtEpsilon(epsilon), seesaw.Options{Rule: seesaw.LeastIndex, Start: start})
	if err != nil {
		return nil, err
	}
	sides, err := s.Limit.Sides(found.Sink)
	if err != nil {
		return nil, err
	}
	point, err := s.Limit.System().Solve(ctx, sides, epsilon)
	if err != nil {
		return nil, err
	}
	return &Regularization{
		Epsilon: epsilon.String(), Safe: epsilon.Cmp(s.Limit.System().SafeEpsilon()) <= 0, Sink: number{found.Sink},
		entryNames: namesOf(s.Model), primalDual: primalDual{fractions(point.X), fractions(point.Y)},
		subject: s, epsilon: epsilon, z: vectors.Concat(point.X, point.Y),
	}, nil
}

// WriteText implements Report.
func (r *Regularization) WriteText(w io.Writer) {
	verdict := "not proved to give the model's cube"
	if r.Safe {
		verdict = "proved to give the model's cube"
	}
	line(w, "ε", r.epsilon.Decimal(shownDigits)+", "+verdict)
	line(w, "sink", r.subject.describe(r.Sink.Set))
	for k, label := range r.labels() {
		line(w, label, r.z.Decimal(k, shownDigits))
	}
}

// WarnOfTies warns if a small cube differs from that of the model written for
// it. That happens where an edge is tied, since the model's own ε breaks ties.
func WarnOfTies(ctx context.Context, original cube.Oracle, written *model.Model, warn func(string)) error {
	if original.Dimension() > maxComparedDimension {
		return nil
	}
	want, err := cube.Tabulate(ctx, original)
	if err != nil {
		return err
	}
	converted, err := oracle.New(ctx, written)
	if err != nil {
		return err
	}
	got, err := cube.Tabulate(ctx, converted)
	if err == nil && !slices.Equal(got.Outmaps(), want.Outmaps()) {
		warn("the written model has the same solution but another cube, because it breaks some ties the other way")
	}
	return err
}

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
	weight := modelmath.Signed(m, epsilon)
	columns, targets := withSlacks(m)
	box := &model.Model{Name: m.Name, Constant: dot(targets, targets).Mul(rational.New(1, 2))}
	q := gradient(&model.Model{Columns: columns, Quadratic: m.Quadratic})
	a := make([][]rational.Number, len(columns))
	for j, column := range columns {
		a[j] = make([]rational.Number, len(m.Rows))
		for _, e := range column.Entries {
			a[j][e.Row] = e.Value
		}
		cost := weight.Mul(column.Cost).Sub(dot(a[j], targets))
		box.Columns = append(box.Columns, model.Column{Name: column.Name, Cost: cost, Bounds: column.Bounds})
		for i := range j + 1 {
			value := weight.Mul(q[i][j]).Add(dot(a[i], a[j]))
			if i == j && j < len(m.Columns) {
				value = value.Add(epsilon.Mul(epsilon))
			}
			if !value.IsZero() {
				box.Quadratic = append(box.Quadratic, model.QuadraticEntry{I: i, J: j, Value: value})
			}
		}
	}
	return box, nil
}

// withSlacks writes Ax − s as a matrix times (x, s), less the targets. It returns m's
// columns with one more for each s that is not fixed, and each other s as a target.
func withSlacks(m *model.Model) (columns []model.Column, targets []rational.Number) {
	columns, targets = slices.Clone(m.Columns), make([]rational.Number, len(m.Rows))
	for i, row := range m.Rows {
		if row.IsFixed() {
			targets[i] = row.Lower.Value
			continue
		}
		s := model.Column{Name: row.Name, Bounds: row.Bounds, Entries: []model.Entry{{Row: i, Value: rational.Int(-1)}}}
		for slices.ContainsFunc(columns, func(c model.Column) bool { return c.Name == s.Name }) {
			s.Name += "_row" // a row may have a column's name
		}
		columns = append(columns, s)
	}
	return columns, targets
}

func dot(a, b []rational.Number) (sum rational.Number) {
	for i := range a {
		sum = sum.Add(a[i].Mul(b[i]))
	}
	return sum
}
