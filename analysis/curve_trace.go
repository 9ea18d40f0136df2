// A curve is covered gap by gap. One solve in the middle of a gap gives an optimum, and
// package face finds how far that can be continued along a line. What is left on
// either side is two smaller gaps. No pattern of tight sides comes twice, so this ends.

package analysis

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/face"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A tracer is one call of TraceCurve.
type tracer struct {
	Curve
	family   *family
	progress func(stage string)
	last     *uso.Result // of the last solve that had an optimum
	start    sample      // of the last piece
}

// A sample is an accepted optimum, with the signs of its multipliers.
type sample struct {
	PieceEnd
	signs []int
}

var errBent = errors.New("the line between two optima of the curve is not optimal")

func (t *tracer) trace(ctx context.Context, options CurveOptions) (err error) {
	t.progress("finding where there is an optimum")
	if t.Domain, err = t.domain(ctx); err != nil || t.Domain.IsCrossed() {
		return err
	}
	window := options.Window
	if !window.Lower.Finite {
		window.Lower, err = t.edge(ctx, options, -1)
	}
	if err == nil && !window.Upper.Finite {
		window.Upper, err = t.edge(ctx, options, +1)
	}
	if err != nil {
		return err
	}
	t.Window = window
	if covered := modelmath.Within(window, t.Domain); !covered.IsCrossed() {
		return t.cover(ctx, covered)
	}
	return nil
}

func (t *tracer) domain(ctx context.Context) (model.Bounds, error) {
	known, m := t.Current, t.family.model
	if t.last = t.Result; t.last.Status != certify.Optimal {
		r, err := answerOf(ctx, t.family.DomainModel(optimum.FromModel(m)))
		if err != nil {
			return model.Bounds{}, err
		}
		if r.Status != certify.Optimal {
			return model.Between(rational.Int(1), rational.Int(0)), nil
		}
		known = known.Add(r.X.At(r.X.Len() - 1))
		if m, err = t.solveAt(ctx, known); err != nil {
			return model.Bounds{}, err
		}
	}
	moves, err := t.family.Domain(ctx, optimum.FromModel(m), t.last.Certificate.Constant())
	return modelmath.Shifted(moves, known), err
}

// solveAt sets t.last, for a parameter in the domain, and returns the model there.
func (t *tracer) solveAt(ctx context.Context, at rational.Number) (*model.Model, error) {
	m := t.family.at(at)
	r, err := uso.Solve(ctx, m, uso.Options{Prove: certify.Answer, Start: t.last.Basis})
	if err != nil {
		return nil, err
	}
	if r.Status != certify.Optimal {
		return nil, fmt.Errorf("the model is %s within the domain of its curve", r.Status)
	}
	t.last = r
	return m, nil
}

// stretchAt returns a stretch of optima that holds the parameter, within limits.
func (t *tracer) stretchAt(ctx context.Context, at rational.Number, limits model.Bounds) (face.Stretch, error) {
	m, err := t.solveAt(ctx, at)
	if err != nil {
		return face.Stretch{}, err
	}
	s, err := t.family.Piece(ctx, optimum.FromModel(m), t.last.Certificate.Constant(), modelmath.Shifted(limits, at.Neg()))
	s.Bounds = modelmath.Shifted(s.Bounds, at)
	return s, err
}

// edge chooses the lower or the upper side of the window. It starts from the
// current parameter, or from the nearest that has an optimum and is in the window. It
// goes as far as that is from 0, and twice as far as the corner that is to be shown.
func (t *tracer) edge(ctx context.Context, options CurveOptions, sign int64) (model.Bound, error) {
	const digits = 2 // long bounds would slow every solve
	start := clamped(clamped(t.Current, t.Domain), options.Window)
	reach := greater(start.Abs(), start.Sub(t.Current).Abs())
	show := func(corner model.Bound) {
		if corner.Finite {
			reach = greater(reach, corner.Value.Sub(start).Mul(rational.Int(2*sign)))
		}
	}
	ahead := func(b model.Bounds) model.Bound { return map[int64]model.Bound{-1: b.Lower, +1: b.Upper}[sign] }
	if options.Whole {
		show(ahead(t.Domain))
	}
	for at := clamped(start, t.Domain); !options.Whole || !ahead(t.Domain).Finite; {
		s, err := t.stretchAt(ctx, at, model.Bounds{})
		if err != nil {
			return model.Bound{}, err
		}
		show(s.Lower)
		show(s.Upper)
		if !options.Whole || !ahead(s.Bounds).Finite {
			break
		}
		reach = greater(reach, rational.Int(1))
		at = clamped(start.Add(rounded(reach, digits).Mul(rational.Int(sign))), t.Domain)
	}
	if reach.IsZero() {
		reach = rational.Int(1)
	}
	return model.Bound{Value: start.Add(rounded(reach, digits).Mul(rational.Int(sign))), Finite: true}, nil
}

