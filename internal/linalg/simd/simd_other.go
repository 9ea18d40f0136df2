//go:build !amd64 || purego

package simd

import "math/big"

// Dot returns the inner product of x and the first len(x) entries of y.
func Dot(x, y []float64) float64 { return dotPortable(x, y) }

// SubtractScaled takes scale·x[i] from every y[i].
func SubtractScaled(y, x []float64, scale float64) { subtractScaledPortable(y, x, scale) }

// SubtractTile takes a product from the columns of y that begin at the starts.
func SubtractTile(y []float64, starts *TileStarts, p *Product) { subtractTilePortable(y, starts, p) }

// AddPairs adds scale·x to y. A sum in which two thirds of the digits cancel becomes zero.
func AddPairs(y, x Pairs, scale Pair) { addPairsPortable(y, x, scale) }

// SubtractProduct takes from y the product of x and the first len(x) columns
// of a. The vector x may be a part of y.
func (m *Modulus) SubtractProduct(y []uint64, a *Panel, x []uint64) {
	m.subtractProductPortable(y, a, x)
}

// SubtractTransposed takes aᵀy from x, which may be a part of y.
func (m *Modulus) SubtractTransposed(x []uint64, a *Panel, y []uint64) {
	m.subtractTransposedPortable(x, a, y)
}

func (m *Modulus) shortDot(a, b []uint64) uint64 { return m.dotPortable(a, b) }

func gatherMost([]int32, []uint64, []uint64) (high, low uint64, terms int) { return 0, 0, 0 }

// MultipliesWords reports whether this processor has [MultiplyWords].
var MultipliesWords = false

// MultiplyWords must not be called here, where math/big is as quick.
func MultiplyWords(_, _, _ []big.Word) []big.Word { panic("simd: no kernel for long products") }
