package birkhoff

import (
	"math/big"
	"slices"

	"github.com/uso-exact/uso/rational"
)

const unmatched = -1

// A matching pairs rows with columns through the entries that are still positive.
type matching struct {
	n               int
	left            []big.Int
	positive        [][]int // by row, the columns
	columnOf, rowOf []int
}

func newMatching(n int, x rational.Vector) *matching {
	m := &matching{
		n: n, left: make([]big.Int, n*n), positive: make([][]int, n),
		columnOf: slices.Repeat([]int{unmatched}, n), rowOf: slices.Repeat([]int{unmatched}, n),
	}
	for k := range x.Num {
		if x.Num[k].Sign() > 0 {
			m.left[k].Set(&x.Num[k])
			m.positive[k/n] = append(m.positive[k/n], k%n)
		}
	}
	// With large entries tried first, the heavy permutations tend to come early.
	for i, columns := range m.positive {
		slices.SortStableFunc(columns, func(a, b int) int { return m.left[i*n+b].Cmp(&m.left[i*n+a]) })
	}
	return m
}

func (m *matching) matched(i int) *big.Int { return &m.left[i*m.n+m.columnOf[i]] }

// least returns a copy of the smallest matched entry.
func (m *matching) least() *big.Int {
	least := m.matched(0)
	for i := range m.n {
		if m.matched(i).Cmp(least) < 0 {
			least = m.matched(i)
		}
	}
	return new(big.Int).Set(least)
}

func (m *matching) subtract(weight *big.Int) {
	for i, j := range m.columnOf {
		if entry := m.matched(i); entry.Sub(entry, weight).Sign() == 0 {
			m.positive[i] = slices.DeleteFunc(m.positive[i], func(column int) bool { return column == j })
			m.columnOf[i], m.rowOf[j] = unmatched, unmatched
		}
	}
}

// complete makes the matching perfect, if it can.
func (m *matching) complete() bool {
	for i := range m.n {
		if m.columnOf[i] == unmatched && !m.augment(i) {
			return false
		}
	}
	return true
}

// augment matches the row along a shortest alternating path.
func (m *matching) augment(row int) bool {
	reachedFrom := slices.Repeat([]int{unmatched}, m.n)
	for queue := []int{row}; len(queue) > 0; queue = queue[1:] {
		for _, j := range m.positive[queue[0]] {
			if reachedFrom[j] != unmatched {
				continue
			}
			if reachedFrom[j] = queue[0]; m.rowOf[j] != unmatched {
				queue = append(queue, m.rowOf[j])
				continue
			}
			for j != unmatched {
				i := reachedFrom[j]
				m.rowOf[j], m.columnOf[i], j = i, j, m.columnOf[i]
			}
			return true
		}
	}
	return false
}
