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
