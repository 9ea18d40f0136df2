package proof

// Which constraints to add up. The solver's own duals are the shortest, and so
// spread over every row that could help. A reader wants few.

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A form is a linear form, with its columns in order.
type form []term

type term struct {
	column int
	value  rational.Number
}

func formOf(values []rational.Number) (f form) {
	for j, value := range values {
		if !value.IsZero() {
			f = append(f, term{j, value})
		}
	}
	return f
}

func (f form) at(x []rational.Number) (sum rational.Number) {
	for _, t := range f {
		sum = sum.Add(t.value.Mul(x[t.column]))
	}
	return sum
}

func (f form) times(factor rational.Number) form {
	scaled := slices.Clone(f)
	for k := range scaled {
		scaled[k].value = scaled[k].value.Mul(factor)
	}
	return scaled
}

// A fact is one side of a row or column, or an equation.
type fact struct {
	kind     string // "row", "bound", or "optimum" for what every optimum satisfies
	name     string // of a row
	left     form
	relation int // the sign that the left side less the right one may have
	right    rational.Number
}

func factsOf(m *model.Model) (facts []fact) {
	add := func(f fact, b model.Bounds) {
		for _, side := range [...]struct {
			model.Bound
			relation int
		}{{b.Lower, 1}, {b.Upper, -1}} {
			if f.right, f.relation = side.Value, side.relation; b.IsFixed() {
				f.relation = 0
				facts = append(facts, f)
				return
			} else if side.Finite {
				facts = append(facts, f)
			}
		}
	}
	rows := make([]form, len(m.Rows))
	for j, column := range m.Columns {
		for _, e := range column.Entries {
			if !e.Value.IsZero() {
				rows[e.Row] = append(rows[e.Row], term{j, e.Value})
			}
		}
	}
	for i, row := range m.Rows {
		add(fact{kind: "row", name: row.Name, left: rows[i]}, row.Bounds)
	}
	for j, column := range m.Columns {
		add(fact{kind: "bound", left: form{{j, rational.Int(1)}}}, column.Bounds)
	}
	return facts
}

// A sum is facts with whole weights. They add up to "scale times the target is at least right".
type sum struct {
	facts        []fact
	weights      []rational.Number
	scale, right rational.Number
}

// sumTo returns a sum from which no row can be dropped. A target of nil asks for a contradiction.
func sumTo(ctx context.Context, target []rational.Number, columns int, facts []fact) (*sum, error) {
	lp, owners := weightsLP(target, columns, facts)
	result, err := solve(ctx, lp, nil)
	if err != nil {
		return nil, err
	}
	if result.Status != certify.Optimal {
		return nil, errors.New("no weights were found for the proof")
	}
	weightsIn := func(r *uso.Result) []rational.Number {
		weights := make([]rational.Number, len(facts))
		for k, owner := range owners {
			weights[owner] = weights[owner].Add(r.X.At(k))
		}
		return weights
	}
	weights := weightsIn(result)
	if len(formOf(weights)) > mostFacts {
		return nil, ErrTooLong
	}
	for dropped := range facts {
		if facts[dropped].kind != "row" || weights[dropped].IsZero() {
			continue
		}
		fewer := *lp
		fewer.Columns = slices.Clone(lp.Columns)
		for k, owner := range owners {
			if facts[owner].kind == "row" && (owner == dropped || weights[owner].IsZero()) {
				fewer.Columns[k].Bounds = model.Exactly(rational.Number{})
			}
		}
		other, err := solve(ctx, &fewer, result.Basis)
		if err != nil {
			return nil, err
		}
		if other.Status == certify.Optimal {
			result, weights = other, weightsIn(other)
		}
	}
	return wholeSum(facts, weights), nil
}

func solve(ctx context.Context, lp *model.Model, start *uso.Basis) (*uso.Result, error) {
	return uso.Solve(ctx, lp, uso.Options{Prove: certify.Answer, Start: start})
}

