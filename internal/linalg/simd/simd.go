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
