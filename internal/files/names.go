package files

import "strconv"

// A NameSet holds the names in use. Its values are private to [NameSet.Fresh].
type NameSet map[string]int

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
