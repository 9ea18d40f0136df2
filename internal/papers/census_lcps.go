package papers

import "math/rand/v2"

// Jaggi drew a billion LCPs, so these stay in machine words. No determinant of
// order 3 overflows with entries up to maxLCPRange.
const maxLCPRange = 1_000_000

// A smallLCP is the matrix [M q].
type smallLCP [dimension][dimension + 1]int64

// drawLCP returns an LCP drawn uniformly from those with a P-matrix and with
// integer entries of magnitude up to limit.
func drawLCP(random *rand.Rand, limit int64, symmetric bool) smallLCP {
	integer := func() int64 { return random.Int64N(2*limit+1) - limit }
	var p smallLCP
	for !p.hasPMatrix() {
		for i := range dimension {
			p[i][i] = 1 + random.Int64N(limit)
			for j := range i {
				p[i][j] = integer()
				p[j][i] = p[i][j]
				if !symmetric {
					p[j][i] = integer()
				}
			}
		}
	}
	for i := range dimension {
		p[i][dimension] = integer()
	}
	return p
}

// minor2 returns the determinant of the rows i and k in the columns a and b.
func (p *smallLCP) minor2(i, k, a, b int) int64 { return p[i][a]*p[k][b] - p[i][b]*p[k][a] }

// minor3 returns the determinant of the columns a, b and c.
func (p *smallLCP) minor3(a, b, c int) int64 {
	return p[0][a]*p.minor2(1, 2, b, c) - p[0][b]*p.minor2(1, 2, a, c) + p[0][c]*p.minor2(1, 2, a, b)
}

// hasPMatrix takes for granted that the diagonal is not negative.
func (p *smallLCP) hasPMatrix() bool {
	return p.minor2(0, 1, 0, 1) > 0 && p.minor2(0, 2, 0, 2) > 0 && p.minor2(1, 2, 1, 2) > 0 && p.minor3(0, 1, 2) > 0
}

// orientation uses Cramer's rule. An edge points to its end J that has the
// direction j if xⱼ > 0 there: if M_JJ with q in column j has a negative determinant.
func (p *smallLCP) orientation() outmaps {
	const q = dimension
	var table outmaps
	orient := func(upper, j int, determinant int64) {
		tail := upper
		if determinant < 0 {
			tail = upper &^ (1 << j)
		}
		table[tail] |= 1 << j
	}
	for j := range dimension {
		a, b := (j+1)%dimension, (j+2)%dimension
		orient(1<<j, j, p[j][q])
		orient(1<<j|1<<a, j, p.minor2(j, a, q, a))
		orient(1<<j|1<<b, j, p.minor2(j, b, q, b))
		orient(1<<j|1<<a|1<<b, j, p.minor3(q, a, b)) // rotating three columns keeps the sign
	}
	return table
}
