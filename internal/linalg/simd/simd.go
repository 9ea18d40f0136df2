// Package simd holds the inner loops of linear algebra, in floating point and
// modulo a prime, and with them all of the module's assembly. It uses vector
// instructions where the processor has them. The build tag purego selects the
// portable loops everywhere.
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
	TileRows    = 8
	TileColumns = 4
)

// A Tile is a small block of a product, by columns.
type Tile [TileColumns][TileRows]float64

func multiplyTilePortable(out *Tile, a []float64, stride int, b []float64, depth int) {
	for r := 0; r < TileRows; r += 2 {
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		for k := range depth {
			u, v := (*[2]float64)(a[k*stride+r:]), (*[TileColumns]float64)(b[k*TileColumns:])
			s0, s1, s2, s3 = s0+u[0]*v[0], s1+u[0]*v[1], s2+u[0]*v[2], s3+u[0]*v[3]
			t0, t1, t2, t3 = t0+u[1]*v[0], t1+u[1]*v[1], t2+u[1]*v[2], t3+u[1]*v[3]
		}
		out[0][r], out[1][r], out[2][r], out[3][r] = s0, s1, s2, s3
		out[0][r+1], out[1][r+1], out[2][r+1], out[3][r+1] = t0, t1, t2, t3
	}
}
