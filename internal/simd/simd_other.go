//go:build !amd64 || purego

package simd

// Dot returns the inner product of x and the first len(x) entries of y.
func Dot(x, y []float64) float64 { return dotPortable(x, y) }

// SubtractScaled takes scale·x[i] from every y[i].
func SubtractScaled(y, x []float64, scale float64) { subtractScaledPortable(y, x, scale) }
