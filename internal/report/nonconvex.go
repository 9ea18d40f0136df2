package report

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A nonConvexity is a direction along which a model's objective curves the wrong way.
type nonConvexity struct {
	Model     *model.Model
	Direction rational.Vector
}

func (n nonConvexity) listing() listing {
	return listing{key: "direction", name: columnNames(n.Model), values: n.Direction, sparse: true}
}

// A Refusal explains why a model's objective was not accepted as convex.
type Refusal struct {
	model        *model.Model
	defect       analysis.Defect
	beyondRepair bool // a repair was asked for, and the defect is above its limit
}

// RefusalOf measures the defect of m that err complains of. It returns nil for any other error.
func RefusalOf(ctx context.Context, m *model.Model, err error) *Refusal {
	if defect, ok := errors.AsType[*analysis.Defect](err); ok {
		return &Refusal{model: m, defect: *defect, beyondRepair: true}
	}
	if refusal, ok := errors.AsType[*uso.NonConvexError](err); ok {
		return &Refusal{model: m, defect: analysis.Defect(convexity.Measure(ctx, m, refusal.Direction))}
	}
	return nil
}

// Message returns the text of an error message.
func (r *Refusal) Message(ctx context.Context, digits int) string {
	var text strings.Builder
	p := newPage(&text, r.model, Style{Digits: digits}, "--json")
	if r.model.Maximize {
		p.line("the objective is not concave, so its maximisation is not convex.")
	} else {
		p.line("the objective is not convex: it has negative curvature.")
	}
	p.defect(ctx, r.defect)
	p.section("%s", r.advice())
	_ = p.Flush() // a Builder does not fail
	return strings.TrimSpace(text.String())
}

func (r *Refusal) advice() string {
	share := convexity.Defect(r.defect).Share()
	enough := convexity.RoundUp(share.Mul(rational.New(5, 4))).Decimal(1) // the true defect may be a little larger
	switch {
	case r.beyondRepair:
		return fmt.Sprintf("That is above the limit of a repair. To repair it anyway, add --repair-limit %s.", enough)
	case share.Cmp(convexity.DefaultLimit()) > 0:
		return "That is far beyond rounding. To add a ridge anyway, give --repair --repair-limit " + enough + "."
	}
	return "Rounding can explain that. With --repair, a small ridge makes Q convex."
}

// WriteJSON writes the whole direction for a script.
func (r *Refusal) WriteJSON(ctx context.Context, w io.Writer) error {
	o := files.Object{{Key: "status", Value: "non-convex"}, {Key: "proves", Value: "nothing"}}
	return files.WriteJSON(w, append(o, defectObject(ctx, r.model, r.defect)...))
}

func (p *page) defect(ctx context.Context, d analysis.Defect) {
	l := nonConvexity{Model: p.model, Direction: d.Direction}.listing()
	l.title = fmt.Sprintf("The defect of Q is %s beside a size of %s, a share of %s.",
		d.Curvature.Decimal(sizeDigits), d.Size.Decimal(sizeDigits), convexity.Defect(d).Share().Decimal(sizeDigits))
	l.title += " It is |d'Qd|/d'd for this direction d"
	p.list(ctx, l)
}

func defectObject(ctx context.Context, m *model.Model, d analysis.Defect) files.Object {
	return files.Object{
		{Key: "direction", Value: nonConvexity{Model: m, Direction: d.Direction}.listing().exact(ctx)},
		{Key: "curvature", Value: d.Curvature},
		{Key: "size", Value: d.Size},
		{Key: "share", Value: json.Number(convexity.Defect(d).Share().Decimal(sizeDigits))},
	}
}
