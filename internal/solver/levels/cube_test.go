package levels_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/solver/levels"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func readCase(t *testing.T, c testutil.Case) (*model.Model, *certify.Certificate) {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name+".mps", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want, err := certify.Read(bytes.NewReader(c.Certificate), m)
	if err != nil {
		t.Fatal(err)
	}
	return m, want
}

func TestSinkGivesTheListedCertificates(t *testing.T) {
	for _, c := range testutil.Cases(t) {
		m, want := readCase(t, c)
		for _, rule := range []levels.CubeRule{levels.Seesaw, levels.LeastIndex} {
			got, _, err := levels.SearchCube(t.Context(), m, rule, nil)
			if err == nil {
				err = certify.Check(t.Context(), m, got)
			}
			if err != nil {
				t.Fatalf("%s by %s: %v", c.Name, rule, err)
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%s by %s (-want +got):\n%s", c.Name, rule, diff)
			}
		}
	}
}

func TestStartIsOnlyAHint(t *testing.T) {
	m, want := readCase(t, testutil.NamedCase(t, "cyclic-lp"))
	nonsense := certify.Vertex{Columns: []model.Sides{255}, Rows: make([]model.Sides, 9)}
	for _, rule := range []levels.CubeRule{levels.Seesaw, levels.LeastIndex} {
		if _, evaluations, err := levels.SearchCube(t.Context(), m, rule, &want.Sink); err != nil || evaluations != 1 {
			t.Errorf("%s from the sink: %d evaluations, %v", rule, evaluations, err)
		}
		if got, _, err := levels.SearchCube(t.Context(), m, rule, &nonsense); err != nil || !cmp.Equal(got, want) {
			t.Errorf("%s from nonsense: %v, %v", rule, got, err)
		}
	}
}

// simplexModel maximises the sum of n variables whose sum is 1. Its sink releases them all.
func simplexModel(n int) *model.Model {
	one := rational.Int(1)
	m := &model.Model{Maximize: true, Rows: []model.Row{{Name: "sum", Bounds: model.Exactly(one)}}}
	for j := range n {
		m.Columns = append(m.Columns, model.Column{
			Name: fmt.Sprint("x", j), Cost: one, Bounds: model.AtLeast(rational.Number{}), Entries: []model.Entry{{Value: one}},
		})
	}
	return m
}

func TestHundredsOfDirections(t *testing.T) {
	m := simplexModel(300)
	if _, evaluations, err := levels.SearchCube(t.Context(), m, levels.Seesaw, nil); !errors.Is(err, levels.ErrCubeTooLarge) || evaluations != 0 {
		t.Errorf("the Seesaw made %d evaluations and returned %v", evaluations, err)
	}
	c, _, err := levels.SearchCube(t.Context(), m, levels.LeastIndex, nil)
	if err == nil {
		err = certify.Check(t.Context(), m, c)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := c.Terms[1].X.At(299); !got.Equal(rational.New(1, 300)) {
		t.Errorf("x299 = %v, want 1/300", got)
	}
}

func TestTooManyUnknownsAreRefused(t *testing.T) {
	m := simplexModel(2000)
	for j := range m.Columns {
		m.Columns[j].Bounds = model.Bounds{}
	}
	if _, _, err := levels.SearchCube(t.Context(), m, levels.LeastIndex, nil); !errors.Is(err, levels.ErrCubeTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func TestSinkReturnsTheCauseOfAnEndedContext(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	if _, _, err := levels.SearchCube(ctx, simplexModel(3), levels.Seesaw, nil); !errors.Is(err, cause) {
		t.Errorf("got %v, want %v", err, cause)
	}
}
