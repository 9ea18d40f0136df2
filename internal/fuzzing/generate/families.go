package generate

import (
	"math"
	"slices"
)

// planted returns a model of small integers with an optimum.
func planted(s *source, t ties) *draft {
	return plant(s, s.smallMatrix(s.rows, s.columns), hessianRoot(s), t)
}

func hessianRoot(s *source) [][]float64 {
	if !s.quadratic {
		return nil
	}
	root := s.smallMatrix(s.between(1, s.columns), s.columns)
	root[0][0] = s.integer(1, 3)
	return root
}

func anyTies(s *source) ties { return ties{s.oneIn(2), s.oneIn(2)} }

func primalDegenerate(s *source) *draft { return planted(s, ties{primal: true}) }
func dualDegenerate(s *source) *draft   { return planted(s, ties{dual: true}) }
func degenerate(s *source) *draft       { return planted(s, ties{true, true}) }

func rankDeficient(s *source) *draft {
	a := s.smallMatrix(s.rows, s.columns)
	if s.columns > 1 {
		j, factor := s.IntN(s.columns-1), s.sign()*s.integer(1, 3)
		for _, row := range a {
			row[s.columns-1] = factor * row[j]
		}
	}
	rank := s.between(1, max(1, s.rows-1))
	for _, row := range a[rank:] {
		first, second := a[s.IntN(rank)], a[s.IntN(rank)]
		u, v := s.sign()*s.integer(1, 7), s.integer(-7, 7)
		for j := range row {
			row[j] = u*first[j] + v*second[j]
		}
	}
	d := plant(s, a, hessianRoot(s), anyTies(s))
	d.shuffle(s)
	return d
}

// barelyInfeasible asks for a little less of the gradient at the optimum than
// any feasible point has.
func barelyInfeasible(s *source) *draft {
	d := planted(s, anyTies(s))
	d.addInequality(d.gradient, dot(d.gradient, d.optimum)-s.margin(), s.standard)
	if s.oneIn(2) { // or else the new row of an LP is parallel to the objective
		d.cost[s.IntN(len(d.cost))] += s.integer(1, 3)
	}
	d.shuffle(s)
	return d
}

// barelyUnbounded adds a column that undoes a step away from the optimum, for
// a little less than the step costs.
func barelyUnbounded(s *source) *draft {
	d := planted(s, anyTies(s))
	back := make([]float64, len(d.cost))
	for j, b := range d.columns {
		switch {
		case math.IsInf(b.upper, 1):
			back[j] = -s.integer(0, 2)
		case math.IsInf(b.lower, -1):
			back[j] = s.integer(0, 2)
		}
	}
	d.addColumn(dot(d.cost, back)-s.margin(), product(d.a, back), product(d.root, back))
	d.shuffle(s)
	return d
}

func badlyScaled(s *source) *draft {
	d := planted(s, anyTies(s))
	d.scale(s, s.between(4, 12))
	return d
}

func hilbert(s *source) *draft {
	rounded := func(bits, shift int) func(i, j int) float64 {
		return func(i, j int) float64 { return math.Ldexp(math.Round(math.Ldexp(1, bits)/float64(i+j+shift)), -bits) }
	}
	var root [][]float64
	if s.quadratic {
		root = matrixOf(s.between(1, s.columns), s.columns, rounded(14, 1))
	}
	d := plant(s, matrixOf(s.rows, s.columns, rounded(s.between(12, 36), s.between(1, 4))), root, anyTies(s))
	d.shuffle(s)
	return d
}

// kleeMinty maximises Σ f^(n-j)·x[j] subject to 2·Σ f^(i-j)·x[j] + x[i] ≤ g^i, summed over j < i.
func kleeMinty(s *source) *draft {
	const maxDimension = 9 // 511 pivots: slow, but not to be taken for a hang
	n := min(s.rows+s.IntN(s.columns), maxDimension)
	factor := s.between(2, 3)
	growth := factor*2 + 1
	d := new(draft)
	for j := range n {
		d.addColumn(-power(factor, n-1-j), nil, nil)
	}
	for i := range n {
		row := make([]float64, i+1)
		for j := range i {
			row[j] = 2 * power(factor, i-j)
		}
		row[i] = 1
		d.addInequality(row, power(growth, i+1), s.standard)
	}
	if s.oneIn(2) {
		d.shuffle(s)
	}
	return d
}

// power is exact, since all powers here are integers far below 2⁵³.
func power(base, exponent int) float64 { return math.Pow(float64(base), float64(exponent)) }

// cyclingExamples have the costs first, and then rows "≤" with the limit last.
// Where the original has numbers that are not doubles, rows are scaled.
var cyclingExamples = [][][]float64{
	{{-0.75, 20, -0.5, 6}, {0.25, -8, -1, 9, 0}, {0.5, -12, -0.5, 3, 0}, {0, 0, 1, 0, 1}},      // Beale
	{{-10, 57, 9, 24}, {0.5, -5.5, -2.5, 9, 0}, {0.5, -1.5, -0.5, 1, 0}, {1, 0, 0, 0, 1}},      // Marshall and Suurballe
	{{-2, -3, 1, 12}, {-2, -9, 1, 9, 0}, {1, 3, -1, -6, 0}, {2, 3, -1, -12, 2}},                // Kuhn
	{{-46, -43, 271, 8}, {2, 1, -7, -1, 0}, {-39, -7, 39, 2, 0}},                               // Hall and McKinnon; unbounded
	{{-75, 15000, -2, 600}, {25, -6000, -4, 900, 0}, {25, -4500, -1, 150, 0}, {0, 0, 1, 0, 1}}, // Beale's first
}

func cycling(s *source) *draft {
	example := cyclingExamples[s.IntN(len(cyclingExamples))]
	d := new(draft)
	for _, cost := range example[0] {
		d.addColumn(cost, nil, nil)
	}
	for _, row := range example[1:] {
		d.addInequality(row[:len(row)-1], row[len(row)-1], s.standard)
	}
	if s.oneIn(3) {
		d.addInequality(slices.Repeat([]float64{1}, len(example[0])), s.integer(1, 9), s.standard)
	}
	if s.oneIn(2) {
		d.scale(s, 2)
	}
	if !s.oneIn(4) {
		d.shuffle(s)
	}
	return d
}
