//go:build !amd64 || purego

package ldl

func multiplyTile(out *tile, a []float64, stride int, b []float64, depth int) {
	multiplyTilePortable(out, a, stride, b, depth)
}
