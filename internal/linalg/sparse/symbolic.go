// The symbolic analysis finds where the Cholesky or LDLᵀ factor L of a sparse
// symmetric matrix has its entries, before any is computed.
//
// Eliminating column j joins all the rows that it has below the diagonal. So
// they all turn up again in the first of them, whose column is called the parent
// of j. These parents form the elimination tree, and everything follows from it:
//
//   - An entry in row k and column j of the matrix is handed up from parent to
//     parent until it reaches the diagonal. So row k of L is the union of the paths
//     that lead up the tree, as far as k, from the entries of row k of the matrix.
//   - A column changes only its ancestors, so disjoint subtrees can be factored
//     side by side.
//   - A column that has the same rows as its parent can be stored with it in one
//     dense panel, a supernode.
//
// Take the entries (2,1), (4,1) and (3,2). The parent of 1 is 2, which inherits
// row 4. The parent of 2 is 3, which inherits it in turn. So the tree is the path
// 1, 2, 3, 4, and row 4 of L is full.

package sparse

import "slices"

// None stands for a missing index, such as the parent of a root.
const None = -1

// An Analysis is a fill-reducing order of one pattern, and the shape of its
// factor. Rows and columns of L are numbered by their positions in the order.
type Analysis struct {
	Order, Position []int32 // Order[Position[v]] == v
	Parent          []int32 // the elimination tree; each subtree is contiguous
	Count           []int32 // the lengths of L's columns, diagonal included

	// Entries is the number of entries of L, and Work the number of
	// multiplications in one factorisation.
	Entries, Work float64

	start, index []int32
}

// Analyze orders the symmetric pattern whose column v has the rows
// index[start[v]:start[v+1]], in both triangles. It keeps both slices.
func Analyze(start, index []int32) *Analysis { return AnalyzeWithin(start, index, nil) }

// AnalyzeWithin is [Analyze], but returns nil if the watch ends the ordering.
func AnalyzeWithin(start, index []int32, watch Watch) *Analysis {
	order, ok := minimumDegree(start, index, watch)
	if !ok {
		return nil
	}
	a := &Analysis{Order: order, Position: inverse(order), start: start, index: index}
	a.growTree()
	a.postorder()
	a.countColumns()
	for _, count := range a.Count {
		a.Entries += float64(count)
		a.Work += float64(count) * float64(count) / 2
	}
	return a
}

func (a *Analysis) neighbours(position int32) []int32 {
	v := a.Order[position]
	return a.index[a.start[v]:a.start[v+1]]
}

// growTree finds the parents. Each row becomes the root of the subtrees that it
// touches, and shortens the way there for later rows.
func (a *Analysis) growTree() {
	n := len(a.Order)
	a.Parent = emptyLinks(n)
	ancestor := emptyLinks(n)
	for k := range int32(n) {
		for _, u := range a.neighbours(k) {
			for j := a.Position[u]; j != None && j < k; {
				next := ancestor[j]
				ancestor[j] = k
				if next == None {
					a.Parent[j] = k
				}
				j = next
			}
		}
	}
}

// countColumns is the method of Gilbert, Ng and Peyton, which takes time for the
// entries of the matrix and not for those of L.
//
// Row i of L is a subtree with the root i. Put 1 on each column j that has an
// entry in row i of the matrix, the diagonal included; -1 where the path from j
// meets that from the previous such column; and -1 above the root. Then the sum
// over a column's descendants is 1 inside that subtree and 0 outside.
func (a *Analysis) countColumns() {
	n := len(a.Order)
	a.Count = make([]int32, n)
	previous, ancestor := emptyLinks(n), emptyLinks(n)
	mark := func(i, j int32) {
		a.Count[j]++
		if previous[i] != None {
			a.Count[firstUnfinished(ancestor, previous[i])]--
		}
		previous[i] = j
	}
	for j := range int32(n) {
		mark(j, j)
		for _, u := range a.neighbours(j) {
			if a.Position[u] > j {
				mark(a.Position[u], j)
			}
		}
		ancestor[j] = a.Parent[j]
		if a.Parent[j] != None {
			a.Count[a.Parent[j]] += a.Count[j] - 1
		}
	}
}

// firstUnfinished follows the links from j to their end, and shortens them.
func firstUnfinished(ancestor []int32, j int32) int32 {
	end := j
	for ancestor[end] != None {
		end = ancestor[end]
	}
	for j != end {
		j, ancestor[j] = ancestor[j], end
	}
	return end
}

