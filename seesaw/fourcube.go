// This file holds a strategy that evaluates the sink of any USO of the
// 4-cube within seven evaluations. Its tests hold the search that derives it.
//
// The strategy begins with the vertices 0 and 15, and assumes the directions
// sorted by fourCubeClass, which any USO can be renamed to satisfy. Each line of its
// table has the outmaps seen so far, one hexadecimal digit each and padded with
// dots, and the vertex to evaluate next. The lines are sorted.

package seesaw

import (
	_ "embed" // for the table
	"sort"
	"strings"
)

const (
	// fourCubeDimension is that of the cube.
	fourCubeDimension = 4
	// fourCubeEvaluations is the most that the strategy needs.
	fourCubeEvaluations = 7

	digits     = "0123456789abcdef"
	keyLength  = fourCubeEvaluations - 1
	lineLength = keyLength + len(" 0\n")
)

//go:generate go test -run TestTableIsWhatTheSearchDerives -update
//go:embed table.txt
var table string

// fourCubeClass ranks a direction by whether its edge leaves the vertices 0 and 15.
func fourCubeClass(leavesFirst, leavesSecond bool) int {
	class := 0
	if leavesFirst {
		class++
	}
	if leavesSecond {
		class += 2
	}
	return class
}

// nextInFourCube returns the vertex to evaluate after seeing these outmaps, none of them
// empty. It reports false if no USO has them.
func nextInFourCube(history []uint8) (vertex uint8, ok bool) {
	if len(history) > keyLength {
		return 0, false
	}
	key := keyOf(history)
	line, found := sort.Find(len(table)/lineLength, func(i int) int {
		return strings.Compare(string(key[:]), table[i*lineLength:][:keyLength])
	})
	if !found {
		return 0, false
	}
	return uint8(strings.IndexByte(digits, table[line*lineLength+keyLength+1])), true
}

func keyOf(history []uint8) (key [keyLength]byte) {
	for i := range key {
		key[i] = '.'
		if i < len(history) {
			key[i] = digits[history[i]]
		}
	}
	return key
}
