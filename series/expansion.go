package series

import (
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/bareiss"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/rational"
)

// An Expansion is the series at one vertex. It computes terms when they are
// first needed, and is not safe for concurrent use.
type Expansion struct {
	system      *vertexSystem
	blocks      []inverseBlock // of (matrixScale·M_J)⁺
	denominator *big.Int       // of every block
	terms       []term         // from power -1 on
}

// A term is a coefficient of the unknowns: z/(scale·dataScale).
type term struct {
	z     []big.Int
	scale *big.Int
}

// An inverseBlock maps the entries from to the entries to.
type inverseBlock struct {
	inverse  *bareiss.Pseudoinverse
	from, to []int
	negated  bool
}

// Expand returns the series at the vertex v.
func (s *System) Expand(ctx context.Context, v certify.Vertex) (*Expansion, error) {
	vs, err := s.at(v)
	if err != nil {
		return nil, err
	}
	blocks, err := vs.invert(ctx)
	if err != nil {
		return nil, err
	}
	e := &Expansion{system: vs, blocks: blocks, denominator: blocks[0].inverse.Denominator()}
	constant := term{e.applyInverse(vs.rhs), e.denominator}
	// What M·z₀ leaves of r is its projection on the kernel.
	pole := term{bareiss.Zeros(len(s.entries)), new(big.Int).Mul(e.denominator, s.matrixScale)}
	var sum bareiss.Sum
	for _, k := range vs.unknowns {
		addForm(&sum, s.entries[k].row, constant.z)
		sum.Sub(e.denominator, &vs.rhs[k])
		sum.Take(&pole.z[k]).Neg(&pole.z[k])
	}
	e.terms = []term{pole, constant}
	return e, nil
}

// invert factors M_J. Where Q_J is zero, M_J⁺ = [[0, A⁺], [−A⁺ᵀ, 0]], and A alone is enough.
func (vs *vertexSystem) invert(ctx context.Context) ([]inverseBlock, error) {
	split, _ := slices.BinarySearch(vs.unknowns, vs.columns)
	columns, rows := vs.unknowns[:split], vs.unknowns[split:]
	isCurved := func(k int) bool {
		return slices.ContainsFunc(vs.entries[k].row, func(a element) bool {
			return a.index < vs.columns && vs.position[a.index] >= 0
		})
	}
	if slices.ContainsFunc(columns, isCurved) {
		inverse, err := bareiss.NewPseudoinverse(ctx, vs.block(vs.unknowns, vs.unknowns))
		return []inverseBlock{{inverse, vs.unknowns, vs.unknowns, false}}, err
	}
	inverse, err := bareiss.NewPseudoinverse(ctx, vs.block(rows, columns))
	if err != nil {
		return nil, err
	}
	return []inverseBlock{{inverse, rows, columns, false}, {inverse.Transposed(), columns, rows, true}}, nil
}

// applyInverse returns denominator·(matrixScale·M_J)⁺·z.
func (e *Expansion) applyInverse(z []big.Int) []big.Int {
	result := make([]big.Int, len(z))
	for _, block := range e.blocks {
		part := block.inverse.Apply(sparse.Gather(z, block.from))
		for i, k := range block.to {
			result[k] = part[i]
			if block.negated {
				result[k].Neg(&result[k])
			}
		}
	}
	return result
}

// term returns the coefficient of a power ≥ -1.
func (e *Expansion) term(ctx context.Context, power int) (term, error) {
	for len(e.terms)-2 < power {
		if ctx.Err() != nil {
			return term{}, context.Cause(ctx)
		}
		last := e.terms[len(e.terms)-1]
		next := term{e.applyInverse(last.z), new(big.Int).Mul(last.scale, e.denominator)}
		for _, k := range e.system.unknowns {
			next.z[k].Mul(&next.z[k], e.system.matrixScale).Neg(&next.z[k])
		}
		e.terms = append(e.terms, next)
	}
	return e.terms[power+1], nil
}

// Term returns the coefficient of ε^power, which is zero below power -1. It fails only when ctx ends.
func (e *Expansion) Term(ctx context.Context, power int) (certify.Term, error) {
	if power < -1 {
		return e.system.publish(term{make([]big.Int, len(e.system.entries)), big.NewInt(1)}, false), nil
	}
	t, err := e.term(ctx, power)
	if err != nil {
		return certify.Term{}, err
	}
	return e.system.publish(t, power == 0), nil
}

// publish returns a copy of t in lowest terms, with or without the pinned columns.
func (vs *vertexSystem) publish(t term, withPins bool) certify.Term {
	z := rational.NewVector(len(vs.entries))
	z.Den.Mul(t.scale, vs.dataScale)
	for k := range z.Num {
		if withPins && k < vs.columns && vs.pins[k] != nil {
			z.Num[k].Mul(vs.pins[k], t.scale)
		} else {
			z.Num[k].Set(&t.z[k])
		}
	}
	z = vectors.Reduced(context.Background(), z)
	x, y := z.Num[:vs.columns:vs.columns], z.Num[vs.columns:]
	return certify.Term{X: rational.Vector{Num: x, Den: z.Den}, Y: rational.Vector{Num: y, Den: z.Den}}
}
