package analysis

import (
	"context"
	"slices"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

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
