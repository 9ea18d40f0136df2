// Package proof writes the argument for a proved answer: as one would in a paper,
// in plain text or in LaTeX, or as a theorem for Lean's kernel to check.
//
// The answer has been accepted by the checker, and so have a paper's weights, as the
// solution of an LP of their own. The rest is exact arithmetic that the reader can redo.
package proof

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// Nobody would read a proof with more facts in one sum, more terms in all, or a longer number.
const mostFacts, mostTerms, mostDigits = 500, 10_000, 300

// ErrTooLong refuses a proof.
var ErrTooLong = fmt.Errorf("the proof would be too long to read, with over %d constraints, %d terms or %d digits in a number; "+
	"--prove answer may shorten it, and --certificate writes one for a program to check", mostFacts, mostTerms, mostDigits)

// A Format is the ending of a proof's file.
type Format string

// The formats of a proof.
const (
	Text  Format = ".txt"
	LaTeX Format = ".tex"
	Lean  Format = ".lean"
)

// Options say how to write a proof.
type Options struct {
	Format     Format
	Version    string // of the program
	IsRepaired bool   // the model is not the one in the user's file
}

func (o Options) whichModel(m *model.Model, asText func(string) string) string {
	which := "the model"
	if o.IsRepaired {
		which = "the repaired model"
	}
	if m.Name != "" {
		which += " " + asText(m.Name)
	}
	return which
}

// Write writes the proof of r, which is the result of m. After an error, nothing has been written.
func Write(ctx context.Context, w io.Writer, m *model.Model, r *uso.Result, options Options) error {
	hash := sha256.New()
	if err := modelfile.Write(hash, m, modelfile.JSON, nil); err != nil {
		return err
	}
	if options.Format == Lean {
		return writeLean(ctx, w, m, r.Certificate, options, hash.Sum(nil))
	}
	p := &paper{model: m, isLaTeX: options.Format == LaTeX}
	which := options.whichModel(m, p.name)
	p.begin()
	p.say("This proof was written by uso-exact %s. It is about %s, with all variables real, whose JSON form has the SHA-256 hash",
		p.escaped(options.Version), which)
	p.display(p.escaped(fmt.Sprintf("%x", hash.Sum(nil))))
	var err error
	switch r.Status {
	case certify.Optimal:
		err = p.optimum(ctx, r)
	case certify.Infeasible:
		err = p.contradiction(ctx)
	default:
		p.ray(r)
	}
	if p.end(); err == nil && p.isTooLong {
		err = ErrTooLong
	}
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, p.String())
	return err
}

func isLong(x rational.Number) bool { return len(x.String()) > mostDigits }

// gradientAt returns the gradient of the objective, in the model's own sense.
func gradientAt(m *model.Model, x rational.Vector) []rational.Number {
	return vectors.Entries(modelmath.SignedVector(m, optimum.FromModel(m).Gradient(x, sparse.All(x.Len()))))
}

func costsOf(m *model.Model) []rational.Number {
	return sparse.Mapped(m.Columns, func(column model.Column) rational.Number { return column.Cost })
}

// factorOf returns the factor of the entry's product in the objective, which has ½xᵀQx.
func factorOf(q model.QuadraticEntry) rational.Number {
	if q.I == q.J {
		return q.Value.Quo(rational.Int(2))
	}
	return q.Value
}

func (p *paper) contradiction(ctx context.Context) error {
	s, err := sumTo(ctx, nil, len(p.model.Columns), factsOf(p.model))
	if err != nil {
		return err
	}
	p.heading("Claim")
	p.say("No point is feasible.")
	p.heading("Proof")
	p.say("A feasible point would satisfy these constraints.")
	p.sum(s, nil, 1)
	p.say("That is false.")
	return nil
}

