package analysis

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Conflict is an irreducible infeasible set: no point satisfies all of its
// sides, and some point satisfies any fewer. The first claim is certified, and
// the second rests on a rank. A model may have many conflicts, some smaller.
type Conflict struct {
	Sides []Side // rows first

	// Weights has an integer for each side: positive for a lower bound and
	// negative for an upper one. The weighted sides add up to 0 ≥ Excess, which
	// is positive.
	Weights rational.Vector
	Excess  rational.Number

	// Model has those sides and no others, except that an equation keeps both.
	// It has only the columns that they mention, and no objective.
	Model *model.Model
}

// FindConflict returns a conflict among the constraints of m, or nil if it is
// feasible. The objective plays no part, and need not be convex.
func FindConflict(ctx context.Context, m *model.Model) (*Conflict, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	constraints := withoutObjective(m)
	r, err := answerOf(ctx, constraints)
	if err != nil || r.Status != certify.Infeasible {
		return nil, err
	}
	c, err := newProvedModel(constraints, r.Certificate).conflict(ctx)
	return c, causeOf(ctx, err)
}

// withoutObjective returns a minimisation of 0 that shares the rows and entries of m.
func withoutObjective(m *model.Model) *model.Model {
	bare := &model.Model{Name: m.Name, Columns: slices.Clone(m.Columns), Rows: m.Rows}
	for j := range bare.Columns {
		bare.Columns[j].Cost = rational.Number{}
	}
	return bare
}

func (pm *provedModel) conflict(ctx context.Context) (*Conflict, error) {
	if pm.proof.Crossed != nil {
		return crossedConflict(ctx, pm.model, *pm.proof.Crossed)
	}
	farkas, err := pm.extremeFarkasVector(ctx)
	if err != nil {
		return nil, err
	}
	weights := vectors.Slice(farkas.Point, 0, len(pm.problem.Bounds)) // of the rows, and then of the columns
	support := sparse.Where(weights.Len(), func(t int) bool { return weights.Num[t].Sign() != 0 })
	sides := make([]Side, len(support))
	for s, t := range support {
		entry := (t + len(pm.model.Columns)) % weights.Len()
		sides[s] = Side{modelmath.PlaceOf(pm.model, entry), weights.Num[t].Sign() < 0}
	}
	return newConflict(ctx, pm.model, sides, coprimeIntegers(ctx, vectors.Gather(weights, support)))
}

// crossedConflict returns the two bounds that cross, or only one if that alone
// excludes 0 from a row without entries.
func crossedConflict(ctx context.Context, m *model.Model, place certify.Place) (*Conflict, error) {
	sides := []Side{{place, false}, {place, true}}
	weights := rational.VectorOf([]rational.Number{rational.Int(1), rational.Int(-1)})
	if place.IsRow && len(restricted(m, sides).Columns) == 0 {
		kept := 1
		if m.Rows[place.Index].Lower.Value.Sign() > 0 {
			kept = 0
		}
		sides, weights = sides[kept:kept+1], vectors.Slice(weights, kept, kept+1)
	}
	return newConflict(ctx, m, sides, weights)
}

// coprimeIntegers returns the least positive multiple of v that is integral. Some entry
// must not be zero: as the denominator, it lets all that the entries share cancel.
func coprimeIntegers(ctx context.Context, v rational.Vector) rational.Vector {
	first := slices.IndexFunc(v.Num, func(x big.Int) bool { return x.Sign() != 0 })
	v = vectors.Reduced(ctx, rational.Vector{Num: v.Num, Den: new(big.Int).Abs(&v.Num[first])})
	return rational.Vector{Num: v.Num, Den: big.NewInt(1)}
}

// extremeFarkasVector finds a vertex of the polyhedron of Farkas vectors. Its
// support is irreducible (Gleeson and Ryan): without any one side, the normals
// of the rest are independent.
func (pm *provedModel) extremeFarkasVector(ctx context.Context) (*face.Face, error) {
	y := pm.proof.Pole().Y
	for isFirst := true; ; isFirst = false {
		farkas := face.Farkas(pm.problem, y)
		d, err := farkas.Line(ctx)
		if err != nil || d.Len() == 0 {
			return farkas, err
		}
		if isFirst { // one solve is quicker than a walk, which drops one side at each step
			if y, err = pm.basicFarkasVector(ctx); err != nil {
				return nil, err
			}
			continue
		}
		// All bounds are signs, so one of the two ways is blocked.
		var blocked bool
		if y, blocked = farkas.Walk(ctx, d); !blocked {
			y, _ = farkas.Walk(ctx, vectors.Negated(d))
		}
	}
}

