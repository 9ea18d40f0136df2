package padic

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/sparse"
)

const (
	// A supernode, and each of its rows, take as long in a sweep as so many entries.
	nodeCost, rowCost = 100, 4

	// handOverCost is that of waking the other processors and waiting for them.
	handOverCost = 100_000

	// The search for a partition gives up after moving so many supernodes to the top.
	largestTop = 200

	// It also ends once a processor's share is so many times the dearest subtree,
	// since the shares are then even enough.
	subtreesPerShare = 16
)

// sweepCost estimates the time that a sweep spends on a supernode.
func sweepCost(node sparse.Supernode) int {
	height := len(node.Rows)
	return nodeCost + rowCost*height + node.Width*(height-node.Width/2)
}

// partition returns, in the order of elimination, the supernodes of some
// subtrees for each processor, and those above all of them.
//
// This is Geist and Ng's method: move the root of the dearest subtree to the
// top, share out the remaining subtrees, and keep the best result.
func (f *factoriser) partition() (subtrees [][]int32, top []int32) {
	cost, total := make([]int, len(f.nodes)), 0 // by subtree, and of all
	var roots []int32
	for s, node := range f.nodes {
		cost[s] += sweepCost(node)
		total += sweepCost(node)
		if node.Parent == sparse.None {
			roots = append(roots, int32(s))
		} else {
			cost[node.Parent] += cost[s]
		}
	}
	processors := min(runtime.GOMAXPROCS(0), total/handOverCost)
	var best map[int32]int
	bestTime, topTime := total-handOverCost, 0
	for moved := 0; processors > 1 && moved < largestTop && topTime < bestTime && len(roots) > 0; moved++ {
		slices.SortFunc(roots, func(a, b int32) int { return cmp.Compare(cost[b], cost[a]) })
		processorOf, longest := shareOut(roots, cost, processors)
		if topTime+longest < bestTime {
			best, bestTime = processorOf, topTime+longest
		}
		if cost[roots[0]]*processors*subtreesPerShare < total {
			break
		}
		children, _ := f.children.Column(int(roots[0]))
		topTime += sweepCost(f.nodes[roots[0]])
		roots = append(roots[1:], children...)
	}
	return f.listNodes(best, processors)
}

// shareOut gives each subtree, the dearest first, to the processor with the least work.
func shareOut(roots []int32, cost []int, processors int) (processorOf map[int32]int, longest int) {
	processorOf = make(map[int32]int, len(roots))
	load := make([]int, processors)
	for _, root := range roots {
		idlest := slices.Index(load, slices.Min(load))
		processorOf[root] = idlest
		load[idlest] += cost[root]
	}
	return processorOf, slices.Max(load)
}

func (f *factoriser) listNodes(processorOfRoot map[int32]int, processors int) (subtrees [][]int32, top []int32) {
	processorOf := slices.Repeat([]int{sparse.None}, len(f.nodes))
	for root, processor := range processorOfRoot {
		processorOf[root] = processor
	}
	for s, node := range slices.Backward(f.nodes) {
		if processorOf[s] == sparse.None && node.Parent != sparse.None {
			processorOf[s] = processorOf[node.Parent]
		}
	}
	subtrees = make([][]int32, processors)
	for s, processor := range processorOf {
		if processor == sparse.None {
			top = append(top, int32(s))
		} else {
			subtrees[processor] = append(subtrees[processor], int32(s))
		}
	}
	return slices.DeleteFunc(subtrees, func(nodes []int32) bool { return nodes == nil }), top
}