func (p *paper) ray(r *uso.Result) {
	x, step := vectors.Entries(r.X), vectors.Entries(r.Ray)
	factor := wholeFactor(step)
	for j := range step {
		step[j] = step[j].Mul(factor)
	}
	value := modelmath.Signed(p.model, optimum.FromModel(p.model).ObjectiveAt(r.X)).Add(p.model.Constant)
	gradient := gradientAt(p.model, r.X)
	p.heading("Claim")
	p.say("The model is unbounded. Its objective is")
	p.objective()
	p.heading("Proof")
	p.point(x)
	t := "t"
	for slices.ContainsFunc(p.model.Columns, func(c model.Column) bool { return c.Name == t }) {
		t += "t"
	}
	p.say("Move from there by %s times this step, in which the other variables stay as they are:", t)
	p.values(step)
	p.say("The step brings no row and no variable nearer to one of its bounds, so the point stays feasible "+
		"for every positive %s. The objective there improves without end, since it is", t)
	p.formula(slices.Concat([]string{p.number(value)}, p.signed(formOf(gradient).at(step), t, false)))
}

func (p *paper) optimum(ctx context.Context, r *uso.Result) error {
	m, x := p.model, vectors.Entries(r.X)
	if slices.ContainsFunc(x, isLong) || len(formOf(x)) > mostTerms {
		return ErrTooLong
	}
	sign, best, side := 1, "least", "least"
	if m.Maximize {
		sign, best, side = -1, "greatest", "most"
	}
	gradient := gradientAt(m, r.X)
	slope := formOf(gradient)
	target := make([]rational.Number, len(x))
	for j := range target {
		target[j] = gradient[j].Mul(rational.Int(int64(sign)))
	}
	tight := slices.DeleteFunc(factsOf(m), func(f fact) bool { return !f.left.at(x).Equal(f.right) })
	squares, err := squaresOf(m, x)
	if err != nil {
		return err
	}
	s, err := sumTo(ctx, target, len(x), tight)
	if err != nil {
		return err
	}
	p.heading("Claim")
	p.say("The %s value of the objective at a feasible point is %s. The objective is", best, p.inline(r.Objective))
	p.objective()
	p.heading("Proof")
	if squares != nil {
		p.say("Multiplying out shows that the objective equals")
		p.squares(squares, slope, r.Objective.Sub(slope.at(x)))
		p.say("The squares can only make it worse, so it is enough to bound the linear part.")
	}
	if len(slope) == 0 {
		p.say("The linear part is constant.")
	} else {
		p.say("Every feasible point satisfies these constraints.")
		p.sum(s, slope, sign)
	}
	p.say("So the objective is at %s %s.", side, p.inline(r.Objective))
	p.point(x)
	p.say("The objective there is %s.", p.inline(r.Objective))
	if r.Proved < certify.Shortest {
		return nil
	}
	return p.shortest(ctx, x, slope, squares, tight)
}

// shortest shows that x·v ≥ x·x for every optimum v.
func (p *paper) shortest(ctx context.Context, x []rational.Number, slope form, squares []square, facts []fact) error {
	p.heading("That point is the shortest optimum")
	point := formOf(x)
	if len(point) == 0 {
		p.say("It has the length 0.")
		return nil
	}
	facts = append(facts, fact{kind: "optimum", left: slope, right: slope.at(x)})
	for _, s := range squares {
		facts = append(facts, fact{kind: "optimum", left: s.form, right: s.centre})
	}
	s, err := sumTo(ctx, x, len(x), facts)
	if err != nil {
		return err
	}
	p.say("At an optimum, the linear part of the objective meets its bound, and any squares are 0. " +
		"So every optimum satisfies these constraints.")
	p.sum(s, point, 1)
	p.say("On the left is the inner product with the point above, and on the right is the square of that point's length. " +
		"By the Cauchy-Schwarz inequality, every other optimum is longer.")
	return nil
}

func (p *paper) point(x []rational.Number) {
	if len(formOf(x)) == 0 {
		p.say("Putting it into each constraint shows that the point with all variables 0 is feasible.")
		return
	}
	p.say("Putting it into each constraint shows that this point, in which the other variables are 0, is feasible:")
	p.values(x)
}
