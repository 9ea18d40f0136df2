package face

import (
	"encoding/binary"
	"math/big"
	"slices"
	"sync"

	"github.com/uso-exact/uso/rational"
)

// cacheBytes is about what a lineCache holds before it starts afresh.
const cacheBytes = 2 << 20

// A lineCache remembers vectors that matter only up to a factor. They recur:
// an entry's two extremes often lie on one edge, and the same few bounds stop
// most edges, with the same multipliers.
type lineCache struct {
	mutex sync.Mutex
	lines map[string]sparseVector
	bytes int
}

// recall returns the vector remembered under the lists, and calls find if there is none.
func (m *lineCache) recall(find func() (sparseVector, error), lists ...[]int) (sparseVector, error) {
	var key []byte
	for _, list := range lists {
		key = binary.AppendUvarint(key, uint64(len(list)))
		for _, k := range list {
			key = binary.AppendUvarint(key, uint64(k))
		}
	}
	m.mutex.Lock()
	line, isKnown := m.lines[string(key)]
	m.mutex.Unlock()
	if isKnown {
		return line, nil
	}
	line, err := find()
	if err != nil {
		return sparseVector{}, err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.lines == nil || m.bytes > cacheBytes {
		m.lines, m.bytes = map[string]sparseVector{}, 0
	}
	const bytesBesideDigits = 48 // a big.Int, its place, and what the allocator rounds up
	m.lines[string(key)] = line
	m.bytes += len(key)
	for t := range line.places {
		m.bytes += bytesBesideDigits + line.values.Num[t].BitLen()/8
	}
	return line, nil
}

// scaledSoThat returns the multiple of s at which a linear form has a value
// other than 0, or else s itself.
func (s sparseVector) scaledSoThat(places []int32, coefficients []rational.Number, value rational.Number) sparseVector {
	form := rational.VectorOf(coefficients)
	var den, factor, term big.Int
	for t, place := range places {
		position := slices.Index(s.places, int(place))
		if position >= 0 {
			den.Add(&den, term.Mul(&form.Num[t], &s.values.Num[position]))
		}
	}
	if den.Sign() == 0 {
		return s
	}
	den.Mul(&den, value.Den(&term))
	factor.Mul(form.Den, value.Num(&term))
	if den.Sign() < 0 {
		den.Neg(&den)
		factor.Neg(&factor)
	}
	scaled := rational.Vector{Num: make([]big.Int, len(s.places)), Den: &den}
	for t := range scaled.Num {
		scaled.Num[t].Mul(&s.values.Num[t], &factor)
	}
	return sparseVector{s.places, scaled}
}
