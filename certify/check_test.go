package certify_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/solver/optimum"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func TestCasesAreAcceptedAtEveryLevel(t *testing.T) {
	for _, tc := range cases(t) {
		m, c := load(t, tc)
		for level := certify.Sink; level >= certify.Answer; level-- {
			if c.Proves = level; level == certify.Answer {
				c.Terms = answerTerms(m, c)
			}
			if err := check(t, m, c); err != nil {
				t.Errorf("%s at %s: %v", tc.Name, level, err)
			}
			if err := verify(t, m, written(t, m, c)); err != nil {
				t.Errorf("%s at %s, once written: %v", tc.Name, level, err)
			}
		}
	}
}

// Long denominators turn on the rounded first pass, which must change no
// verdict, however slight the error in the certificate is.
func TestLongDenominators(t *testing.T) {
	factor := new(big.Int).Exp(big.NewInt(7), big.NewInt(300), nil)
	for n, tc := range cases(t) {
		m, c := load(t, tc)
		for _, term := range c.Terms {
			for _, v := range []rational.Vector{term.X, term.Y} {
				v.Den.Mul(v.Den, factor)
				for i := range v.Num {
					v.Num[i].Mul(&v.Num[i], factor)
				}
			}
		}
		c.Proves = certify.Shortest + certify.Level(n%2)
		if err := check(t, m, c); err != nil {
			t.Errorf("%s: %v", tc.Name, err)
		}
		x := &c.Terms[1].X.Num[n%len(m.Columns)]
		x.Add(x, big.NewInt(1))
		if err := check(t, m, c); !isRejection(err) {
			t.Errorf("%s, slightly changed: %v", tc.Name, err)
		}
	}
}

// Multiplying a row by s and its multiplier by 1/s keeps an answer true.
func TestCoefficientsBeyondAWord(t *testing.T) {
	for n, tc := range cases(t) {
		m, c := load(t, tc)
		c.Proves, c.Terms = certify.Answer, answerTerms(m, c)
		scale := func(i int) rational.Number {
			return rational.MustParse([]string{"1e30/7", "1/4000000007", "1e15", "1/4000000009"}[(n+i)%4])
		}
		for _, column := range m.Columns {
			for p, a := range column.Entries {
				column.Entries[p].Value = a.Value.Mul(scale(a.Row))
			}
		}
		for i := range m.Rows {
			row := &m.Rows[i]
			row.Lower.Value, row.Upper.Value = row.Lower.Value.Mul(scale(i)), row.Upper.Value.Mul(scale(i))
		}
		for k, term := range c.Terms {
			y := make([]rational.Number, len(m.Rows))
			for i := range y {
				y[i] = term.Y.At(i).Quo(scale(i))
			}
			c.Terms[k].Y = rational.VectorOf(y)
		}
		if err := check(t, m, c); err != nil {
			t.Errorf("%s: %v", tc.Name, err)
		}
	}
}

// answerTerms cuts the true series down to a witness of the status.
func answerTerms(m *model.Model, c *certify.Certificate) []certify.Term {
	pole, constant := c.Terms[0], c.Terms[1]
	switch c.Status {
	case certify.Infeasible:
		pole.X = rational.NewVector(len(m.Columns))
	case certify.Unbounded:
		far := make([]rational.Number, len(m.Columns))
		for j := range far {
			far[j] = constant.X.At(j).Add(pole.X.At(j).Mul(rational.Int(1e12)))
		}
		constant = certify.Term{X: rational.VectorOf(far), Y: pole.Y}
	}
	return []certify.Term{pole, constant}
}

