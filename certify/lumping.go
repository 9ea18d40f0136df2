package certify

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/rational"
)

// A lumping is a subspace that holds r and that M maps into itself, so it holds
// every Mᵖr. Its basis vectors have disjoint supports, the classes: the entries
// of a class move in fixed proportion, and an entry in no class is always zero.
// This is colour refinement with weights. It explains the ties that come from
// symmetry, and from repeated, mirrored or rescaled rows and columns.
type lumping struct {
	classes []class
	classOf []int             // noClass, or an index into classes
	weight  []rational.Number // the entry's value in the basis vector of its class
}

type class struct {
	members []int // as first formed; some may since have left
	size    int
}

const noClass = -1

// newLumping absorbs r, and then M times each basis vector. One pass suffices:
// what remains of a class that has been split is the class as it was less the
// parts that left, and those parts come later in the list.
func newLumping(ctx context.Context, t *tieSystem, part []bool) (*lumping, error) {
	l := &lumping{classOf: slices.Repeat([]int{noClass}, t.size), weight: make([]rational.Number, t.size)}
	vector := make([]rational.Number, t.size)
	var support []int
	for k := range t.size {
		if part[k] {
			vector[k] = t.r[k]
			support = append(support, k)
		}
	}
	l.absorb(vector, support)
	for next := 0; next < len(l.classes); next++ {
		if err := interrupted(ctx); err != nil {
			return nil, err
		}
		support = support[:0]
		for _, j := range l.classes[next].members {
			if l.classOf[j] != next {
				continue
			}
			for _, c := range t.column(j, part) {
				vector[c.at] = vector[c.at].Add(c.value().Mul(l.weight[j]))
				support = append(support, int(c.at))
			}
		}
		l.absorb(vector, support)
	}
	return l, nil
}

func (l *lumping) isZero(k int) bool { return l.classOf[k] == noClass }

// absorb enlarges the subspace until it holds vector, which it then clears.
// support lists at least the non-zeros of vector, and may repeat them. Entries
// stay together if they were, and vector has the same ratio to their weights.
func (l *lumping) absorb(vector []rational.Number, support []int) {
	type touch struct {
		k, class int
		ratio    rational.Number
	}
	var touched []touch
	for _, k := range support {
		switch {
		case vector[k].IsZero():
		case l.isZero(k):
			l.weight[k] = vector[k]
			touched = append(touched, touch{k: k, class: noClass})
		default:
			touched = append(touched, touch{k, l.classOf[k], vector[k].Quo(l.weight[k])})
		}
		vector[k] = rational.Number{}
	}
	compare := func(a, b touch) int {
		if a.class != b.class {
			return a.class - b.class
		}
		return a.ratio.Cmp(b.ratio)
	}
	slices.SortFunc(touched, compare)
	for len(touched) > 0 {
		first := touched[0]
		var members []int
		for len(touched) > 0 && compare(first, touched[0]) == 0 {
			members = append(members, touched[0].k)
			touched = touched[1:]
		}
		l.split(first.class, members)
	}
}

// split makes a class of the members, unless they are all that is left of the one they are in.
func (l *lumping) split(from int, members []int) {
	if from != noClass {
		if l.classes[from].size == len(members) {
			return
		}
		l.classes[from].size -= len(members)
	}
	unit := l.weight[members[0]] // rescaling keeps the weights short
	for _, k := range members {
		l.classOf[k], l.weight[k] = len(l.classes), l.weight[k].Quo(unit)
	}
	l.classes = append(l.classes, class{members, len(members)})
}
