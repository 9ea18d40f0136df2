package papers

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/rational"
)

func problemOf(n int, entry func(i, j int) int64) *LCP {
	p := &LCP{M: make([][]rational.Number, n)}
	for i := range n {
		for j := range n {
			p.M[i] = append(p.M[i], rational.Int(entry(i, j)))
		}
		p.Q = append(p.Q, rational.Int(entry(i, n)))
	}
	return p
}

// expand is Laplace's expansion of a minor along its first row.
func expand(m [][]rational.Number, rows, columns cube.Set) rational.Number {
	if rows.IsEmpty() {
		return rational.Int(1)
	}
	sum, sign, i := rational.Number{}, rational.Int(1), rows.Min()
	for j := range columns.All() {
		sum = sum.Add(sign.Mul(m[i][j]).Mul(expand(m, rows.Flip(i), columns.Flip(j))))
		sign = sign.Neg()
	}
	return sum
}

func TestExactlyThePMatricesAreAcceptedAndGiveUSOs(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(1, 0)), 0
	for range 2000 {
		n := 1 + random.IntN(4)
		p := problemOf(n, func(i, j int) int64 {
			if i == j {
				return random.Int64N(5)
			}
			return random.Int64N(7) - 3
		})
		isP := true
		for bits := range uint64(1) << n {
			isP = isP && expand(p.M, cube.FromBits(bits), cube.FromBits(bits)).Sign() > 0
		}
		if err := p.checkPMatrix(t.Context()); isP != (err == nil) || p.unproved {
			t.Fatalf("got %v for\n%s", err, text(t, p))
		}
		if !isP {
			continue
		}
		accepted++
		o, err := cube.Tabulate(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		if bad, _ := o.BadFace(); bad != nil {
			t.Fatalf("%v is no USO:\n%s", o, text(t, p))
		}
		checkSolves(t, p, o.Sinks()[0])
	}
	if accepted < 500 {
		t.Errorf("only %d were P-matrices", accepted)
	}
}

func checkSolves(t *testing.T, p *LCP, sink cube.Set) {
	t.Helper()
	x, err := p.Point(t.Context(), sink)
	if err != nil {
		t.Fatal(err)
	}
	for i, w := range p.Q {
		for j, entry := range p.M[i] {
			w = w.Add(entry.Mul(x.At(j)))
		}
		if min(w.Sign(), x.At(i).Sign()) != 0 {
			t.Fatalf("%v does not solve\n%s", x, text(t, p))
		}
	}
}

// ring has 1 on the diagonal and the weight just after it, cyclically. Its
// determinant is 1 − (−weight)ⁿ, and its other principal minors are 1.
func ring(size int, weight int64) func(i, j int) int64 {
	return func(i, j int) int64 {
		switch {
		case i == j:
			return 1
		case j == (i+1)%size:
			return weight
		}
		return 0
	}
}

func TestLargeMatrices(t *testing.T) {
	murty := func(i, j int) int64 { return int64(min(max(j-i+1, 0), 2)) }
	skew := func(i, j int) int64 { return int64(j-i) + ring(maxLCPSize, 0)(i, j) }
	for name, entry := range map[string]func(i, j int) int64{"triangular": murty, "positive definite": skew} {
		p := problemOf(maxLCPSize, entry)
		if err := p.checkPMatrix(t.Context()); err != nil || p.unproved {
			t.Errorf("%s: got %v, unproved %t", name, err, p.unproved)
		}
	}
	err := problemOf(30, ring(30, 2)).checkPMatrix(t.Context())
	if err == nil || !strings.Contains(err.Error(), "minor of order 30") {
		t.Errorf("a negative determinant gives %v", err)
	}
}

func TestAnUnprovedMatrixIsTestedAtEachVertex(t *testing.T) {
	p := problemOf(2, ring(2, 2))
	p.unproved = true
	if _, err := p.Outmap(t.Context(), cube.SetOf(1)); err != nil {
		t.Error(err)
	}
	_, err := p.Outmap(t.Context(), cube.Full(2))
	if err == nil || !strings.Contains(err.Error(), "rows {1, 2} is -3") {
		t.Errorf("got %v", err)
	}
}
