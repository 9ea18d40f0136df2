package levels

import (
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/rational"
)

// A part is the columns and rows in which later terms can still be non-zero. A
// pinned column and a released row are zero in all of them, and after term 0
// that is often most of the model.
type part struct {
	*optimum.Matrices
	columns, rows []int // of the model
	entries       []int // both, numbered as the model's entries
	basis         guide.Basis
	whole         *optimum.Matrices
}

func wholeOf(m *optimum.Matrices, basis guide.Basis) *part {
	n, rows := m.Size()
	return &part{m, sparse.All(n), sparse.All(rows), sparse.All(n + rows), basis, m}
}

// narrow drops what has been decided, if that is enough to repay new matrices.
// It keeps what the basis solves for, so that the basis stays one.
func (p *part) narrow(d decisions) {
	n, m := p.Size()
	columns := sparse.Where(n, func(j int) bool { return d[p.entries[j]].pinned == 0 || p.basis[j] == guide.Basic })
	rows := sparse.Where(m, func(i int) bool { return d[p.entries[n+i]] != sides{} || p.basis[n+i] != guide.Basic })
	const mostKept = 2.0 / 3 // of the matrix's area; keeping more saves less than the copy costs
	if float64(len(columns)*len(rows)) >= mostKept*float64(n*m) {
		return
	}
	kept := slices.Clone(columns)
	for _, i := range rows {
		kept = append(kept, n+i)
	}
	*p = part{
		Matrices: optimum.NewMatrices(p.A.Select(rows, columns), p.Q.Select(columns, columns)),
		columns:  sparse.Gather(p.columns, columns), rows: sparse.Gather(p.rows, rows),
		entries: sparse.Gather(p.entries, kept), basis: sparse.Gather(p.basis, kept), whole: p.whole,
	}
}

// decided returns a copy of the part's decisions.
func (p *part) decided(d decisions) decisions { return sparse.Gather(d, p.entries) }

// decide takes in a term of the part, which solves the given problem.
func (p *part) decide(d decisions, level *optimum.Problem, term certify.Term) {
	own := p.decided(d)
	own.decide(readTies(level, term, own))
	for t, k := range p.entries {
		d[k] = own[t]
	}
}

// after returns the problem for the term after one of the model, of power 0 or more.
func (p *part) after(term certify.Term, d decisions) *optimum.Problem {
	if p.Matrices != p.whole {
		term = certify.Term{X: vectors.Gather(term.X, p.columns), Y: vectors.Gather(term.Y, p.rows)}
	}
	return &optimum.Problem{Matrices: p.Matrices, Bounds: p.decided(d).conditions(nil), Cost: term.X, Shift: term.Y}
}

// widen turns a term of the part into one of the model.
func (p *part) widen(x, y rational.Vector) certify.Term {
	if p.Matrices == p.whole {
		return certify.Term{X: x, Y: y}
	}
	n, m := p.whole.Size()
	return certify.Term{X: vectors.Scatter(x, p.columns, n), Y: vectors.Scatter(y, p.rows, m)}
}