// cover appends the pieces between the ends of a gap.
func (t *tracer) cover(ctx context.Context, gap model.Bounds) error {
	t.progress(fmt.Sprintf("tracing the curve: piece %d", len(t.Pieces)+1))
	s, err := t.stretchAt(ctx, shortMiddle(gap), gap)
	if before := (model.Bounds{Lower: gap.Lower, Upper: s.Lower}); err == nil && !before.IsFixed() {
		err = t.cover(ctx, before)
	}
	if err == nil && (!s.IsFixed() || gap.IsFixed()) {
		err = t.append(ctx, s)
	}
	if after := (model.Bounds{Lower: s.Upper, Upper: gap.Upper}); err == nil && !after.IsFixed() {
		err = t.cover(ctx, after)
	}
	return err
}

// append has a stretch checked, and joins it to the last piece if the line between their outer ends is optimal too.
func (t *tracer) append(ctx context.Context, s face.Stretch) error {
	from, err := t.checked(ctx, s.Lower.Value, s.From)
	if err != nil {
		return err
	}
	to, err := t.checked(ctx, s.Upper.Value, s.To)
	if err != nil {
		return err
	}
	if len(t.Pieces) > 0 {
		joined, err := t.piece(ctx, t.start, to)
		if err == nil {
			t.Pieces[len(t.Pieces)-1] = joined
		}
		if !errors.Is(err, errBent) {
			return err
		}
	}
	piece, err := t.piece(ctx, from, to)
	if err == nil {
		t.Pieces, t.start = append(t.Pieces, piece), from
	}
	return err
}

// piece shows that the line between two optima is optimal, or returns errBent. If no
// multiplier changes its sign, each acts on one side all along. Its product with that side's slack
// is a quadratic function of the parameter, so it vanishes if it does in the middle too.
func (t *tracer) piece(ctx context.Context, from, to sample) (Piece, error) {
	piece, length := Piece{From: from.PieceEnd, To: to.PieceEnd}, to.At.Sub(from.At)
	if length.IsZero() {
		return piece, nil
	}
	for k, sign := range from.signs {
		if sign*to.signs[k] < 0 {
			return piece, errBent
		}
	}
	mean := func(a, b rational.Vector) rational.Vector {
		sum := vectors.Sum(a, b)
		return rational.Vector{Num: sum.Num, Den: new(big.Int).Lsh(sum.Den, 1)}
	}
	term := certify.Term{X: mean(from.X, to.X), Y: modelmath.SignedVector(t.family.model, mean(from.Duals, to.Duals))}
	middle, err := t.checked(ctx, half(from.At.Add(to.At)), term)
	if _, isRejected := errors.AsType[*certify.Rejection](err); isRejected {
		return piece, errBent
	}
	sag := half(from.Objective.Add(to.Objective)).Sub(middle.Objective)
	piece.Curvature = sag.Mul(rational.Int(8)).Quo(length.Mul(length))
	return piece, err
}

// checked returns an optimum at a parameter, if certify accepts it.
func (t *tracer) checked(ctx context.Context, at rational.Number, term certify.Term) (sample, error) {
	m := t.family.at(at)
	p := optimum.FromModel(m)
	proof := *t.last.Certificate
	proof.Objective = modelmath.Signed(m, p.ObjectiveAt(term.X)).Add(m.Constant)
	end := PieceEnd{CurvePoint{at, proof.Objective}, term.X, modelmath.SignedVector(m, term.Y)}
	return sample{end, t.family.Signs(p, term)}, (&provedModel{m, p, &proof}).checkOptimum(ctx, term)
}

// shortMiddle returns a number of few digits from the middle half of a gap.
func shortMiddle(gap model.Bounds) rational.Number {
	middle, slack := half(gap.Lower.Value.Add(gap.Upper.Value)), half(half(gap.Upper.Value.Sub(gap.Lower.Value)))
	for digits := 3; !slack.IsZero(); digits *= 2 {
		if short := rounded(middle, digits); short.Sub(middle).Abs().Cmp(slack) <= 0 {
			return short
		}
	}
	return middle
}

// rounded returns x with so many significant digits, or x itself if that has too many to be read back.
func rounded(x rational.Number, digits int) rational.Number {
	if short, err := rational.Parse(x.Decimal(digits)); err == nil {
		return short
	}
	return x
}

func half(x rational.Number) rational.Number { return x.Mul(rational.New(1, 2)) }

func greater(a, b rational.Number) rational.Number {
	return slices.MaxFunc([]rational.Number{a, b}, rational.Number.Cmp)
}

// clamped returns the number within b that is nearest to x.
func clamped(x rational.Number, b model.Bounds) rational.Number {
	if b.Lower.Finite && x.Cmp(b.Lower.Value) < 0 {
		return b.Lower.Value
	}
	if b.Upper.Finite && x.Cmp(b.Upper.Value) > 0 {
		return b.Upper.Value
	}
	return x
}
