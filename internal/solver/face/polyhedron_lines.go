package face

import (
	"encoding/binary"
	"math/big"
	"slices"
	"sync"

	"github.com/uso-exact/uso/rational"
)

// generationBytes is about half of what a lineMemory holds at most.
const generationBytes = 16 << 20

// A lineMemory remembers vectors that matter only up to a factor. They recur:
// an entry's two extremes often lie on one edge, and the same few bounds stop
// most edges, with the same multipliers.
type lineMemory struct {
	mutex         sync.Mutex
	recent, older map[string]Sparse
	recentBytes   int
}

// recall returns the vector remembered under the lists, and calls find if there is none.
func (m *lineMemory) recall(find func() (Sparse, error), lists ...[]int) (Sparse, error) {
	var key []byte
	for _, list := range lists {
		key = binary.AppendUvarint(key, uint64(len(list)))
		for _, k := range list {
			key = binary.AppendUvarint(key, uint64(k))
		}
	}
	m.mutex.Lock()
	line, isRecent := m.recent[string(key)]
	old, isOld := m.older[string(key)]
	m.mutex.Unlock()
	if isRecent {
		return line, nil
	}
	line = old
	if !isOld {
		var err error
		if line, err = find(); err != nil {
			return Sparse{}, err
		}
	}
	m.remember(string(key), line)
	return line, nil
}

func (m *lineMemory) remember(key string, line Sparse) {
	const bytesBesideDigits = 48
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.recent == nil || m.recentBytes > generationBytes {
		m.older, m.recent, m.recentBytes = m.recent, map[string]Sparse{}, 0
	}
	m.recent[key] = line
	m.recentBytes += len(key)
	for t := range line.Places {
		m.recentBytes += bytesBesideDigits + line.Values.Num[t].BitLen()/8
	}
}

// scaledSoThat returns the multiple of s at which a linear form has a value
// other than 0, or else s itself.
func (s Sparse) scaledSoThat(places []int, coefficients []rational.Number, value rational.Number) Sparse {
	form := rational.VectorOf(coefficients)
	var den, factor, term big.Int
	for t, place := range places {
		position := slices.Index(s.Places, place)
		if position >= 0 {
			den.Add(&den, term.Mul(&form.Num[t], &s.Values.Num[position]))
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
	scaled := rational.Vector{Num: make([]big.Int, len(s.Places)), Den: &den}
	for t := range scaled.Num {
		scaled.Num[t].Mul(&s.Values.Num[t], &factor)
	}
	return Sparse{s.Places, scaled}
}
