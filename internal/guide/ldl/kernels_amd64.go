//go:build !purego

package ldl

import "golang.org/x/sys/cpu"

func multiplyTile(out *tile, a []float64, stride int, b []float64, depth int) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		multiplyTilePortable(out, a, stride, b, depth)
		return
	}
	_, _ = a[(depth-1)*stride+tileRows-1], b[depth*tileColumns-1]
	multiplyTileAVX2(out, &a[0], stride, &b[0], depth)
}

//go:noescape
func multiplyTileAVX2(out *tile, a *float64, stride int, b *float64, depth int)
