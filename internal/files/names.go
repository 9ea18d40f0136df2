package files

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"strconv"
)

// A NameSet holds the names in use. Its values are private to [NameSet.Fresh].
type NameSet map[string]int

// NewNameSet returns the set of the given names.
func NewNameSet(names []string) NameSet {
	s := make(NameSet, len(names))
	for _, name := range names {
		s.Add(name)
	}
	return s
}

// Add marks name as used.
func (s NameSet) Add(name string) { s[name] = max(s[name], 1) }

// Fresh returns base or, if that is used, base_2, base_3 and so on, and marks
// the result as used.
func (s NameSet) Fresh(base string) string {
	name := base
	for s[name] > 0 {
		s[base]++ // the next call resumes here, so many clashes stay cheap
		name = base + "_" + strconv.Itoa(s[base])
	}
	s.Add(name)
	return name
}

// A NameIndex maps names to numbers. It stands in for a map[string]int, which
// would take half the time of reading a large model: each look-up there misses the
// cache three times. Here a name of up to seven bytes, or eight of ASCII, is
// packed into its slot, so one miss is enough. A longer name has its hash there.
type NameIndex struct {
	slots []slot // open addressing, at most two thirds full
	long  []string
	count int

	// Both are random, so that no file can be made of names that collide.
	seed       maphash.Seed
	multiplier uint64
}

type slot struct {
	key   uint64 // 0 if the slot is empty
	value int32
	long  int32 // for a hashed key, the name's place in NameIndex.long
}

const hashed = 1 << 63 // marks the key of a name that is not packed

// NewNameIndex returns an empty index with room for about size names.
func NewNameIndex(size int) *NameIndex {
	return &NameIndex{slots: make([]slot, size+size/2+8), seed: maphash.MakeSeed(), multiplier: rand.Uint64() | 1}
}

func (x *NameIndex) key(name string) uint64 {
	if name == "" || len(name) > 8 || name[len(name)-1] == 0 {
		return maphash.String(x.seed, name) | hashed
	}
	var key uint64
	for k := range len(name) {
		key |= uint64(name[k]) << (8 * k)
	}
	if key&hashed != 0 {
		return maphash.String(x.seed, name) | hashed
	}
	return key
}

// home returns where the search for key begins.
func (x *NameIndex) home(key uint64) int {
	high, low := bits.Mul64(key, x.multiplier)
	at, _ := bits.Mul64((high^low)*x.multiplier, uint64(len(x.slots)))
	return int(at)
}

// locate returns the name's slot, or the empty one that it would take.
func (x *NameIndex) locate(name string, key uint64) *slot {
	for at := x.home(key); ; at++ {
		if at == len(x.slots) {
			at = 0
		}
		s := &x.slots[at]
		if s.key == 0 || s.key == key && (key&hashed == 0 || x.long[s.long] == name) {
			return s
		}
	}
}

// Find returns the number of name.
func (x *NameIndex) Find(name string) (value int, found bool) {
	s := x.locate(name, x.key(name))
	return int(s.value), s.key != 0
}

// Len returns the number of names.
func (x *NameIndex) Len() int { return x.count }

// Has reports whether name has a number.
func (x *NameIndex) Has(name string) bool {
	_, found := x.Find(name)
	return found
}

// Add gives name a number, which must fit 32 bits, unless it has one. It returns the number that name then has.
func (x *NameIndex) Add(name string, value int) (actual int, added bool) {
	key := x.key(name)
	s := x.locate(name, key)
	if s.key != 0 {
		return int(s.value), false
	}
	*s = slot{key, int32(value), int32(len(x.long))}
	if key&hashed != 0 {
		x.long = append(x.long, name)
	}
	x.count++
	if 3*x.count > 2*len(x.slots) {
		x.grow()
	}
	return value, true
}

func (x *NameIndex) grow() {
	old := x.slots
	x.slots = make([]slot, 2*len(old))
	for _, s := range old {
		if s.key == 0 {
			continue
		}
		at := x.home(s.key)
		for x.slots[at].key != 0 {
			at = (at + 1) % len(x.slots)
		}
		x.slots[at] = s
	}
}
