package uso_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// compactOf solves a model, and returns it with the result and the compact certificate.
func compactOf(t testing.TB, text string, level certify.Level) (*model.Model, *uso.Result, *certify.Certificate) {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), "test", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := uso.Solve(t.Context(), m, uso.Options{Prove: level})
	if err != nil {
		t.Fatal(err)
	}
	return m, r, r.Compact(m)
}

func certificateText(t testing.TB, m *model.Model, c *certify.Certificate) string {
	t.Helper()
	var text strings.Builder
	if err := certify.Write(&text, m, c); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func expandText(ctx context.Context, m *model.Model, text string) (*certify.Certificate, error) {
	c, err := certify.Read(strings.NewReader(text), m)
	if err != nil {
		return nil, err
	}
	c, err = uso.Expand(ctx, m, c)
	if err != nil {
		return nil, err
	}
	return c, certify.Check(ctx, m, c)
}

func sameClaims(a, b *certify.Certificate) bool {
	return a.Status == b.Status && a.Objective.Equal(b.Objective) &&
		(min(a.Proves, b.Proves) < certify.Sink || cmp.Equal(a.Sink, b.Sink))
}

func TestCompactCertificatesExpandFromAnyBasis(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n, tc := range testutil.Cases(t) {
		m, r, compact := compactOf(t, tc.MPS, certify.Answer+certify.Level(n%3))
		back, err := certify.Read(strings.NewReader(certificateText(t, m, compact)), m)
		if err != nil || !cmp.Equal(back, compact) {
			t.Fatalf("%s is read back as %+v, %v", tc.Name, back, err)
		}
		if certify.Check(t.Context(), m, compact) == nil {
			t.Errorf("%s is accepted without its terms", tc.Name)
		}
		for j := range len(m.Columns) * (n % 2) {
			compact.Basis.Columns[j] = model.Sides(random.IntN(3))
		}
		full, err := expandText(t.Context(), m, certificateText(t, m, compact))
		if err != nil || full.Proves != r.Proved || !sameClaims(full, r.Certificate) {
			t.Errorf("%s expands to %+v, %v", tc.Name, full, err)
		}
	}
}

func TestFalseCompactClaimsAreRejected(t *testing.T) {
	text := testutil.NamedCase(t, "cutoff-two-terms").MPS
	for want, alter := range map[string]func(*model.Model, *certify.Certificate){
		"the status is given as unbounded": func(_ *model.Model, c *certify.Certificate) {
			c.Status, c.Objective = certify.Unbounded, rational.Number{}
		},
		"is about -21": func(_ *model.Model, c *certify.Certificate) { c.Objective = rational.Int(-22) },
		`column "`:     func(_ *model.Model, c *certify.Certificate) { c.Sink.Columns[0] ^= model.LowerSide },
		`row "`:        func(_ *model.Model, c *certify.Certificate) { c.Sink.Rows[0] ^= model.UpperSide },
		"not convex": func(m *model.Model, _ *certify.Certificate) {
			m.Maximize, m.Quadratic = false, []model.QuadraticEntry{{Value: rational.Int(-1)}}
		},
		"has only the level answer": func(m *model.Model, c *certify.Certificate) {
			m.Columns[0].Bounds = model.Between(rational.Int(1), rational.Int(0))
			c.Status, c.Objective = certify.Infeasible, rational.Number{}
		},
	} {
		m, _, compact := compactOf(t, text, certify.Sink)
		alter(m, compact)
		_, err := uso.Expand(t.Context(), m, compact)
		if _, ok := errors.AsType[*certify.Rejection](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a rejection with: %s", err, want)
		}
	}
}

func TestExpandRefusesBadArguments(t *testing.T) {
	m, _, compact := compactOf(t, testutil.NamedCase(t, "cutoff-two-terms").MPS, certify.Sink)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := uso.Expand(ended, m, compact); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context: %v", err)
	}
	for _, c := range []*certify.Certificate{nil, compact} {
		if _, err := uso.Expand(t.Context(), &model.Model{}, c); !errors.Is(err, certify.ErrMalformed) {
			t.Errorf("no certificate of the model: %v", err)
		}
	}
}

// FuzzCompact starts from the frozen sample, which every later release must accept.
func FuzzCompact(f *testing.F) {
	m, r, _ := compactOf(f, testutil.File(f, "frozen/certificate-compact-1/sink.mps"), certify.Sink)
	frozen := testutil.File(f, "frozen/certificate-compact-1/sink.json")
	f.Add(frozen)
	f.Add(strings.ReplaceAll(frozen, `"column_upper": []`, `"column_upper": ["b"]`))
	f.Fuzz(func(t *testing.T, text string) {
		c, err := expandText(t.Context(), m, text)
		_, isRejected := errors.AsType[*certify.Rejection](err)
		switch {
		case err == nil && !sameClaims(c, r.Certificate):
			t.Errorf("accepted a false claim: %s", text)
		case err != nil && (text == frozen || !isRejected && !errors.Is(err, certify.ErrMalformed)):
			t.Error(err)
		}
	})
}
