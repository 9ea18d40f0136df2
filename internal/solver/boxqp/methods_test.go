package boxqp_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/solver/boxqp"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func TestPivotingAgreesWithTheGeneralSolver(t *testing.T) {
	for seed := range uint64(2400) {
		m, depth := boxqp.SmallBoxQP(7, seed), 0
		if seed%6 == 0 {
			m, depth = boxqp.GramBoxQP(4, seed), 2
		}
		want, err := uso.Solve(t.Context(), m, uso.Options{Method: uso.ActiveSet})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, method := range []uso.Method{uso.PPPA, uso.PPPAExact} {
			got, err := uso.Solve(t.Context(), m, uso.Options{Method: method, Depth: depth})
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, method, err)
			}
			if got.Method != method || got.Status != want.Status || !got.Objective.Equal(want.Objective) || !got.X.Equal(want.X) || !got.Ray.Equal(want.Ray) ||
				!slices.Equal(got.Certificate.Sink.Columns, want.Certificate.Sink.Columns) {
				t.Fatalf("seed %d, %s: got %+v, want %+v", seed, method, got, want)
			}
		}
	}
}

func TestPivotingRefusesNonConvexModels(t *testing.T) {
	for seed := range uint64(300) {
		m := boxqp.GramBoxQP(2+int(seed%3), seed)
		if m.IsLinear() {
			continue
		}
		m.Quadratic[0].Value = m.Quadratic[0].Value.Mul(rational.Int(-int64(seed % 2)))
		m.Quadratic = slices.DeleteFunc(m.Quadratic, func(q model.QuadraticEntry) bool { return seed%2 == 0 && q.I == q.J })
		if m.IsLinear() {
			continue
		}
		// Pivoting starts before convexity is known, so it must survive such models.
		_, _ = boxqp.Solve(t.Context(), m, boxqp.Options{Depth: 2})
		if _, err := uso.Solve(t.Context(), m, uso.Options{Method: uso.PPPA, Depth: 2}); !errors.As(err, new(*uso.NonConvexError)) {
			t.Fatalf("seed %d: got %v, want a refusal of the objective", seed, err)
		}
	}
}

func TestAutoPivotsOnlyInsideTheClass(t *testing.T) {
	options := uso.Options{Prove: certify.Answer}
	result, err := uso.Solve(t.Context(), boxqp.RandomBoxQP(60, 0.3, 1), options)
	if err != nil || result.Method != uso.PPPA || result.Pivots == 0 {
		t.Errorf("got %+v, %v, want an answer by pivoting", result, err)
	}

	outside := boxqp.GramBoxQP(6, 1)
	if result, err = uso.Solve(t.Context(), outside, options); err != nil || result.Method == uso.PPPA {
		t.Errorf("got %+v, %v, want an answer by another method", result, err)
	}
	options.Method = uso.PPPA
	if _, err = uso.Solve(t.Context(), outside, options); !errors.Is(err, uso.ErrMethod) {
		t.Errorf("got %v, want a refusal", err)
	}
}
