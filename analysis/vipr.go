package analysis

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/padic"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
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
	reducedCosts := vectors.Sum(cost, padic.Apply(f.problem.A, vectors.Negated(y)))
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
	k := modelmath.EntryOf(f.model, *c.Crossed)
	f.writeDerivation(absurdity, []pair{{f.lower[k], "1"}, {f.upper[k], "-1"}})
}

func (f *viprFile) writeDerivation(constraint string, weights []pair) {
	fmt.Fprintf(f, "DER 1\n%s %s  { lin ", viprDerivedName, constraint)
	f.writePairs(weights)
	fmt.Fprint(f, " } -1\n")
}

const viprDerivedName = "conclusion"

// writeProblem writes the sections up to CON, and numbers the constraints.
func (f *viprFile) writeProblem() {
	m := f.model
	fmt.Fprintf(f, "VER 1.0\nVAR %d\n", len(m.Columns))
	variables := viprNames{}
	var costs []pair
	for j := range m.Columns {
		fmt.Fprintln(f, variables.claim(m.Columns[j].Name))
		if cost := m.Columns[j].Cost; !cost.IsZero() {
			costs = append(costs, pair{j, cost.String()})
		}
	}
	sense := "min"
	if m.Maximize {
		sense = "max"
	}
	fmt.Fprintf(f, "INT 0\nOBJ %s\n", sense)
	f.writePairs(costs)
	fmt.Fprintln(f)
	f.writeConstraints()
}

// A constraint is one side of an entry, or both sides of a fixed one.
type constraint struct {
	entry int
	sense byte // G, L or E
	bound rational.Number
	name  string
}

func (f *viprFile) writeConstraints() {
	var constraints []constraint
	onColumns := 0
	f.lower, f.upper = make([]int, len(f.problem.Bounds)), make([]int, len(f.problem.Bounds))
	for k := range f.problem.Bounds {
		f.lower[k] = len(constraints)
		constraints = append(constraints, f.constraintsOf(k)...)
		f.upper[k] = len(constraints) - 1
		if k < len(f.model.Columns) {
			onColumns = len(constraints)
		}
	}
	if len(constraints) == 0 {
		fmt.Fprint(f, "CON 1 0\ntrivial G 0  0\n") // viprchk takes an empty section for a failure
		return
	}
	fmt.Fprintf(f, "CON %d %d\n", len(constraints), onColumns)
	names := viprNames{viprDerivedName: 1}
	for _, c := range constraints {
		fmt.Fprintf(f, "%s %c %s  ", names.claim(c.name), c.sense, c.bound)
		f.writePairs(f.coefficients(c.entry))
		fmt.Fprintln(f)
	}
}

// constraintsOf keeps a row's name where the row is one constraint.
func (f *viprFile) constraintsOf(k int) (sides []constraint) {
	b, place := f.problem.Bounds[k], modelmath.PlaceOf(f.model, k)
	add := func(sense byte, bound model.Bound, suffix string) {
		if place.IsRow && b.Directions() != model.LowerSide|model.UpperSide {
			suffix = ""
		}
		if bound.Finite {
			sides = append(sides, constraint{k, sense, bound.Value, place.Name(f.model) + suffix})
		}
	}
	if b.IsFixed() {
		add('E', b.Lower, "_fixed")
	} else {
		add('G', b.Lower, "_lower")
		add('L', b.Upper, "_upper")
	}
	return sides
}

func (f *viprFile) coefficients(k int) []pair {
	n := len(f.model.Columns)
	if k < n {
		return []pair{{k, "1"}}
	}
	columns, values := f.problem.Rows().Column(k - n)
	pairs := make([]pair, len(columns))
	for t, j := range columns {
		pairs[t] = pair{int(j), values[t].String()}
	}
	return pairs
}

// A viprNames counts how often each name has been asked for.
type viprNames map[string]int

// claim returns a new name like the given one that the format can hold: one
// word, without the character that starts a comment.
func (s viprNames) claim(name string) string {
	name = strings.Map(func(r rune) rune {
		if r == '%' || unicode.IsSpace(r) || !unicode.IsGraphic(r) {
			return '_'
		}
		return r
	}, name)
	for s[name]++; s[name] > 1; s[name]++ {
		name += "~" + strconv.Itoa(s[name])
	}
	return name
}
