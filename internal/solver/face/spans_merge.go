package face

import (
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A multiple is an entry of a polyhedron, times a ratio that is not 0.
type multiple struct {
	entry int // sparse.None for the constant 0
	ratio rational.Number
}

// direction returns the way that the entry moves when the multiple moves in direction d.
func (m multiple) direction(d Direction) Direction { return d * Direction(m.ratio.Sign()) }

// length returns how far the multiple moves when the entry moves by the given length.
func (m multiple) length(ofEntry model.Bound) model.Bound {
	ofEntry.Value = ofEntry.Value.Mul(m.ratio.Abs())
	return ofEntry
}

func identity(entries int) []multiple {
	all := make([]multiple, entries)
	for k := range all {
		all[k] = multiple{k, rational.Int(1)}
	}
	return all
}

// restate goes on with the polyhedron p, given what each entry of the last one is in it.
func (s *Spans) restate(p *polyhedron, now []multiple) {
	for entry, before := range s.places {
		if before.entry != sparse.None {
			s.places[entry] = multiple{now[before.entry].entry, now[before.entry].ratio.Mul(before.ratio)}
		}
	}
	s.members = sparse.Collect(len(s.places), len(p.bounds), func(add func(entry, k int, ratio rational.Number)) {
		for entry, m := range s.places {
			if m.entry != sparse.None {
				add(entry, m.entry, m.ratio)
			}
		}
	})
	s.adopt(p)
}

// mergePairs replaces two columns by one wherever a fixed row has only those two, and
// so makes one a multiple of the other. In a network such columns are the steps
// of a path. It reports whether an eighth of the columns went, so that a second
// round may pay.
func (s *Spans) mergePairs() bool {
	p, n := s.p, s.p.a.Columns()
	now, merged := make([]multiple, len(p.bounds)), []model.Bounds{}
	for first := range n {
		if now[first].ratio.IsZero() {
			merged = append(merged, p.mergeWith(first, len(merged), now))
		}
	}
	columns := len(merged)
	for i := range p.a.Rows {
		now[n+i] = multiple{columns + i, rational.Int(1)}
	}
	sums := make([]map[int]rational.Number, columns)
	for j, m := range now[:n] {
		if sums[m.entry] == nil {
			sums[m.entry] = map[int]rational.Number{}
		}
		rows, values := p.a.Column(j)
		for t, i := range rows {
			sums[m.entry][int(i)] = sums[m.entry][int(i)].Add(values[t].Mul(m.ratio))
		}
	}
	a := sparse.New[rational.Number](p.a.Rows, columns, len(p.a.Index))
	for _, sum := range sums {
		for _, i := range sortedKeys(sum) {
			if !sum[i].IsZero() {
				a.Add(i, sum[i])
			}
		}
		a.EndColumn()
	}
	s.restate(newPolyhedron(a, slices.Concat(merged, p.bounds[n:])), now)
	s.dropConstants()
	return columns < n-n/8
}

// mergeWith records in now that the first column, and all that pairs tie to it, are
// multiples of the given entry. It returns that entry's bounds.
func (p *polyhedron) mergeWith(first, entry int, now []multiple) (bounds model.Bounds) {
	const pairLength = 3 // two columns, and the row itself
	now[first] = multiple{entry, rational.Int(1)}
	for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
		j := queue[0]
		bounds = modelmath.Within(bounds, modelmath.Scaled(p.bounds[j], rational.Int(1).Quo(now[j].ratio)))
		rows, values := p.a.Column(j)
		for t, i := range rows {
			columns, coefficients := p.byEquation.Column(int(i))
			if len(columns) != pairLength || !p.bounds[p.a.Columns()+int(i)].IsFixed() {
				continue
			}
			for u, other := range columns[:2] {
				if now[other].ratio.IsZero() {
					now[other] = multiple{entry, now[j].ratio.Mul(values[t]).Quo(coefficients[u]).Neg()}
					queue = append(queue, int(other))
				}
			}
		}
	}
	return bounds
}
