package seesaw_test

import (
	"cmp"
	"slices"

	"github.com/uso-exact/uso/internal/papers"
	"github.com/uso-exact/uso/seesaw"
)

const vertices = 1 << seesaw.FourCubeDimension

// derive searches for a strategy that begins with two antipodal vertices and
// needs at most the given number of evaluations, between 3 and [Evaluations].
// It returns the table, or false if there is no such strategy.
//
// The search is a game. A position is the list of all USOs that agree with the
// outmaps seen. We choose a vertex, an adversary chooses its outmap, and we
// have won when that is empty.
func derive(evaluations int) (string, bool) {
	var openings [vertices][vertices][]papers.Packed
	for uso := range papers.AllOrientations(seesaw.FourCubeDimension) {
		first, second := uso.Outmap(0), uso.Outmap(vertices-1)
		if first != 0 && second != 0 && isSorted(first, second) {
			openings[first][second] = append(openings[first][second], uso)
		}
	}
	g := game{evaluations: evaluations}
	for first := range openings {
		for second, position := range openings[first] {
			if len(position) > 0 && !g.win(position, []uint8{uint8(first), uint8(second)}) {
				return "", false
			}
		}
	}
	return string(g.table), true
}

func isSorted(first, second int) bool {
	var classes [seesaw.FourCubeDimension]int
	for d := range classes {
		classes[d] = seesaw.FourCubeClass(first>>d&1 != 0, second>>d&1 != 0)
	}
	return slices.IsSorted(classes[:])
}

type game struct {
	evaluations int
	table       []byte
}

// win appends a winning strategy for the position to the table, if there is one.
func (g *game) win(position []papers.Packed, history []uint8) bool {
	moves, sinks := rankMoves(position)
	if len(history) == g.evaluations-1 && sinks > 1 {
		return false
	}
	start, key := len(g.table), seesaw.FourCubeKey(history)
	for _, vertex := range moves {
		g.table = append(append(g.table[:start], key[:]...), ' ', seesaw.FourCubeDigits[vertex], '\n')
		if g.winAfter(vertex, position, history) {
			return true
		}
	}
	g.table = g.table[:start]
	return false
}

func (g *game) winAfter(vertex int, position []papers.Packed, history []uint8) bool {
	var answers [vertices][]papers.Packed
	for _, uso := range position {
		if outmap := uso.Outmap(vertex); outmap != 0 {
			answers[outmap] = append(answers[outmap], uso)
		}
	}
	for outmap, rest := range answers {
		if len(rest) > 0 && !g.win(rest, append(history, uint8(outmap))) {
			return false
		}
	}
	return true
}

// rankMoves lists the vertices whose outmap is unknown or empty, the likeliest
// sink first, and counts those that can be the sink.
func rankMoves(position []papers.Packed) (moves []int, sinks int) {
	var timesSink [vertices]int
	var varying papers.Packed
	for _, uso := range position {
		varying |= uso ^ position[0]
		v := 0
		for uso.Outmap(v) != 0 {
			v++
		}
		timesSink[v]++
	}
	for v, times := range timesSink {
		if times > 0 {
			sinks++
		}
		if times > 0 || varying.Outmap(v) != 0 {
			moves = append(moves, v)
		}
	}
	slices.SortStableFunc(moves, func(a, b int) int { return cmp.Compare(timesSink[b], timesSink[a]) })
	return moves, sinks
}
