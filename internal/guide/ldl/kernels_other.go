//go:build !amd64 || purego

package ldl

func multiplyTile(out *tile, a []float64, stride int, b []float64, depth int) {
	multiplyTilePortable(out, a, stride, b, depth)
}

func subtractScaled(y, x []float64, scale float64) { subtractScaledPortable(y, x, scale) }

func dot(x, y []float64) float64 { return dotPortable(x, y) }
