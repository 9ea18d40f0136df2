package report

import (
	"context"
	"io"

	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/files"
)

// WriteJSON writes all findings for a script. docs/inspect.md lists the keys.
func (in Inspection) WriteJSON(ctx context.Context, w io.Writer) error {
	o := in.solution().headingObject(ctx)
	if in.Primal != nil {
		o.Add("x", uniquenessObject(ctx, in.Primal, listing{name: columnNames(in.Model), values: in.Result.X}))
	}
	if in.Dual != nil {
		o.Add("duals", uniquenessObject(ctx, in.Dual, listing{name: rowNames(in.Model), values: in.Result.Duals}))
	}
	if in.Conflict != nil {
		in.addConflict(ctx, &o)
	}
	for _, l := range in.remedies() {
		o.Add(l.key, l.exact(ctx))
	}
	if in.Ties != nil {
		o.Add("sides", in.Ties.Sides)
		o.Add("ties", objects(in.Ties.Tied, in.tieObject))
	}
	if d := in.Dependence; d != nil {
		o.Add("rank", d.Rank)
		o.Add("dependent_equations", objects(d.Equations, func(c analysis.Combination) files.Object {
			return append(in.combinationObject(ctx, c), files.Member{Key: "contradictory", Value: c.Contradicts})
		}))
		o.Add("other_dependent_rows", objects(d.Others, func(c analysis.Combination) files.Object {
			return in.combinationObject(ctx, c)
		}))
	}
	o.Add("not_certified", in.uncertified())
	return files.WriteJSON(w, o)
}

func objects[T any](items []T, convert func(T) files.Object) []files.Object {
	list := make([]files.Object, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return list
}

func uniquenessObject(ctx context.Context, u *analysis.Uniqueness, shortest listing) files.Object {
	o := files.Object{{Key: "unique", Value: u.Unique}, {Key: "shortest", Value: shortest.exact(ctx)}}
	if !u.Unique {
		o.Add("other", listing{name: shortest.name, values: u.Other}.exact(ctx))
	}
	return o
}

func (in Inspection) sideObject(s analysis.Side) files.Object {
	relation, bound := relationOf(in.Model, s)
	return files.Object{
		{Key: "kind", Value: kindOf(s)}, {Key: "name", Value: s.Name(in.Model)},
		{Key: "relation", Value: relation}, {Key: "bound", Value: bound.String()},
	}
}

func (in Inspection) tieObject(t analysis.Tie) files.Object {
	var power *int
	if t.Power != 0 {
		power = &t.Power
	}
	o := in.sideObject(t.Side)
	o.Add("released", t.Released)
	o.Add("power", power)
	return o
}

func (in Inspection) combinationObject(ctx context.Context, c analysis.Combination) files.Object {
	o := files.Object{{Key: "row", Value: in.Model.Rows[c.Row].Name}}
	if !c.Omitted {
		weights := listing{name: func(t int) string { return in.Model.Rows[c.Rows[t]].Name }, values: c.Weights}
		o.Add("combination", weights.exact(ctx))
	}
	return o
}
