package seesaw

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/uso-exact/uso/cube"
)

// Fix four directions of a USO, and shrink each of the 16 faces that the other
// directions span to its sink. The outmaps of those sinks form a USO of the
// 4-cube, whose sink is the whole cube's. One evaluation of this inherited cube
// is one search of a face, and once two antipodal ones are known, five more are
// enough. The two finders here differ in how they come by the first two.

// improved lets the Seesaw find them: t(n) = 2 + t(0) + … + t(n−5) + 5t(n−4).
func (s *search) improved(start, span cube.Set) (visit, error) {
	if span.Len() < fourCubeDimension {
		return s.fibonacci(start, span)
	}
	p, err := s.growPair(start, span, fourCubeDimension, s.improved)
	if err != nil {
		return visit{}, err
	}
	return p.finish(s.improved)
}

// product searches two whole faces: t(n) = 7t(n−4).
func (s *search) product(start, span cube.Set) (visit, error) {
	if span.Len() < fourCubeDimension {
		return s.fibonacci(start, span)
	}
	p := pair{span: span}
	for range fourCubeDimension {
		d := p.span.Min()
		p.span, p.rest = p.span.Flip(d), p.rest.Flip(d)
	}
	var err error
	p.sinks[0], err = s.product(start, p.span)
	if err != nil || p.sinks[0].isSinkOf(span) {
		return p.sinks[0], err
	}
	if p.sinks[1], err = s.product(p.sinks[0].vertex.Xor(p.rest), p.span); err != nil {
		return visit{}, err
	}
	return p.finish(s.product)
}

// finish plays the strategy on the 4-cube that the directions p.rest inherit.
func (p *pair) finish(find faceFinder) (visit, error) {
	sink, found := p.sink()
	if found {
		return sink, nil
	}
	directions := slices.AppendSeq(make([]int, 0, fourCubeDimension), p.rest.All())
	slices.SortStableFunc(directions, func(a, b int) int { return cmp.Compare(p.class(a), p.class(b)) })
	inherit := func(v visit) (outmap uint8) {
		for bit, d := range directions {
			if v.outmap.Has(d) {
				outmap |= 1 << bit
			}
		}
		return outmap
	}
	history := append(make([]uint8, 0, fourCubeEvaluations), inherit(p.sinks[0]), inherit(p.sinks[1]))
	for {
		next, known := nextInFourCube(history)
		if !known {
			return visit{}, fmt.Errorf("%w: no USO has the outmaps seen in the face of vertex %v with directions %v",
				ErrNotUSO, p.sinks[0].vertex, p.span.Xor(p.rest))
		}
		start := p.sinks[0].vertex
		for bit := range cube.FromBits(uint64(next)).All() {
			start = start.Flip(directions[bit])
		}
		v, err := find(start, p.span)
		if err != nil || v.isSinkOf(p.rest) {
			return v, err
		}
		history = append(history, inherit(v))
	}
}

func (p *pair) class(d int) int {
	return fourCubeClass(p.sinks[0].outmap.Has(d), p.sinks[1].outmap.Has(d))
}
