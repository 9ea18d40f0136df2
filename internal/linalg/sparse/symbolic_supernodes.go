package sparse

import "slices"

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
