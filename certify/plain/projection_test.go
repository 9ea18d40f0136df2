package plain_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/rational"
)

func numbersIn(text string) (values []rational.Number) {
	for word := range strings.FieldsSeq(text) {
		values = append(values, rational.MustParse(word))
	}
	return values
}

func TestOnlyTruePotentialsProveAProjection(t *testing.T) {
	g := [][]rational.Number{numbersIn("1 1/2"), numbersIn("0 1/3")}
	p, err := plain.CheckProjection(t.Context(), g, rational.VectorOf(numbersIn("0 7/12 -7/24 -5/24")))
	if err != nil || p.Row(1).String() != "[7/24 17/24]" || p.SquaredDistance.String() != "17/48" {
		t.Fatalf("got %+v, %v", p, err)
	}
	for fault, potentials := range map[string]string{
		"only the rows sum to 1":    "-1/4 1/3 0 0",
		"only the columns sum to 1": "0 0 0 1/12",
		"a coarse denominator":      "0 1 -1 0",
		"too few":                   "0 7/12 -7/24",
	} {
		_, err := plain.CheckProjection(t.Context(), g, rational.VectorOf(numbersIn(potentials)))
		if _, isRejected := errors.AsType[*certify.Rejection](err); !isRejected {
			t.Errorf("%s: got %v", fault, err)
		}
	}
}
