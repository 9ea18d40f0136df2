package analysis

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// WriteVIPR restates the answer that c proves about m in the VIPR 1.0 format of
// Cheung, Gleixner and Steffy, which checkers by other authors read. The format
// holds only optimal and infeasible LPs: for other models the error matches
// [errors.ErrUnsupported], and nothing is written. The same goes for a certificate
// that is rejected. If ctx ends first, what has been written is of no use.
//
// The file restates the model. Variables keep their order, and none is an
// integer. Each finite bound of a column is a constraint NAME_lower, NAME_upper
// or NAME_fixed. A row keeps its name, unless it has two different bounds and
// becomes NAME_lower and NAME_upper. Free rows are left out. A model with no
// finite bound gets the constraint 0 ≥ 0, since viprchk rejects a file with none.
// The objective's constant becomes the cost of a last variable,
// objective_constant, which is fixed at 1. In names, spaces, control characters
// and % become _, and a name that is taken gets a suffix such as ~2.
//
// The proof is a single derivation: those constraints, weighted by their
// multipliers, add up to the bound on the objective or to a contradiction.
func WriteVIPR(ctx context.Context, w io.Writer, m *model.Model, c *certify.Certificate) error {
	if err := certify.Check(ctx, m, c); err != nil {
		return err
	}
	if !m.IsLinear() || c.Status == certify.Unbounded {
		return fmt.Errorf("%w: VIPR holds only optimal and infeasible linear programs", errors.ErrUnsupported)
	}
	f := &viprFile{Writer: bufio.NewWriter(w), model: withConstantColumn(m)}
	f.problem = optimum.FromModel(f.model)
	f.writeProblem()
	if c.Status == certify.Optimal {
		f.writeOptimum(ctx, c)
	} else {
		f.writeContradiction(ctx, c)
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

// A viprFile is a certificate being written. Entries are the columns, then the rows.
type viprFile struct {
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

func (f *viprFile) writePairs(pairs []pair) {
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
func (f *viprFile) weights(ctx context.Context, cost, y rational.Vector) []pair {
	reducedCosts := vectors.Sum(cost, f.problem.ColumnForms().Apply(vectors.Negated(y)))
	if ctx.Err() != nil {
		return nil // the file is of no use, and long numbers are slow to print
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

func (f *viprFile) writeOptimum(ctx context.Context, c *certify.Certificate) {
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
		for i, w := range weights {
			weights[i].value = strings.TrimPrefix("-"+w.value, "--")
		}
	}
	f.writeDerivation(sense+" "+objective+" OBJ", weights)
}

// writeContradiction claims 0 ≥ 1, which any other absurdity dominates.
func (f *viprFile) writeContradiction(ctx context.Context, c *certify.Certificate) {
	const absurdity = "G 1 0"
	fmt.Fprint(f, "RTP infeas\nSOL 0\n")
	if c.Crossed == nil {
		f.writeDerivation(absurdity, f.weights(ctx, rational.NewVector(len(f.model.Columns)), c.Pole().Y))
		return
	}
	k := entryOf(f.model, *c.Crossed)
	f.writeDerivation(absurdity, []pair{{f.lower[k], "1"}, {f.upper[k], "-1"}})
}

func (f *viprFile) writeDerivation(constraint string, weights []pair) {
	fmt.Fprintf(f, "DER 1\n%s %s  { lin ", viprDerivedName, constraint)
	f.writePairs(weights)
	fmt.Fprint(f, " } -1\n")
}
