package ops

import (
	"context"
	"errors"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model/modelfile"
)

// A SensitivityRequest asks for ranges that depend on no basis.
type SensitivityRequest struct {
	Request
	Options analysis.SensitivityOptions // but for Progress and Answered

	// Curve, if not nil, asks instead for the optimal value against a parameter.
	Curve *analysis.CurveOptions
}

// ParseRangeKinds returns the kinds of ranges that have the given names.
func ParseRangeKinds(names []string) (kinds analysis.RangeKinds, err error) {
	byName := map[string]analysis.RangeKinds{
		"shortest": analysis.AtShortest, "min-max": analysis.MinMax, "costs": analysis.Costs,
		"prices": analysis.Prices, "shifts": analysis.Shifts,
	}
	for _, name := range names {
		kind, isKnown := byName[strings.TrimSpace(name)]
		if !isKnown {
			return 0, errors.New("choose from shortest, min-max, costs, prices, shifts")
		}
		kinds |= kind
	}
	return kinds, nil
}

// A Sensitivity is what came of a sensitivity analysis.
type Sensitivity struct {
	Subject
	analysis.Ranges
	Varied *analysis.CurveOptions // nil unless a curve was asked for
	Curve  *analysis.Curve        // nil unless it was also found
}

// IsOptimal reports whether the model is proved to have an optimum.
func (s *Sensitivity) IsOptimal() bool { return s.Result != nil && s.Result.Status == certify.Optimal }

// Analyse proves the ranges of [analysis.Sensitivity], or the curve of [analysis.TraceCurve].
func Analyse(ctx context.Context, r SensitivityRequest) (*Sensitivity, error) {
	s := &Sensitivity{Varied: r.Curve}
	return run(ctx, r.Request, s, &s.Subject, func(document *modelfile.Document) (err error) {
		if err = r.confirm(ctx, document, nil); err != nil { // first, since the ranges take many solves
			return err
		}
		if s.Result, err = r.repair(ctx, document, &s.Subject, quickly); err != nil {
			return err
		}
		if r.Curve != nil {
			err = r.trace(ctx, s)
		} else {
			err = r.ranges(ctx, s)
		}
		if r.Reading.Warn != nil && s.IsOptimal() && r.Options.Only&analysis.Shifts != 0 && !s.Model.IsLinear() {
			r.Reading.Warn("a QP has no shifts: its prices change as soon as a bound moves")
		}
		return err
	})
}

func (r SensitivityRequest) ranges(ctx context.Context, s *Sensitivity) error {
	options := r.Options
	options.Progress = r.Progress
	ranges, err := machine.Supervise(r.watched(ctx), func(keep func(*analysis.Ranges)) (*analysis.Ranges, error) {
		options.Answered = func(answer *uso.Result) { keep(&analysis.Ranges{Result: answer}) }
		return analysis.Sensitivity(ctx, s.Model, options)
	})
	if ranges != nil {
		s.Ranges = *ranges
	}
	return err
}

func (r SensitivityRequest) trace(ctx context.Context, s *Sensitivity) error {
	options := *r.Curve
	options.Progress = r.Progress
	curve, err := machine.Supervise(r.watched(ctx), func(func(*analysis.Curve)) (*analysis.Curve, error) {
		return analysis.TraceCurve(ctx, s.Model, options)
	})
	if curve != nil {
		s.Ranges = curve.Ranges
	}
	if curve != nil && (curve.Window.Lower.Finite || curve.Domain.IsCrossed()) {
		s.Curve = curve
	}
	return err
}
