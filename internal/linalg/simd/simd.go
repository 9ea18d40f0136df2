// Package simd holds the inner loops of linear algebra, in floating point and modulo
// a prime, and of products of long integers, and with them all of the module's
// assembly. It uses vector instructions where the processor has them. The build tag
// purego selects the portable loops everywhere, and leaves long products to math/big.
//
// To measure what a kernel gains, turn its instructions off for one run, as in
// GODEBUG=cpu.avx512f=off for the tile or GODEBUG=cpu.avx512ifma=off for long products.
package simd

func dotPortable(x, y []float64) float64 {
	y = y[:len(x)]
	var s0, s1, s2, s3 float64
	for len(x) >= 4 && len(y) >= 4 {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
		x, y = x[4:], y[4:]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func subtractScaledPortable(y, x []float64, scale float64) {
	x = x[:len(y)]
	for i := range y {
		y[i] -= scale * x[i]
	}
}

// A tile is as large a product as the vector registers hold.
const (
	TileRows    = 16
	TileColumns = 4
)

// A Product is a·b, where column k of a begins at A[k·Stride] and has TileRows
// entries, and row k of b begins at B[k·TileColumns].
type Product struct {
	A, B          []float64
	Stride, Depth int
}

// TileStarts says where each column of a tile begins.
type TileStarts [TileColumns]int

func subtractTilePortable(y []float64, starts *TileStarts, p *Product) {
	for r := 0; r < TileRows; r += 2 {
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		for k := range p.Depth {
			u, v := (*[2]float64)(p.A[k*p.Stride+r:]), (*[TileColumns]float64)(p.B[k*TileColumns:])
			s0, s1, s2, s3 = s0+u[0]*v[0], s1+u[0]*v[1], s2+u[0]*v[2], s3+u[0]*v[3]
			t0, t1, t2, t3 = t0+u[1]*v[0], t1+u[1]*v[1], t2+u[1]*v[2], t3+u[1]*v[3]
		}
		for c, sums := range [TileColumns][2]float64{{s0, t0}, {s1, t1}, {s2, t2}, {s3, t3}} {
			y[starts[c]+r] -= sums[0]
			y[starts[c]+r+1] -= sums[1]
		}
	}
}

// LongestFactor bounds the words of the shorter factor of [MultiplyWords], so that no column's sum overflows.
const LongestFactor = 800
