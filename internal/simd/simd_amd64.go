//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// Shorter vectors than this do not repay a call into assembly.
const shortVector = 8

func useAssembly(n int) bool { return n >= shortVector && cpu.X86.HasAVX2 && cpu.X86.HasFMA }

// Dot returns the inner product of x and the first len(x) entries of y.
func Dot(x, y []float64) float64 {
	if !useAssembly(len(x)) {
		return dotPortable(x, y)
	}
	return dotAVX2(&x[0], &y[:len(x)][0], len(x))
}

// SubtractScaled takes scale·x[i] from every y[i].
func SubtractScaled(y, x []float64, scale float64) {
	if !useAssembly(len(y)) {
		subtractScaledPortable(y, x, scale)
		return
	}
	subtractScaledAVX2(&y[0], &x[:len(y)][0], len(y), scale)
}

//go:noescape
func dotAVX2(x, y *float64, n int) float64

//go:noescape
func subtractScaledAVX2(y, x *float64, n int, scale float64)
