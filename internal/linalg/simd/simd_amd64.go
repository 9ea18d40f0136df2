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

// MultiplyTile sets out[c][r] to the sum over k < depth of a[k·stride+r]·b[k·TileColumns+c].
func MultiplyTile(out *Tile, a []float64, stride int, b []float64, depth int) {
	if !useAssembly(depth * TileRows) {
		multiplyTilePortable(out, a, stride, b, depth)
		return
	}
	_, _ = a[(depth-1)*stride+TileRows-1], b[depth*TileColumns-1]
	multiplyTileAVX2(out, &a[0], stride, &b[0], depth)
}

// AddPairs adds scale·x to y. A sum in which two thirds of the digits cancel becomes zero.
func AddPairs(y, x Pairs, scale Pair) {
	n, done := len(y.High), 0
	y, x = y.Slice(0, n), x.Slice(0, n)
	if useAssembly(n) {
		done = n &^ 3
		addPairsAVX2(&y.High[0], &y.Low[0], &x.High[0], &x.Low[0], done, scale.High, scale.Low, pairNoise)
	}
	addPairsPortable(y.Slice(done, n), x.Slice(done, n), scale)
}

//go:noescape
func addPairsAVX2(yHigh, yLow, xHigh, xLow *float64, n int, high, low, noise float64)

//go:noescape
func dotAVX2(x, y *float64, n int) float64

//go:noescape
func subtractScaledAVX2(y, x *float64, n int, scale float64)

//go:noescape
func multiplyTileAVX2(out *Tile, a *float64, stride int, b *float64, depth int)