// Rows returns the pattern of Lᵀ without its diagonal, each column in increasing order.
func (a *Analysis) Rows() *Matrix[struct{}] {
	n := len(a.Order)
	pattern, visited := New[struct{}](n, n, int(a.Entries)-n), make([]int32, n)
	for k := range int32(n) {
		for _, u := range a.neighbours(k) {
			for j := a.Position[u]; j < k && visited[j] != k; j = a.Parent[j] {
				visited[j] = k
				pattern.Add(int(j), struct{}{})
			}
		}
		slices.Sort(pattern.Index[pattern.Start[k]:])
		pattern.EndColumn()
	}
	return pattern
}

// postorder renumbers the tree so that each subtree is contiguous, which leaves
// the fill as it is and brings the columns of a supernode together.
func (a *Analysis) postorder() {
	n := len(a.Order)
	size := make([]int32, n)
	for j, p := range a.Parent {
		size[j]++
		if p != None {
			size[p] += size[j]
		}
	}
	// Each subtree takes the highest numbers that its parent has left.
	number, free, freeForRoots := make([]int32, n), make([]int32, n), int32(n)
	order, parent := make([]int32, n), emptyLinks(n)
	for j := n - 1; j >= 0; j-- {
		p, end := a.Parent[j], &freeForRoots
		if p != None {
			end = &free[p]
		}
		k := *end - 1
		*end -= size[j]
		number[j], free[j] = k, k
		order[k] = a.Order[j]
		if p != None {
			parent[k] = number[p]
		}
	}
	a.Order, a.Position, a.Parent = order, inverse(order), parent
}

func inverse(permutation []int32) []int32 {
	result := make([]int32, len(permutation))
	for k, v := range permutation {
		result[v] = int32(k)
	}
	return result
}

func emptyLinks(n int) []int32 { return slices.Repeat([]int32{None}, n) }

// A Supernode is a run of columns of L that are stored together, as one dense
// panel, because they have nearly the same rows.
type Supernode struct {
	First, Width int
	Rows         []int32 // increasing, and so beginning with the supernode's own columns
	Parent       int32   // the supernode that holds the first row after those, or None
}

// Supernodes groups the columns, at most maxWidth together, and also returns
// the supernode of each. One entry in zeroShare of a panel may be a zero that
// is stored for the sake of width.
func (a *Analysis) Supernodes(maxWidth, zeroShare int) (nodes []Supernode, nodeOf []int32) {
	n, totalRows := len(a.Order), 0
	nodeOf = make([]int32, n)
	for first := 0; first < n; {
		end := a.supernodeEnd(first, maxWidth, zeroShare)
		for j := first; j < end; j++ {
			nodeOf[j] = int32(len(nodes))
		}
		nodes = append(nodes, Supernode{First: first, Width: end - first, Parent: None})
		totalRows += a.height(first, end)
		first = end
	}

	// A supernode's rows are those of its own entries and of its children.
	rows := make([]int32, 0, totalRows)
	child, sibling, seen := emptyLinks(len(nodes)), emptyLinks(len(nodes)), emptyLinks(n)
	for s := range int32(len(nodes)) {
		node, from := &nodes[s], len(rows)
		first, end := int32(node.First), int32(node.First+node.Width)
		addBelow := func(row int32) {
			if row >= end && seen[row] != s {
				seen[row], rows = s, append(rows, row)
			}
		}
		for j := first; j < end; j++ {
			rows = append(rows, j)
		}
		for c := child[s]; c != None; c = sibling[c] {
			for _, row := range nodes[c].Rows[nodes[c].Width:] {
				addBelow(row)
			}
		}
		for j := first; j < end; j++ {
			for _, u := range a.neighbours(j) {
				addBelow(a.Position[u])
			}
		}
		node.Rows = slices.Clip(rows[from:])
		slices.Sort(node.Rows[node.Width:])
		if len(node.Rows) > node.Width {
			node.Parent = nodeOf[node.Rows[node.Width]]
			sibling[s], child[node.Parent] = child[node.Parent], s
		}
	}
	return nodes, nodeOf
}

func (a *Analysis) height(first, end int) int { return end - first - 1 + int(a.Count[end-1]) }

func (a *Analysis) supernodeEnd(first, maxWidth, zeroShare int) int {
	end, entries := first+1, int(a.Count[first])
	for ; end-first < maxWidth && int(a.Parent[end-1]) == end; end++ {
		entries += int(a.Count[end])
		width := end + 1 - first
		stored := width*a.height(first, end+1) - width*(width-1)/2
		if (stored-entries)*zeroShare > stored {
			break
		}
	}
	return end
}
