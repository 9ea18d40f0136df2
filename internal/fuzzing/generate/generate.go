// Package generate makes seeded models that are hard on floating-point solvers.
//
// Every model is a minimisation without a constant, and all its data are
// doubles, so that any solver can be given exactly the same problem.
package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/uso-exact/uso/model"
)

// Version changes whenever a seed starts to give other models.
const Version = 1

// mutation is the family that varies the user's own model.
const mutation = "mutation"

// maxSize bounds the rows and the columns of the dense families.
const maxSize = 1000

// smallSize is the size up to which any solver needs only milliseconds, and so gets a short time limit.
const smallSize = 25

// A Family is one kind of model.
type Family struct {
	Name        string
	Description string
	Quadratic   bool
	draw        func(*source) *draft
}

// Families lists all families.
var Families = []Family{
	{"primal-degenerate", "more sides meet at the optimum than a vertex needs", false, primalDegenerate},
	{"dual-degenerate", "a whole face is optimal", false, dualDegenerate},
	{"degenerate", "both at once", false, degenerate},
	{"rank-deficient", "rows and columns that are combinations of others", false, rankDeficient},
	{"barely-infeasible", "a row misses the feasible set by 2^-4 to 2^-30, or just meets it", false, barelyInfeasible},
	{"barely-unbounded", "a ray gains 2^-4 to 2^-30 a unit, or just fails to", false, barelyUnbounded},
	{"badly-scaled", "rows and columns scaled by 2^-12 to 2^12", false, badlyScaled},
	{"hilbert", "a rounded Hilbert matrix", false, hilbert},
	{"klee-minty", "the squashed cube on which Dantzig's rule visits every vertex", false, kleeMinty},
	{"cycling", "textbook examples on which the simplex method cycles, shuffled and scaled", false, cycling},
	{"qp-degenerate", "degenerate, with a Hessian that is often singular", true, degenerate},
	{"qp-rank-deficient", "rank-deficient, with such a Hessian", true, rankDeficient},
	{"qp-barely-infeasible", "barely infeasible, with such a Hessian", true, barelyInfeasible},
	{"qp-barely-unbounded", "barely unbounded along a direction in which the Hessian is flat", true, barelyUnbounded},
	{"qp-badly-scaled", "badly scaled, the Hessian too", true, badlyScaled},
	{"qp-hilbert", "Hilbert-like rows, and the square of a Hilbert matrix as the Hessian", true, hilbert},
	{mutation, "a few changes to a model of yours", false, nil},
}

// Options say which models to make.
type Options struct {
	Seed uint64
	// Families to draw from. If there are none, it is mutation for a Base, and
	// otherwise all the others that Quadratic allows.
	Families      []string
	Quadratic     bool
	Rows, Columns int          // 0 leaves it to chance
	Base          *model.Model // what the family mutation varies
	BaseName      string       // what messages call it
}

// A Generator is an endless numbered list of models. It is safe for concurrent use.
type Generator struct {
	options  Options
	families []Family
}

// A Case is one model of the list.
type Case struct {
	Family string
	Model  *model.Model
}

// New checks the options and returns their generator.
func New(opts Options) (*Generator, error) {
	if min(opts.Rows, opts.Columns) < 0 || max(opts.Rows, opts.Columns) > maxSize {
		return nil, fmt.Errorf("the numbers of rows and columns must be between 1 and %d", maxSize)
	}
	if opts.Base != nil && len(opts.Families) == 0 {
		opts.Families = []string{mutation}
	}
	g := &Generator{options: opts}
	g.options.Families = nil // to be named in the order of the table
	var known []string
	for _, family := range Families {
		known = append(known, family.Name)
		byDefault := len(opts.Families) == 0 && family.Name != mutation && (opts.Quadratic || !family.Quadratic)
		if byDefault || slices.Contains(opts.Families, family.Name) {
			g.families, g.options.Families = append(g.families, family), append(g.options.Families, family.Name)
		}
	}
	for _, name := range opts.Families {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("unknown family %.40q; choose from %s", name, strings.Join(known, ", "))
		}
	}
	if slices.Contains(opts.Families, mutation) != (opts.Base != nil) {
		return nil, errors.New("the family mutation and a model to mutate need each other")
	}
	if opts.Base != nil {
		if err := opts.Base.Validate(); err != nil {
			return nil, err
		}
		base, err := Portable(opts.Base)
		if err != nil {
			return nil, err
		}
		if len(base.Columns) == 0 {
			return nil, errors.New("the model to mutate has no columns")
		}
		g.options.Base = base
	}
	return g, nil
}

// Options returns the options in force: all families are named, and the base is portable.
func (g *Generator) Options() Options { return g.options }

// IsSmall reports whether the models start from at most smallSize rows and columns together.
func (g *Generator) IsSmall() bool {
	size := g.options.Rows + cmp.Or(g.options.Columns, g.options.Rows)
	if base := g.options.Base; base != nil {
		size = max(size, len(base.Rows)+len(base.Columns))
	}
	return size <= smallSize
}

// IsQuadratic reports whether any model can be a QP.
func (g *Generator) IsQuadratic() bool {
	base := g.options.Base
	return base != nil && !base.IsLinear() || slices.ContainsFunc(g.families, func(f Family) bool { return f.Quadratic })
}

// Case returns the model with the given index, which depends on nothing but
// that and the options.
func (g *Generator) Case(index uint64) Case {
	s := &source{Rand: rand.New(rand.NewPCG(g.options.Seed, scramble(index)))}
	family := g.families[s.IntN(len(g.families))]
	var m *model.Model
	if family.Name == mutation {
		m = mutate(s, g.options.Base)
	} else {
		s.chooseShape(g.options, family.Quadratic)
		m = family.draw(s).model()
	}
	m.Name = family.Name
	return Case{family.Name, m}
}

// scramble is the finaliser of SplitMix64. It keeps the streams of
// neighbouring indices from starting at neighbouring states.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
