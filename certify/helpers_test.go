package certify_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func parseModel(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := modelfile.Read(strings.NewReader(text), "test", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// fewerIfShort shortens a run for -short, which the mutation script uses a thousand times.
func fewerIfShort(trials int) int {
	if testing.Short() {
		return trials / 3
	}
	return trials
}

var allCases []testutil.Case

func cases(t testing.TB) []testutil.Case {
	if allCases == nil {
		allCases = testutil.Cases(t)
	}
	return allCases[:fewerIfShort(len(allCases))]
}

func load(t testing.TB, c testutil.Case) (*model.Model, *certify.Certificate) {
	t.Helper()
	m := parseModel(t, c.MPS)
	certificate, err := certify.Read(bytes.NewReader(c.Certificate), m)
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	return m, certificate
}

// check returns the verdict of Check, and fails the test unless the plain checker's is of the same kind.
func check(t testing.TB, m *model.Model, c *certify.Certificate) error {
	t.Helper()
	err, plainErr := certify.Check(t.Context(), m, c), plain.Check(t.Context(), m, c)
	if (err == nil) != (plainErr == nil) || isRejection(err) != isRejection(plainErr) {
		t.Fatalf("Check says %v, but the plain checker says %v, of %+v", err, plainErr, c)
	}
	thirdChecker.expect(t, m, c, err)
	return err
}

// checkConvexity is check for a witness, on a model whose optimum is at the origin if it is convex.
func checkConvexity(t testing.TB, m *model.Model, witness *certify.Convexity) error {
	t.Helper()
	zero := certify.Term{X: rational.NewVector(len(m.Columns))}
	origin := &certify.Certificate{
		Status: certify.Optimal, Proves: certify.Answer, Terms: []certify.Term{zero, zero}, Convexity: witness,
	}
	err, plainErr := certify.CheckConvexity(t.Context(), m, witness), plain.Check(t.Context(), m, origin)
	if (err == nil) != (plainErr == nil) {
		t.Fatalf("CheckConvexity says %v, but the plain checker says %v, of %+v", err, plainErr, witness)
	}
	thirdChecker.expectSometimes(t, m, origin, err)
	return err
}

// verify is what the command of that name does.
func verify(t testing.TB, m *model.Model, text string) error {
	t.Helper()
	c, err := certify.Read(strings.NewReader(text), m)
	if err != nil {
		return err
	}
	return check(t, m, c)
}

func isRejection(err error) bool {
	_, ok := errors.AsType[*certify.Rejection](err)
	return ok && !errors.Is(err, certify.ErrMalformed)
}

func written(t testing.TB, m *model.Model, c *certify.Certificate) string {
	t.Helper()
	var out strings.Builder
	if err := certify.Write(&out, m, c); err != nil {
		t.Fatal(err)
	}
	return out.String()
}
