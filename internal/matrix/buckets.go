package matrix

// buckets keeps the lines of a matrix in lists by their number of entries.
// A line with none is in no list.
type buckets struct {
	count, head, next, previous []int32
	size                        int // the lines in all lists
}

func newBuckets(lines, largestCount int) buckets {
	b := buckets{
		count: make([]int32, lines), next: make([]int32, lines), previous: make([]int32, lines),
		head: make([]int32, largestCount+1),
	}
	for c := range b.head {
		b.head[c] = -1
	}
	return b
}

// first returns a line with the given count, or -1. Follow next for the others.
func (b *buckets) first(count int) int32 {
	if count >= len(b.head) {
		return -1
	}
	return b.head[count]
}

func (b *buckets) set(line int32, count int) {
	if old := b.count[line]; old > 0 {
		before, after := b.previous[line], b.next[line]
		if before < 0 {
			b.head[old] = after
		} else {
			b.next[before] = after
		}
		if after >= 0 {
			b.previous[after] = before
		}
		b.size--
	}
	if b.count[line] = int32(count); count > 0 {
		after := b.head[count]
		b.previous[line], b.next[line], b.head[count] = -1, after, line
		if after >= 0 {
			b.previous[after] = line
		}
		b.size++
	}
}
