//go:build !purego

package ldl

import "golang.org/x/sys/cpu"

// Shorter vectors than this are not worth a call into assembly.
const shortVector = 8

func hasVectors() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

func multiplyTile(out *tile, a []float64, stride int, b []float64, depth int) {
	if !hasVectors() {
		multiplyTilePortable(out, a, stride, b, depth)
		return
	}
	_, _ = a[(depth-1)*stride+tileRows-1], b[depth*tileColumns-1]
	multiplyTileAVX2(out, &a[0], stride, &b[0], depth)
}

func subtractScaled(y, x []float64, scale float64) {
	if len(y) < shortVector || !hasVectors() {
		subtractScaledPortable(y, x, scale)
		return
	}
	subtractScaledAVX2(&y[0], &x[:len(y)][0], len(y), scale)
}

func dot(x, y []float64) float64 {
	if len(x) < shortVector || !hasVectors() {
		return dotPortable(x, y)
	}
	whole := len(x) &^ (shortVector - 1)
	return dotAVX2(&x[0], &y[:len(x)][0], whole) + dotPortable(x[whole:], y[whole:])
}

//go:noescape
func multiplyTileAVX2(out *tile, a *float64, stride int, b *float64, depth int)

//go:noescape
func subtractScaledAVX2(y, x *float64, n int, scale float64)

//go:noescape
func dotAVX2(x, y *float64, n int) float64
