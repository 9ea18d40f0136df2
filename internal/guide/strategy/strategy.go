package strategy

import (
	"cmp"
	"context"

	"github.com/uso-exact/uso/internal/fallback"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/activeset"
	"github.com/uso-exact/uso/internal/guide/simplex"
)

// A Method solves a problem from nothing.
type Method int

// The methods. Automatic races Simplex and InteriorPoint on an LP, and for a QP
// picks ActiveSet or InteriorPoint by its size.
const (
	Automatic Method = iota
	Simplex          // for LPs only
	ActiveSet
	InteriorPoint
)

// PivotingSize is the number of columns and rows up to which pivoting from
// nothing is quicker than an interior-point run and a crossover.
const PivotingSize = 150

// A Guide uses the method First on the user's model. On the auxiliary problems,
// which are known to be solvable, it uses Automatic, except that Simplex holds
// for all LPs. Its guesses depend on nothing but the problem.
type Guide struct {
	First Method
	From  guide.Basis // if not nil, where pivoting on the user's model starts instead

	// Used, if not nil, is told which method solved the user's LP or took up From.
	Used func(Method)
}

// Start solves a problem from nothing. A solvable one is already scaled.
func (g Guide) Start(ctx context.Context, p *guide.Problem, solvable bool) guide.Guess {
	method := g.First
	if solvable && (method != Simplex || p.Q != nil) {
		method = Automatic
	}
	switch {
	case !mayStart(ctx, p):
		return withoutBasis(p, guide.Stalled)
	case g.From != nil && !solvable && p.Q == nil:
		return g.reportMethod(simplex.SolveFrom(ctx, p, g.From), Simplex)
	case g.From != nil && !solvable:
		return g.reportMethod(activeset.Solve(ctx, scaled(p), g.From, activeset.Options{}), ActiveSet)
	case p.Q != nil || method == ActiveSet:
		return solveQP(ctx, p, method, solvable)
	case !solvable:
		return g.reportMethod(solveLP(ctx, p, method, false))
	}
	guess, _ := solveLP(ctx, p, method, true)
	if guess.Verdict != guide.Optimal {
		fallback.Note(ctx, fallback.MissedOptimum)
		return g.Resume(ctx, p, guess.Basis, true)
	}
	return guess
}

func (g Guide) reportMethod(guess guide.Guess, used Method) guide.Guess {
	if g.Used != nil {
		g.Used(used)
	}
	return guess
}

func solveQP(ctx context.Context, p *guide.Problem, method Method, solvable bool) guide.Guess {
	if method == Automatic && !hasInequalities(p) { // there is nothing to guess
		anyRepair := func() guide.Guess { return guide.Guess{} }
		return guide.Guess{Verdict: guide.Optimal, Basis: p.EquationsOnly(), Witness: -1, IfSingular: anyRepair}
	}
	if !solvable {
		p = scaled(p)
	}
	// Where few inequalities matter, or each moves few variables, the dual active-set method gets
	// from the equations to a projection's optimum a hundred times as quickly as the interior point.
	if solvable && isProjection(p) {
		return restartQP(ctx, p, p.EquationsOnly())
	}
	if method == InteriorPoint || (method == Automatic && len(p.Cost) > PivotingSize) {
		return followPath(ctx, p, solvable)
	}
	return pivot(ctx, p, solvable)
}

// Resume solves a scaled problem from a basis.
func (Guide) Resume(ctx context.Context, p *guide.Problem, start guide.Basis, solvable bool) guide.Guess {
	if !mayStart(ctx, p) {
		return withoutBasis(p, guide.Stalled)
	}
	if p.Q == nil {
		return simplex.Resume(ctx, p, start, solvable)
	}
	return activeset.Solve(ctx, p, start, activeset.Options{Solvable: solvable})
}

// pivot runs the primal active-set method from a feasible vertex.
func pivot(ctx context.Context, p *guide.Problem, solvable bool) guide.Guess {
	costless := &guide.Problem{A: p.A, Cost: make([]float64, len(p.Cost)), Lower: p.Lower, Upper: p.Upper}
	vertex := simplex.Solve(ctx, costless)
	if !solvable && vertex.Verdict == guide.Infeasible {
		return vertex
	}
	return activeset.Solve(ctx, p, vertex.Basis, activeset.Options{Solvable: solvable})
}

// scaled brings the entries of A, and the middle sizes of the bounds and of the
// costs, near 1.
func scaled(p *guide.Problem) *guide.Problem {
	p = guide.Scale(p, guide.ScalingOf(p))
	value, multiplier := cmp.Or(guide.MedianSize(p.Lower, p.Upper), 1), guide.MedianSize(p.Cost)
	if multiplier == 0 && p.Q != nil {
		multiplier = value * guide.MedianSize(p.Q.Value)
	}
	return p.InUnits(value, multiplier)
}

// isProjection reports whether Q is a positive diagonal.
func isProjection(p *guide.Problem) bool {
	for j := 0; p.Q != nil && j < p.Q.Columns(); j++ {
		if p.Q.Length(j) != 1 {
			return false
		}
	}
	return p.Q != nil
}

func hasInequalities(p *guide.Problem) bool {
	for k, lower := range p.Lower {
		if lower != p.Upper[k] && p.NearestState(k, guide.AtLower) != guide.AtZero {
			return true
		}
	}
	return false
}
