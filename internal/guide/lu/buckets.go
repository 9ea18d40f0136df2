package lu

const none = -1

// buckets sorts the rows, or the columns, of the kernel by their number of entries.
type buckets struct {
	first []int32 // by count
	links []link
}

// A link's previous is a member, or for the first of a bucket ^count.
type link struct{ previous, next int32 }

func (b *buckets) reset(members, maxCount int) {
	b.links = resized(b.links, members)
	b.first = resized(b.first, maxCount+1)
	for c := range b.first {
		b.first[c] = none
	}
}

func (b *buckets) insert(k, count int32) {
	next := b.first[count]
	b.links[k], b.first[count] = link{^count, next}, k
	if next != none {
		b.links[next].previous = k
	}
}

func (b *buckets) remove(k int32) {
	l := b.links[k]
	if l.previous >= 0 {
		b.links[l.previous].next = l.next
	} else {
		b.first[^l.previous] = l.next
	}
	if l.next != none {
		b.links[l.next].previous = l.previous
	}
}
