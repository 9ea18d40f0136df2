package simd

import (
	"slices"
	"testing"

	"golang.org/x/sys/cpu"
)

// Small integers make every order of summation exact.
func TestEveryLength(t *testing.T) {
	for n := range 70 {
		x, y := make([]float64, n+1), make([]float64, n+1)
		for i := range x {
			x[i], y[i] = float64(i%7-3), float64(i+1)
		}
		var want float64
		for i := range n {
			want += x[i] * y[i]
		}
		if got, portable := Dot(x[:n], y), dotPortable(x[:n], y); got != want || portable != want {
			t.Errorf("length %d: inner products %v and %v, want %v", n, got, portable, want)
		}
		SubtractScaled(y[:n], x, 2)
		subtractScaledPortable(y[:n], x, 1)
		for i, got := range y {
			if want = float64(i + 1); i < n {
				want -= 3 * x[i]
			}
			if got != want {
				t.Errorf("length %d: y[%d] = %v, want %v", n, i, got, want)
			}
		}
	}
}

func TestTileMatchesThePortableOne(t *testing.T) {
	const stride = 19
	numbers := make([]float64, 40*stride)
	for i := range numbers {
		numbers[i] = float64(i*i%23 - 11)
	}
	defer func(had bool) { cpu.X86.HasAVX512F = had }(cpu.X86.HasAVX512F)
	for _, cpu.X86.HasAVX512F = range []bool{cpu.X86.HasAVX512F, false} {
		for depth := range 40 {
			fast, portable := slices.Clone(numbers[:90]), slices.Clone(numbers[:90])
			starts, p := &TileStarts{70, 1, 20, 45}, &Product{A: numbers, B: numbers[5:], Stride: stride, Depth: depth}
			SubtractTile(fast, starts, p)
			subtractTilePortable(portable, starts, p)
			if !slices.Equal(fast, portable) {
				t.Errorf("depth %d, AVX-512 %t: got %v, want %v", depth, cpu.X86.HasAVX512F, fast, portable)
			}
		}
	}
}

// A different rounding would make the guides' guesses depend on the processor.
func TestTileRoundsAlikeWithAndWithoutAVX512(t *testing.T) {
	if !cpu.X86.HasAVX512F {
		t.Skip("this processor has no AVX-512")
	}
	const depth = 30
	numbers := make([]float64, depth*TileRows)
	for i := range numbers {
		numbers[i] = 1 / float64(i+3)
	}
	starts, p := &TileStarts{0, 16, 32, 48}, &Product{A: numbers, B: numbers[5:], Stride: TileRows, Depth: depth}
	with, without := slices.Clone(numbers), slices.Clone(numbers)
	SubtractTile(with, starts, p)
	cpu.X86.HasAVX512F = false
	defer func() { cpu.X86.HasAVX512F = true }()
	SubtractTile(without, starts, p)
	if !slices.Equal(with, without) {
		t.Errorf("got %v with AVX-512 and %v without", with, without)
	}
}
