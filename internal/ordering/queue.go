package ordering

// A degreeQueue keeps one doubly linked list of vertices for each degree.
type degreeQueue struct {
	head, next, previous []int32
	lowest               int32 // no list below this one has a vertex
}

func newDegreeQueue(n int) degreeQueue {
	return degreeQueue{head: filled(n + 1), next: make([]int32, n), previous: make([]int32, n)}
}

// filled returns n empty links.
func filled(n int) []int32 {
	links := make([]int32, n)
	for i := range links {
		links[i] = none
	}
	return links
}

func (q *degreeQueue) insert(v, degree int32) {
	first := q.head[degree]
	q.next[v], q.previous[v] = first, none
	if first != none {
		q.previous[first] = v
	}
	q.head[degree] = v
	q.lowest = min(q.lowest, degree)
}

func (q *degreeQueue) remove(v, degree int32) {
	next, previous := q.next[v], q.previous[v]
	if next != none {
		q.previous[next] = previous
	}
	if previous != none {
		q.next[previous] = next
	} else {
		q.head[degree] = next
	}
}

// popLowest removes a vertex of least degree. The queue must not be empty.
func (q *degreeQueue) popLowest() int32 {
	for q.head[q.lowest] == none {
		q.lowest++
	}
	v := q.head[q.lowest]
	q.remove(v, q.lowest)
	return v
}
