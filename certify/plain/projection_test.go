package plain_test

import (
	"errors"
	"math/big"
	"slices"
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

func matrixIn(text string) (rows [][]rational.Number) {
	for line := range strings.SplitSeq(text, ";") {
		rows = append(rows, numbersIn(line))
	}
	return rows
}

func isRejection(err error) bool {
	_, ok := errors.AsType[*certify.Rejection](err)
	return ok
}

func TestOnlyTruePotentialsProveAProjection(t *testing.T) {
	for _, c := range []struct {
		g, potentials, x, squaredDistance string
		positive                          int
	}{
		{"1 1/2; 0 1/3", "0 7/12 -7/24 -5/24", "17/24 7/24; 7/24 17/24", "17/48", 4},
		{"3/2 -1 0; -1 1/2 2/3; -5 3/4 1/4", "-1/2 -1/12 0 0 0 0", "", "", 0}, // only the rows sum to 1
		{"3/2 -1 0; -1 1/2 2/3; -5 3/4 1/4", "-1/2 -1/12 0 0 -1/12 1/12", "1 0 0; 0 1/3 2/3; 0 2/3 1/3", "655/24", 5},
		{"1 0; 0 1", "0 0 0 0", "1 0; 0 1", "0", 2},
		{"1 1/2; 0 1/3", "0 0 0 1/12", "", "", 0}, // only the columns do
		{"1 1/2; 0 1/3", "0 1 -1 0", "", "", 0},
		{"1/2 1/2; 1/2 1/2", "1 0 0 0", "", "", 0},
		{"1/2", "1 0", "", "", 0}, // it would do if the half were rounded away
		{"1 1/2; 0 1/3", "0 7/12 -7/24", "", "", 0},
		{"1", "0 0 0", "", "", 0},
		{"1 0 5; 0 1 5", "0 0 0 0", "", "", 0},
	} {
		g, potentials := matrixIn(c.g), numbersIn(c.potentials)
		p, err := plain.CheckProjection(t.Context(), g, rational.VectorOf(potentials))
		if c.x == "" {
			if !isRejection(err) {
				t.Errorf("%+v: got %v", c, err)
			}
			continue
		}
		if err != nil || p.SquaredDistance.String() != c.squaredDistance || p.Positive != c.positive {
			t.Fatalf("%+v: got %+v, %v", c, p, err)
		}
		for i, row := range matrixIn(c.x) {
			if p.Row(i).String() != rational.VectorOf(row).String() {
				t.Errorf("%+v: row %d is %v", c, i, p.Row(i))
			}
		}
		for k := range 2 * len(potentials) {
			altered := slices.Clone(potentials)
			altered[k/2] = altered[k/2].Add(rational.New(int64(k%2*2-1), 1e15))
			if _, err := plain.CheckProjection(t.Context(), g, rational.VectorOf(altered)); !isRejection(err) {
				t.Errorf("%+v with the potentials %v: got %v", c, altered, err)
			}
		}
	}
}

func TestMalformedPotentialsProveNothing(t *testing.T) {
	for _, den := range []*big.Int{nil, big.NewInt(0), big.NewInt(-1)} {
		_, err := plain.CheckProjection(t.Context(), matrixIn("0"), rational.Vector{Num: make([]big.Int, 2), Den: den})
		if !isRejection(err) {
			t.Errorf("the denominator %v: got %v", den, err)
		}
	}
	if _, err := plain.CheckProjection(t.Context(), nil, rational.Vector{Den: big.NewInt(1)}); !isRejection(err) {
		t.Errorf("an empty matrix: got %v", err)
	}
}
