package sparse

// A rankQueue sorts the vertices by rank: their degree, or less if they promise less fill.
type rankQueue struct {
	Buckets
	lowest int // no bucket below this one has a vertex
}

func (q *rankQueue) insert(v, rank int32) {
	q.Insert(v, rank)
	q.lowest = min(q.lowest, int(rank))
}

// popLowest removes a vertex of least rank. The queue must not be empty.
func (q *rankQueue) popLowest() int32 {
	for q.First(q.lowest) == None {
		q.lowest++
	}
	v := q.First(q.lowest)
	q.Remove(v)
	return v
}
