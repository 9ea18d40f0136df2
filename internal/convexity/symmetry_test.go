package convexity

import (
	"testing"

	"github.com/uso-exact/uso/rational"
)

func TestSymmetrizeAveragesOnlyRounding(t *testing.T) {
	// The entry at (0, 1) comes in two halves.
	rows, columns := []int32{0, 1, 0}, []int32{1, 0, 1}
	withMirror := func(text string) []rational.Number {
		return []rational.Number{rational.New(1, 2), rational.MustParse(text), rational.New(1, 2)}
	}
	triangle, mismatch := Symmetrize(2, rows, columns, withMirror("1.00000002"))
	if mismatch != nil || len(triangle) != 1 || !triangle[0].Value.Equal(rational.MustParse("1.00000001")) {
		t.Errorf("got %v and %v, want the mean", triangle, mismatch)
	}
	_, mismatch = Symmetrize(2, rows, columns, withMirror("2"))
	if mismatch == nil || !mismatch.Upper.Equal(rational.Int(1)) || !mismatch.Lower.Equal(rational.Int(2)) {
		t.Errorf("got the mismatch %v, want 1 against 2", mismatch)
	}
}
