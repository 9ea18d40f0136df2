// Package cube holds the vertices and orientations of the n-cube, and tests
// their properties.
//
// A vertex is a [Set] of directions. Its outmap is the set of directions in
// which its edge is outgoing. Written as numbers, direction d counts 2^d, and
// a whole [Orientation] is the list of the outmaps of the vertices 0, 1, 2, …,
// such as [5 4 2 7 0 3 6 1]. It is a unique sink orientation (USO) if every
// face has exactly one sink.
package cube
