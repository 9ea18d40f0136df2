package interior

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

// This file sums the products aⱼaⱼᵀ/h of the columns that a schur eliminates.
//
// Finding the place of a product takes longer than the product. So for a short
// column the places are listed once, in the order of use. A long column's list
// would be many times its size, and its products are summed a row at a time.

const (
	// longestListed is the length of the longest column whose places are listed.
	longestListed = 16

	// From sharedProducts on, the columns are dealt into two shares, in turns of shareTurn.
	sharedProducts, shareTurn = 30_000, 64
)

// A share is some eliminated columns, for one processor to sum.
type share struct {
	short, long []int
	firstPlace  int                     // in the schur's places
	longByRow   *sparse.Matrix[float64] // its indices are places in long
	cursor      []int32                 // by long column
	row         []float64
	sums        []float64 // like the rows' part of lower
}

func (c *schur) shareOut() []share {
	products, _ := leastWork(c.kktSystem, c.isEliminated)
	shares := make([]share, min(1+int(products/sharedProducts), 2))
	for k := range shares {
		s := &shares[k]
		isOwn := func(j int) bool { return c.isEliminated[j] && j/shareTurn%len(shares) == k }
		s.short = sparse.Where(c.A.Columns(), func(j int) bool { return isOwn(j) && c.A.Length(j) <= longestListed })
		s.long = sparse.Where(c.A.Columns(), func(j int) bool { return isOwn(j) && c.A.Length(j) > longestListed })
		s.sums = make([]float64, len(c.lower.Index)-int(c.rowPart()))
		if len(s.long) > 0 {
			s.longByRow = c.A.SelectRows(sparse.All(c.A.Rows), s.long)
			s.cursor, s.row = make([]int32, len(s.long)), make([]float64, c.lower.Rows)
		}
	}
	c.listPlaces(shares)
	return shares
}

func (c *schur) listPlaces(shares []share) {
	next := slices.Repeat([]int{sparse.None}, c.A.Columns()) // by short column: where its next place goes
	total := 0
	for k := range shares {
		shares[k].firstPlace = total
		for _, j := range shares[k].short {
			next[j], total = total, total+c.A.Length(j)*(c.A.Length(j)+1)/2
		}
	}
	places, place, cursor := make([]int32, total), make([]int32, c.A.Rows), slices.Clone(c.A.Start)
	for i := range c.A.Rows {
		for e := c.lower.Start[len(c.kept)+i]; e < c.lower.Start[len(c.kept)+i+1]; e++ {
			place[int(c.lower.Index[e])-len(c.kept)] = e - c.rowPart()
		}
		columns, _ := c.byRow.Column(i)
		for _, j := range columns {
			if next[j] == sparse.None {
				continue
			}
			later := c.A.Index[cursor[j]:c.A.Start[j+1]]
			for t, row := range later {
				places[next[j]+t] = place[row]
			}
			cursor[j], next[j] = cursor[j]+1, next[j]+len(later)
		}
	}
	c.places = places
}

// sumProducts also sets the weights of the share's columns.
func (c *schur) sumProducts(s *share, diagonal, floor []float64) {
	sums, places := s.sums, c.places[s.firstPlace:]
	clear(sums)
	for _, j := range s.short {
		weight := 1 / larger(c.curvature[j]+diagonal[j], floor[j])
		c.weight[j] = weight
		for values := c.A.Value[c.A.Start[j]:c.A.Start[j+1]]; len(values) > 0; values = values[1:] {
			scale := weight * values[0]
			for t, place := range places[:len(values)] {
				sums[place] += scale * values[t]
			}
			places = places[len(values):]
		}
	}
	for t, j := range s.long {
		c.weight[j], s.cursor[t] = 1/larger(c.curvature[j]+diagonal[j], floor[j]), c.A.Start[j]
	}
	for i := 0; i < c.A.Rows && len(s.long) > 0; i++ {
		if s.longByRow.Length(i) > 0 {
			c.sumLongProducts(s, i)
		}
	}
}

func (c *schur) sumLongProducts(s *share, i int) {
	sum := s.row[len(c.kept):]
	long, entries := s.longByRow.Column(i)
	for p, t := range long {
		j := s.long[t]
		from, to, scale := s.cursor[t], c.A.Start[j+1], entries[p]*c.weight[j]
		values := c.A.Value[from:to]
		for q, later := range c.A.Index[from:to] {
			sum[later] += scale * values[q]
		}
		s.cursor[t]++
	}
	rows, _ := c.lower.Column(len(c.kept) + i)
	sums := s.sums[c.lower.Start[len(c.kept)+i]-c.rowPart():][:len(rows)]
	for p, row := range rows {
		sums[p], s.row[row] = sums[p]+s.row[row], 0
	}
}
