package sparse

import (
	"slices"
	"testing"
)

func TestAtAndDenseColumnSupplyTheZeros(t *testing.T) {
	a := New[int](3, 1, 2)
	a.Add(2, 7)
	a.Add(0, 5)
	a.EndColumn()
	want := []int{5, 0, 7}
	if got := a.DenseColumn(0); !slices.Equal(got, want) {
		t.Errorf("DenseColumn = %v, want %v", got, want)
	}
	if got := []int{a.At(0, 0), a.At(1, 0), a.At(2, 0)}; !slices.Equal(got, want) {
		t.Errorf("At gives %v, want %v", got, want)
	}
	if above, below := a.At(-1, 0), a.At(3, 0); above != 0 || below != 0 {
		t.Errorf("the rows outside the matrix hold %d and %d", above, below)
	}
}
