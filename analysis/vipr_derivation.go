// MERGED: Package vipr writes the answer of an LP as a certificate in the VIPR 1.0
// format of Cheung, Gleixner and Steffy, for which independent checkers exist.
//
// Each finite side of a column or row becomes one constraint. The proof is a
// single derivation: those constraints, weighted by their multipliers, add up
// to the bound on the objective or to a contradiction.

package analysis

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// ErrUnsupported says that the format cannot hold the model or its answer.
var ErrUnsupported = fmt.Errorf("%w: VIPR holds only optimal and infeasible linear programs", errors.ErrUnsupported)

// writeVIPR restates c, which [certify.Check] has accepted for m, in VIPR 1.0.
// If ctx ends first, what it has written is of no use.
func writeVIPR(ctx context.Context, w io.Writer, m *model.Model, c *certify.Certificate) error {
	if !m.IsLinear() || c.Status == certify.Unbounded {
		return ErrUnsupported
	}
	f := &file{Writer: bufio.NewWriter(w), model: withConstantColumn(m)}
	f.problem = optimum.FromModel(f.model)
	f.writeProblem()
	switch {
	case c.Crossed != nil:
		f.writeCrossing(*c.Crossed)
	case c.Status == certify.Infeasible:
		f.writeContradiction(f.weights(ctx, rational.NewVector(len(f.model.Columns)), c.Pole().Y))
	default:
		f.writeOptimum(ctx, c)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return f.Flush()
}

// withConstantColumn turns the objective's constant, for which the format has
// no place, into the cost of a last column that is fixed at 1.
func withConstantColumn(m *model.Model) *model.Model {
	if m.Constant.IsZero() {
		return m
	}
	extended := *m
	constant := model.Column{Name: "objective_constant", Cost: m.Constant, Bounds: model.Exactly(rational.Int(1))}
	extended.Columns, extended.Constant = append(slices.Clip(m.Columns), constant), rational.Number{}
	return &extended
}

// A file is a certificate being written. Entries are the columns, then the rows.
type file struct {
	*bufio.Writer
	model   *model.Model
	problem *optimum.Problem

	// lower[k] and upper[k] are the constraints for the finite sides of entry k.
	lower, upper []int
}

// A pair is an index with its value: a coefficient, a coordinate or a weight.
type pair struct {
	index int
	value string
}

func (f *file) writePairs(pairs []pair) {
	fmt.Fprint(f, len(pairs))
	for _, p := range pairs {
		fmt.Fprintf(f, "  %d %s", p.index, p.value)
	}
}

// nonzeros lists v's entries in lowest terms, which checkers take for granted.
func nonzeros(ctx context.Context, v rational.Vector) []pair {
	var pairs []pair
	for i, text := range vectors.Fractions(ctx, v) {
		if v.Num[i].Sign() != 0 {
			pairs = append(pairs, pair{i, text})
		}
	}
	return pairs
}

// weights puts each multiplier of y, for the given costs of the minimisation,
// on the side that it holds. The weighted sum is then costᵀx ≥ a constant.
func (f *file) weights(ctx context.Context, cost, y rational.Vector) []pair {
	reducedCosts := vectors.Sum(cost, f.problem.ColumnForms().Apply(vectors.Negated(y)))
	if ctx.Err() != nil {
		return nil // the product is unfinished
	}
	var weights []pair
	first := 0
	for _, multipliers := range []rational.Vector{reducedCosts, y} {
		for _, p := range nonzeros(ctx, multipliers) {
			side := f.lower
			if multipliers.Num[p.index].Sign() < 0 {
				side = f.upper
			}
			weights = append(weights, pair{side[first+p.index], p.value})
		}
		first += multipliers.Len()
	}
	return weights
}

func (f *file) writeOptimum(ctx context.Context, c *certify.Certificate) {
	term := c.Constant()
	point := nonzeros(ctx, term.X)
	if n := term.X.Len(); n < len(f.model.Columns) {
		point = append(point, pair{n, "1"})
	}
	objective := c.Objective.String()
	fmt.Fprintf(f, "RTP range %s %s\nSOL 1\noptimum ", objective, objective)
	f.writePairs(point)
	fmt.Fprintln(f)

	weights, sense := f.weights(ctx, f.problem.Cost, term.Y), "G"
	if f.model.Maximize {
		sense = "L"
		for i := range weights {
			weights[i].value = viprNegated(weights[i].value)
		}
	}
	f.writeDerivation(sense+" "+objective+" OBJ", weights)
}

func viprNegated(number string) string {
	if number[0] == '-' {
		return number[1:]
	}
	return "-" + number
}

func (f *file) writeCrossing(place certify.Place) {
	k := place.Index
	if place.IsRow {
		k += len(f.model.Columns)
	}
	f.writeContradiction([]pair{{f.lower[k], "1"}, {f.upper[k], "-1"}})
}

// writeContradiction claims 0 ≥ 1, which any other absurdity dominates.
func (f *file) writeContradiction(weights []pair) {
	fmt.Fprint(f, "RTP infeas\nSOL 0\n")
	f.writeDerivation("G 1 0", weights)
}

func (f *file) writeDerivation(constraint string, weights []pair) {
	fmt.Fprintf(f, "DER 1\n%s %s  { lin ", viprDerivedName, constraint)
	f.writePairs(weights)
	fmt.Fprint(f, " } -1\n")
}