func TestAfiro(t *testing.T) {
	corpus := testutil.Corpus(t)
	at := slices.IndexFunc(corpus, func(c testutil.CorpusModel) bool { return c.Name == "netlib/afiro" })
	m, err := modelfile.ReadFile(corpus[at].Path, modelfile.Options{})
	if err == nil {
		err = verify(t, m, testutil.File(t, "cases/afiro.certificate.json"))
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestCrossedBounds(t *testing.T) {
	crossed := model.Between(rational.Int(2), rational.Int(1))
	for want, m := range map[certify.Place]*model.Model{
		{Index: 1}:    {Columns: []model.Column{{Name: "a"}, {Name: "b", Bounds: crossed}}},
		{IsRow: true}: {Columns: []model.Column{{Name: "a"}}, Rows: []model.Row{{Name: "a", Bounds: crossed}}},
	} {
		c := optimum.CrossedBounds(m)
		if *c.Crossed != want {
			t.Errorf("crossed at %v, want %v", *c.Crossed, want)
		}
		for _, c.Terms = range [][]certify.Term{c.Terms, nil} {
			if err := verify(t, m, written(t, m, c)); err != nil {
				t.Error(err)
			}
		}
	}
	if c := optimum.CrossedBounds(&model.Model{Columns: []model.Column{{Name: "a"}}}); c != nil {
		t.Errorf("a free column is crossed: %v", c)
	}
}

func TestBadShapesAreMalformed(t *testing.T) {
	sample := testutil.NamedCase(t, "cutoff-two-terms")
	type certificate = certify.Certificate
	sparse := func(value int64, columns ...int) certify.Sparse {
		return certify.Sparse{Columns: columns, Values: slices.Repeat([]big.Int{*big.NewInt(value)}, len(columns))}
	}
	witness := func(w certify.Convexity) func(*certificate) { return func(c *certificate) { c.Convexity = &w } }
	kernel := func(drop int, v certify.Sparse) []certify.KernelVector {
		return []certify.KernelVector{{Drop: drop, Sparse: v}}
	}
	compact := func(c *certificate) *certificate {
		c.Terms, c.Basis = nil, new(certify.Basis(c.Sink))
		return c
	}
	m, _ := load(t, sample)
	for name, spoil := range map[string]func(*certificate){
		"status":            func(c *certificate) { c.Status, c.Objective = "solved", rational.Number{} },
		"low level":         func(c *certificate) { c.Proves = 0 },
		"high level":        func(c *certificate) { c.Proves = certify.Sink + 1 },
		"stray objective":   func(c *certificate) { c.Status = certify.Unbounded },
		"sink's rows":       func(c *certificate) { c.Sink.Rows = nil },
		"sink's columns":    func(c *certificate) { c.Sink.Columns = nil },
		"crossed too high":  func(c *certificate) { c.Crossed = &certify.Place{IsRow: true, Index: 2} },
		"crossed too low":   func(c *certificate) { c.Crossed = &certify.Place{Index: -1} },
		"short basis":       func(c *certificate) { compact(c).Basis.Rows = nil },
		"basis and terms":   func(c *certificate) { c.Basis = new(certify.Basis(c.Sink)) },
		"basis and crossed": func(c *certificate) { compact(c).Crossed = &certify.Place{} },
		"basis and witness": func(c *certificate) { compact(c).Convexity = &certify.Convexity{} },
		"short term":        func(c *certificate) { c.Terms[1].X.Num = nil },
		"no denominator":    func(c *certificate) { c.Terms[1].Y.Den = nil },
		"zero denominator":  func(c *certificate) { c.Terms[1].Y.Den = new(big.Int) },
		"zero scale":        witness(certify.Convexity{Scale: sparse(0, 1), Kernel: kernel(0, sparse(1, 0))}),
		"repeated column":   witness(certify.Convexity{Scale: sparse(1, 1, 1), Factor: []certify.Sparse{{}}}),
		"negative column":   witness(certify.Convexity{Kernel: kernel(0, sparse(1, -1))}),
		"drop too high":     witness(certify.Convexity{Kernel: kernel(len(m.Columns), sparse(1, 0))}),
		"drop too low":      witness(certify.Convexity{Kernel: kernel(-1, sparse(1, 0))}),
		"ragged factor":     witness(certify.Convexity{Factor: []certify.Sparse{{Columns: []int{0}}}}),
	} {
		_, c := load(t, sample)
		spoil(c)
		for _, err := range []error{check(t, m, c), certify.Write(new(strings.Builder), m, c)} {
			if !errors.Is(err, certify.ErrMalformed) {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	if err := certify.Check(t.Context(), &model.Model{}, nil); !errors.Is(err, certify.ErrMalformed) {
		t.Errorf("no certificate: %v", err)
	}
	if err := certify.CheckConvexity(t.Context(), &model.Model{}, &certify.Convexity{Scale: sparse(1, 0)}); !errors.Is(err, certify.ErrMalformed) {
		t.Errorf("a witness for another model: %v", err)
	}
}

func TestInvalidModelsAreRefused(t *testing.T) {
	_, readErr := certify.Read(strings.NewReader("{}"), nil)
	for _, err := range []error{readErr, certify.Check(t.Context(), nil, &certify.Certificate{}), certify.CheckConvexity(t.Context(), nil, nil)} {
		if !errors.Is(err, model.ErrInvalid) {
			t.Error(err)
		}
	}
}

func TestNilArgumentsDoNotPanic(t *testing.T) {
	m, c := load(t, testutil.NamedCase(t, "tie-by-symmetry"))
	if _, err := certify.Read(nil, m); err == nil || certify.Write(nil, m, c) == nil || optimum.CrossedBounds(nil) != nil {
		t.Error("a nil argument is taken")
	}
}

func TestCheckReturnsTheCauseOfCancellation(t *testing.T) {
	m, c := load(t, testutil.NamedCase(t, "tie-by-symmetry"))
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	for _, err := range []error{certify.Check(ctx, m, c), plain.Check(ctx, m, c)} {
		if !errors.Is(err, cause) || isRejection(err) {
			t.Error(err)
		}
	}
}

// BenchmarkCheck times one check of a sink, averaged over the small cases.
func BenchmarkCheck(b *testing.B) {
	cases := testutil.Cases(b)
	models, certificates := make([]*model.Model, len(cases)), make([]*certify.Certificate, len(cases))
	for i, c := range cases {
		models[i], certificates[i] = load(b, c)
	}
	for i := 0; b.Loop(); i = (i + 1) % len(cases) {
		if err := certify.Check(b.Context(), models[i], certificates[i]); err != nil {
			b.Fatal(err)
		}
	}
}
