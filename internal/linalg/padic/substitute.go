package padic

import (
	"math/rand/v2"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// A substitution solves modulo p for the positions of some whole blocks.
type substitution struct {
	*Factors
	first, end int
	ownCores   []*core
	coreWork   [][]uint64
}

func (f *Factors) substitution(first, end int) substitution {
	s := substitution{Factors: f, first: first, end: end}
	from, _ := slices.BinarySearchFunc(f.cores, first, func(c *core, position int) int { return c.first - position })
	for _, c := range f.cores[from:] {
		if c.first >= end {
			break
		}
		s.ownCores, s.coreWork = append(s.ownCores, c), append(s.coreWork, c.newVector())
	}
	return s
}

// substitute replaces the right-hand side by the solution. It takes the
// unknowns without a pivot from the places after all pivots.
func (s *substitution) substitute(x []uint64) {
	for t := s.first; t < s.end; t++ {
		index, values := s.lower.Column(t)
		if len(index) > 0 {
			x[t] = s.Sub(x[t], s.Gather(index, values, x))
		}
	}
	end := s.end
	for k, c := range slices.Backward(s.ownCores) {
		coreEnd := c.first + len(c.unknowns)
		s.substituteBack(x, coreEnd, end)
		if s.upper.Start[c.first] < s.upper.Start[coreEnd] {
			s.substituteBack(x, c.first, coreEnd)
		}
		c.solve(s.field, x[c.first:coreEnd], s.coreWork[k])
		end = c.first
	}
	s.substituteBack(x, s.first, end)
}

func (f *Factors) substituteBack(x []uint64, from, to int) {
	for t := to - 1; t >= from; t-- {
		x[t] = f.Mul(x[t], f.inverses[t])
		index, values := f.upper.Column(t)
		if len(index) > 0 {
			x[t] = f.Sub(x[t], f.Gather(index, values, x))
		}
	}
}

// cost estimates the nanoseconds of one call of substitute.
func (s *substitution) cost() int {
	cost := int(s.lower.Start[s.end] - s.lower.Start[s.first] + s.upper.Start[s.end] - s.upper.Start[s.first])
	for _, c := range s.ownCores {
		cost += c.entries
	}
	return cost
}

// A Sample is a vector modulo a prime. It tells quickly, and almost surely,
// which linear forms vanish on the exact vectors that it stands for.
type Sample struct {
	*field
	residues []uint64
}

// KernelSample stands for all solutions of the homogeneous system.
func (f *Factors) KernelSample() Sample {
	x := make([]uint64, len(f.position))
	for t := f.Rank(); t < len(x); t++ {
		x[t] = rand.Uint64N(f.P)
	}
	return f.sample(x)
}

// SolutionSample stands for the result of [Factors.Solve] on b.
func (f *Factors) SolutionSample(b rational.Vector) Sample {
	x := make([]uint64, len(f.position))
	for t, i := range f.Equations {
		x[t] = f.Mul(f.bigResidue(&b.Num[i]), f.entry(f.Forms.Scale[i]))
	}
	return f.sample(x)
}

func (f *Factors) sample(x []uint64) Sample {
	whole := f.substitution(0, f.Rank())
	whole.substitute(x)
	s := Sample{f.field, make([]uint64, len(x))}
	for j, t := range f.position {
		s.residues[j] = x[t]
	}
	return s
}

// IsZero reports whether unknown j vanishes.
func (s Sample) IsZero(j int) bool { return s.residues[j] == 0 }

// Annuls reports whether form i vanishes.
func (s Sample) Annuls(forms *Forms, i int) bool {
	var sum uint64
	index, values := forms.Integers.Column(i)
	for k, j := range index {
		if s.residues[j] != 0 {
			sum = s.Add(sum, s.Mul(s.entry(values[k]), s.residues[j]))
		}
	}
	return sum == 0
}
