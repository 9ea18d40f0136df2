package files

import (
	"math/rand/v2"
	"testing"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	const alphabet = "ab\x00\xff"
	random := rand.New(rand.NewPCG(1, 2))
	index, reference := NewNameIndex(0), map[string]int{}
	for k := range 50000 {
		name := make([]byte, random.IntN(11))
		for at := range name {
			name[at] = alphabet[random.IntN(len(alphabet))]
		}
		want, known := reference[string(name)]
		if got, found := index.Find(string(name)); found != known || got != want {
			t.Fatalf("%q: found %d, %t; want %d, %t", name, got, found, want, known)
		}
		if !known {
			want, reference[string(name)] = k-2, k-2
		}
		if got, added := index.Add(string(name), k-2); added == known || got != want {
			t.Fatalf("%q: added %d, %t; want %d", name, got, added, want)
		}
	}
}