// basicFarkasVector solves the rows that the certificate's Farkas vector uses.
// That may combine many conflicts; the simplex method stops at the first it meets.
func (pm *provedModel) basicFarkasVector(ctx context.Context) (rational.Vector, error) {
	p, farkas := pm.problem, pm.proof.Pole().Y
	n := len(pm.model.Columns)
	rows := sparse.Where(farkas.Len(), func(i int) bool { return farkas.Num[i].Sign() != 0 })
	columns := sparse.Where(n, func(j int) bool {
		index, _ := p.A.Column(j)
		return slices.ContainsFunc(index, func(i int32) bool { return farkas.Num[i].Sign() != 0 })
	})
	bounds := append(sparse.Gather(p.Bounds, columns), sparse.Gather(p.Bounds[n:], rows)...)
	result, err := answerOf(ctx, face.ModelOf(p.A.Select(rows, columns), bounds))
	if err != nil {
		return rational.Vector{}, err
	}
	return vectors.Scatter(result.Certificate.Pole().Y, rows, farkas.Len()), nil
}

// newConflict cuts the sides out of m, and has certify accept that they are
// infeasible by themselves.
func newConflict(ctx context.Context, m *model.Model, sides []Side, weights rational.Vector) (*Conflict, error) {
	c := &Conflict{Sides: sides, Weights: weights, Model: restricted(m, sides)}
	for s, side := range sides {
		c.Excess = c.Excess.Add(weights.At(s).Mul(side.bound(m).Value))
	}
	if err := certify.Check(ctx, c.Model, c.certificate()); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Conflict) certificate() *certify.Certificate {
	proof := &certify.Certificate{Status: certify.Infeasible, Proves: certify.Answer}
	if len(c.Sides) == 2 && c.Sides[0].Place == c.Sides[1].Place {
		proof.Crossed = &certify.Place{IsRow: c.Sides[0].IsRow}
		return proof
	}
	columns, rows := len(c.Model.Columns), len(c.Model.Rows)
	zero := certify.Term{X: rational.NewVector(columns), Y: rational.NewVector(rows)}
	proof.Terms = []certify.Term{{X: zero.X, Y: vectors.Slice(c.Weights, 0, rows)}, zero}
	return proof
}

// restricted returns the model that has only the given sides of m.
func restricted(m *model.Model, sides []Side) *model.Model {
	kept := map[certify.Place]model.Bounds{}
	for _, s := range sides {
		all, bounds := s.Bounds(m), kept[s.Place]
		if s.Upper || all.IsFixed() {
			bounds.Upper = all.Upper
		}
		if !s.Upper || all.IsFixed() {
			bounds.Lower = all.Lower
		}
		kept[s.Place] = bounds
	}
	part := &model.Model{Name: derivedName(m, "conflict")}
	position := slices.Repeat([]int{-1}, len(m.Rows))
	for i, row := range m.Rows {
		if bounds, ok := kept[certify.Place{IsRow: true, Index: i}]; ok {
			position[i] = len(part.Rows)
			part.Rows = append(part.Rows, model.Row{Name: row.Name, Bounds: bounds})
		}
	}
	for j, column := range m.Columns {
		var entries []model.Entry
		for _, e := range column.Entries {
			if position[e.Row] >= 0 && !e.Value.IsZero() {
				entries = append(entries, model.Entry{Row: position[e.Row], Value: e.Value})
			}
		}
		bounds, isBounded := kept[certify.Place{Index: j}]
		if isBounded || len(entries) > 0 {
			part.Columns = append(part.Columns, model.Column{Name: column.Name, Bounds: bounds, Entries: entries})
		}
	}
	return part
}

// derivedName names a model made from m, so that no file of it passes for m.
func derivedName(m *model.Model, kind string) string {
	return strings.TrimPrefix(m.Name+"_"+kind, "_")
}
