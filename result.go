package uso

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Result is an answer that [certify.Check] has accepted. Its vectors follow
// the model's order of columns and rows. From the level Shortest on they are
// canonical; at the level Answer they are any valid witnesses. A vector that
// does not apply has length 0.
type Result struct {
	Status certify.Status
	Proved certify.Level

	// Objective is the optimal value in the model's own sense, if Status is Optimal.
	Objective rational.Number

	// X is an optimum, or a feasible point of an unbounded model. For an
	// infeasible model it is, from Shortest on, a point that is feasible once
	// the rows have moved by RowShift.
	X rational.Vector

	// Duals are the shadow prices of an optimal model: the rate at which the
	// objective, in the model's own sense, grows with the bounds of each row.
	Duals rational.Vector

	// Ray is a direction along which the objective improves without end.
	Ray rational.Vector

	// RowShift, for an infeasible model from Shortest on, is the shortest
	// vector whose addition to both bounds of the rows makes it feasible.
	RowShift rational.Vector

	// Certificate proves all of the above.
	Certificate *certify.Certificate

	// Basis is the last one of the search for the answer, to start another from.
	Basis *Basis

	// Method is the method that found the answer; never Auto.
	Method Method

	// Evaluations counts the vertices at which the cube's oracle was asked.
	Evaluations int

	// Iterations counts the steps of the floating-point search that led to the answer.
	Iterations int

	// Pivots counts the pivots of the methods PPPA and PPPAExact.
	Pivots int

	// Fallbacks names what was tried in vain on the way, in alphabetical order.
	// It is empty on an ordinary run. A fallback costs time, never correctness.
	Fallbacks []string
}

// Activities returns Ax, the value of each row of m at X. It has length 0 where
// X has. The model may have changed since it was solved, as for
// [Result.ReducedCosts]: this tells whether X satisfies a new row.
func (r *Result) Activities(m *model.Model) rational.Vector {
	if r.X.Den == nil {
		return rational.Vector{}
	}
	return optimum.FromModel(m).Activities(r.pointIn(m))
}

// ReducedCosts returns c + Qx - Aᵀ·Duals: the rate at which the objective, in
// the model's own sense, grows with the bounds of each column. It has length 0
// unless Status is Optimal.
//
// The model may have changed since it was solved, so this prices a new column.
// Columns and rows are matched by name, or by place if they were renamed. A
// new column has the value 0, and a new row the dual 0.
func (r *Result) ReducedCosts(m *model.Model) rational.Vector {
	if r.Status != certify.Optimal {
		return rational.Vector{}
	}
	p, columns := optimum.FromModel(m), sparse.All(len(m.Columns))
	x, y := r.pointIn(m), modelmath.SignedVector(m, r.dualsIn(m))
	return modelmath.SignedVector(m, p.ColumnMultipliers(x, y, columns))
}

func (r *Result) pointIn(m *model.Model) rational.Vector {
	solved := cmp.Or(r.Basis, new(Basis)).Columns
	return rearranged(r.X, solved, len(m.Columns), func(j int) string { return m.Columns[j].Name })
}

func (r *Result) dualsIn(m *model.Model) rational.Vector {
	solved := cmp.Or(r.Basis, new(Basis)).Rows
	return rearranged(r.Duals, solved, len(m.Rows), func(i int) string { return m.Rows[i].Name })
}

// rearranged returns v, whose entries had the names of solved, in the order of count present names.
func rearranged(v rational.Vector, solved []BasisEntry, count int, name func(int) string) rational.Vector {
	isUnchanged := count == v.Len()
	for k := 0; isUnchanged && k < min(count, len(solved)); k++ {
		isUnchanged = solved[k].Name == name(k)
	}
	if isUnchanged {
		return v
	}
	places := make(map[string]int, count)
	for k := range count {
		places[name(k)] = k
	}
	moved := rational.Vector{Num: make([]big.Int, count), Den: cmp.Or(v.Den, big.NewInt(1))}
	isMatched, isGone := make([]bool, count), make([]bool, v.Len())
	for k := range v.Num {
		isGone[k] = true
		if k >= len(solved) {
			continue
		}
		if place, found := places[solved[k].Name]; found {
			moved.Num[place], isMatched[place], isGone[k] = v.Num[k], true, false
		}
	}
	for k := range min(count, v.Len()) {
		if isGone[k] && !isMatched[k] { // it was renamed
			moved.Num[k] = v.Num[k]
		}
	}
	return moved
}

// result reads the Result off the best certificate.
func (s *solver) result(ctx context.Context) (*Result, error) {
	c := s.proved
	r := &Result{
		Status: c.Status, Proved: c.Proves, Objective: c.Objective, Certificate: c,
		Method: s.chosenMethod(), Evaluations: s.evaluations, Pivots: s.pivots, Iterations: s.iterations,
	}
	for _, reason := range s.fallbacks.Reasons() {
		r.Fallbacks = append(r.Fallbacks, string(reason))
	}
	if c.Status != certify.Infeasible || c.Proves > certify.Answer {
		if err := s.readVectors(ctx, r); err != nil {
			return nil, err
		}
	}
	if s.basis != nil {
		r.Basis = namedBasis(s.model, s.basis)
	} else {
		r.Basis = BasisAt(s.model, r.X)
	}
	return r, nil
}

func (s *solver) readVectors(ctx context.Context, r *Result) error {
	pole, constant := r.Certificate.Pole(), r.Certificate.Constant()
	r.X = constant.X
	switch r.Status {
	case certify.Infeasible:
		r.RowShift = vectors.Negated(pole.Y)
	case certify.Optimal:
		r.Duals = modelmath.SignedVector(s.model, constant.Y)
	}
	if pole.X.IsZero() {
		return nil
	}
	r.Ray = pole.X
	if r.Proved == certify.Answer {
		return nil
	}
	r.X = levels.FirstFeasible(s.model, pole, constant)
	return s.checkRayOrigin(ctx, r)
}

// checkRayOrigin has certify accept the point beside a ray, which is no term of
// the certificate: the two prove that the model, its rows shifted, is unbounded.
func (s *solver) checkRayOrigin(ctx context.Context, r *Result) error {
	shifted := *s.model
	shifted.Rows = slices.Clone(shifted.Rows)
	for i := range r.RowShift.Len() {
		shifted.Rows[i].Bounds = modelmath.Shifted(shifted.Rows[i].Bounds, r.RowShift.At(i))
	}
	noDuals := rational.NewVector(len(shifted.Rows))
	return certify.Check(ctx, &shifted, &certify.Certificate{
		Status: certify.Unbounded, Proves: certify.Answer, Convexity: s.convexity,
		Terms: []certify.Term{{X: r.Ray, Y: noDuals}, {X: r.X, Y: noDuals}},
	})
}
