package simd

import "testing"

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
	const stride = 11
	numbers := make([]float64, 40*stride)
	for i := range numbers {
		numbers[i] = float64(i*i%23 - 11)
	}
	for depth := range 40 {
		var fast, portable Tile
		MultiplyTile(&fast, numbers, stride, numbers[5:], depth)
		multiplyTilePortable(&portable, numbers, stride, numbers[5:], depth)
		if fast != portable {
			t.Errorf("depth %d: got %v, want %v", depth, fast, portable)
		}
	}
}
