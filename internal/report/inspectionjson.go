package report

import (
	"context"
	"io"

	"github.com/uso-exact/uso/internal/inspect"
)

// WriteJSON writes all findings for a script. docs/inspect.md lists the keys.
func (in Inspection) WriteJSON(ctx context.Context, w io.Writer) error {
	o := in.solution().headingObject()
	if in.Primal != nil {
		o.add("x", uniquenessObject(ctx, in.Primal, listing{name: columnNames(in.Model), values: in.Result.X}))
	}
	if in.Dual != nil {
		o.add("duals", uniquenessObject(ctx, in.Dual, listing{name: rowNames(in.Model), values: in.Result.Duals}))
	}
	if in.Conflict != nil {
		o.add("conflict", objects(in.Conflict.Sides, in.sideObject))
	}
	if in.hasRepair() {
		repair := in.solution().repair()
		o.add(repair.key, repair.exact(ctx))
	}
	if in.Ties != nil {
		o.add("sides", in.Ties.Sides)
		o.add("ties", objects(in.Ties.Tied, in.tieObject))
	}
	if d := in.Dependence; d != nil {
		o.add("rank", d.Rank)
		o.add("dependent_equations", objects(d.Equations, func(c inspect.Combination) object {
			return append(in.combinationObject(ctx, c), member{"contradictory", c.Contradicts})
		}))
		o.add("other_dependent_rows", objects(d.Others, func(c inspect.Combination) object { return in.combinationObject(ctx, c) }))
	}
	return writeJSON(w, o)
}

func objects[T any](items []T, convert func(T) object) []object {
	list := make([]object, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return list
}

func uniquenessObject(ctx context.Context, u *inspect.Uniqueness, shortest listing) object {
	o := object{{"unique", u.Unique}, {"shortest", shortest.exact(ctx)}}
	if !u.Unique {
		o.add("other", listing{name: shortest.name, values: u.Other}.exact(ctx))
	}
	return o
}

func (in Inspection) sideObject(s inspect.Side) object {
	relation, bound := relationOf(in.Model, s)
	return object{{"kind", kindOf(s)}, {"name", s.Name(in.Model)}, {"relation", relation}, {"bound", bound.String()}}
}

func (in Inspection) tieObject(t inspect.Tie) object {
	var power *int
	if t.Power != inspect.Never {
		power = &t.Power
	}
	return append(in.sideObject(t.Side), member{"released", t.Released}, member{"power", power})
}

func (in Inspection) combinationObject(ctx context.Context, c inspect.Combination) object {
	weights := listing{name: func(t int) string { return in.Model.Rows[c.Rows[t]].Name }, values: c.Weights}
	return object{{"row", in.Model.Rows[c.Row].Name}, {"combination", weights.exact(ctx)}}
}
