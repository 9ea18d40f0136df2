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

// SubtractTile takes a product from the columns of y that begin at the starts.
// The AVX2 and AVX-512 kernels add the terms in the same order, and so round alike.
func SubtractTile(y []float64, starts *TileStarts, p *Product) {
	if !useAssembly(p.Depth * TileRows) {
		subtractTilePortable(y, starts, p)
		return
	}
	_, _ = p.A[(p.Depth-1)*p.Stride+TileRows-1], p.B[p.Depth*TileColumns-1]
	_ = y[max(uint(starts[0]), uint(starts[1]), uint(starts[2]), uint(starts[3])):][TileRows-1]
	if cpu.X86.HasAVX512F {
		subtractTileAVX512(&y[0], starts, &p.A[0], p.Stride, &p.B[0], p.Depth)
		return
	}
	for half := 0; half < TileRows; half += TileRows / 2 {
		subtractHalfTileAVX2(&y[half], starts, &p.A[half], p.Stride, &p.B[0], p.Depth)
	}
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
func subtractHalfTileAVX2(y *float64, starts *TileStarts, a *float64, stride int, b *float64, depth int)

//go:noescape
func subtractTileAVX512(y *float64, starts *TileStarts, a *float64, stride int, b *float64, depth int)