// weightsLP has a column for each sign that a fact's weight may have, and returns the fact of each.
// It minimises the sum of the rows' weights, which leaves most of them at 0.
func weightsLP(target []rational.Number, columns int, facts []fact) (lp *model.Model, owners []int) {
	lp = &model.Model{Rows: make([]model.Row, columns+1)}
	for j := range lp.Rows {
		lp.Rows[j].Name = strconv.Itoa(j)
		switch {
		case j < len(target):
			lp.Rows[j].Bounds = model.Exactly(target[j])
		case j < columns:
			lp.Rows[j].Bounds = model.Exactly(rational.Number{})
		case target == nil: // the right-hand sides
			lp.Rows[j].Bounds = model.Exactly(rational.Int(1))
		}
	}
	for owner, f := range facts {
		entries, size := []model.Entry{{Row: columns, Value: f.right}}, rational.Number{}
		for _, t := range f.left {
			entries = append(entries, model.Entry{Row: t.column, Value: t.value})
			if f.kind == "row" && t.value.Abs().Cmp(size) > 0 {
				size = t.value.Abs()
			}
		}
		add := func(cost rational.Number, bounds model.Bounds) {
			column := model.Column{Name: strconv.Itoa(len(owners)), Cost: cost, Bounds: bounds, Entries: entries}
			lp.Columns, owners = append(lp.Columns, column), append(owners, owner)
		}
		if f.relation >= 0 {
			add(size, model.AtLeast(rational.Number{}))
		}
		if f.relation <= 0 {
			add(size.Neg(), model.AtMost(rational.Number{}))
		}
	}
	return lp, owners
}

// wholeFactor returns the positive factor that makes values the least whole numbers.
func wholeFactor(values []rational.Number) rational.Number {
	common, divisor := rational.VectorOf(values), new(big.Int)
	for k := range common.Num {
		divisor = vectors.GCD(divisor, &common.Num[k])
	}
	if divisor.Sign() == 0 {
		return rational.Int(1)
	}
	return rational.FromFraction(common.Den, divisor)
}

func wholeSum(facts []fact, weights []rational.Number) *sum {
	s := &sum{scale: wholeFactor(weights)}
	for _, t := range formOf(weights) {
		weight := t.value.Mul(s.scale)
		s.facts, s.weights = append(s.facts, facts[t.column]), append(s.weights, weight)
		s.right = s.right.Add(weight.Mul(facts[t.column].right))
	}
	return s
}

// A square is factor·(form - centre)².
type square struct {
	factor, centre rational.Number
	form
}

// squaresOf writes ½(v - x)ᵀQ(v - x) as squares in v, by completing them in turn. Q must be semidefinite.
func squaresOf(m *model.Model, x []rational.Number) (squares []square, err error) {
	upper := make([]map[int]rational.Number, len(m.Columns))
	add := func(i, j int, value rational.Number) {
		if upper[i] == nil {
			upper[i] = map[int]rational.Number{}
		}
		upper[i][j] = upper[i][j].Add(value)
	}
	for _, q := range m.Quadratic {
		add(min(q.I, q.J), max(q.I, q.J), q.Value)
	}
	terms := 0
	for i, row := range upper {
		pivot := row[i]
		if pivot.IsZero() { // and so is its row
			continue
		}
		var f form
		for j, value := range row {
			if !value.IsZero() {
				f = append(f, term{j, value.Quo(pivot)})
			}
		}
		slices.SortFunc(f, func(a, b term) int { return a.column - b.column })
		if terms += len(f); terms > mostTerms || isLong(pivot) {
			return nil, ErrTooLong
		}
		for k, a := range f[1:] {
			for _, b := range f[k+1:] {
				add(a.column, b.column, a.value.Mul(b.value).Mul(pivot).Neg())
			}
		}
		squares = append(squares, square{pivot.Quo(rational.Int(2)), f.at(x), f})
	}
	return squares, nil
}
