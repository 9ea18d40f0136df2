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
	"github.com/uso-exact/uso/seesaw"
	"github.com/uso-exact/uso/series"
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
		for _, rule := range []seesaw.Rule{seesaw.Improved, seesaw.LeastIndex} {
			got, _, err := levels.SearchCube(t.Context(), m, rule)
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
	if _, evaluations, err := levels.SearchCube(t.Context(), m, seesaw.Improved); !errors.Is(err, series.ErrTooLarge) || evaluations != 0 {
		t.Errorf("the Seesaw made %d evaluations and returned %v", evaluations, err)
	}
	c, _, err := levels.SearchCube(t.Context(), m, seesaw.LeastIndex)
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
	if _, _, err := levels.SearchCube(t.Context(), m, seesaw.LeastIndex); !errors.Is(err, series.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func TestSinkReturnsTheCauseOfAnEndedContext(t *testing.T) {
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	if _, _, err := levels.SearchCube(ctx, simplexModel(3), seesaw.Improved); !errors.Is(err, cause) {
		t.Errorf("got %v, want %v", err, cause)
	}
}
