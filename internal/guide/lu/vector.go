package lu

// A Vector is dense, with a list of where it may be non-zero.
type Vector struct {
	Value []float64
	Index []int32 // after a solve, exactly the non-zeros, each once and in no order

	// density is the running share of non-zeros in the solutions this vector
	// has held. It picks the kernel, so keep one vector for each kind of solve.
	density float64
}

// NewVector returns the zero vector of length n.
func NewVector(n int) *Vector {
	return &Vector{Value: make([]float64, n), Index: make([]int32, 0, n)}
}

// Clear makes v zero.
func (v *Vector) Clear() {
	const denseRatio = 4 // clearing memory in one go is about this much quicker for each element
	if denseRatio*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Set gives element i the value x.
func (v *Vector) Set(i int, x float64) {
	if v.Value[i] == 0 && x != 0 {
		v.Index = append(v.Index, int32(i))
	}
	v.Value[i] = x
}

// Add adds x to element i. An element that cancels and returns is listed
// twice, which the solves allow.
func (v *Vector) Add(i int, x float64) { v.Set(i, v.Value[i]+x) }

// CopyFrom makes v equal to w.
func (v *Vector) CopyFrom(w *Vector) {
	v.Clear()
	v.Index = append(v.Index, w.Index...)
	for _, i := range w.Index {
		v.Value[i] = w.Value[i]
	}
}
