package analysis

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/model"
)

// A nameIndex finds the columns and rows of a model by name.
type nameIndex struct{ columns, rows nameList }

type nameList struct {
	kind    string // for messages
	names   []string
	indexOf map[string]int
}

func newNameIndex(m *model.Model) nameIndex {
	list := func(kind string, count int, nameOf func(int) string) nameList {
		l := nameList{kind, make([]string, count), make(map[string]int, count)}
		for k := range count {
			l.names[k], l.indexOf[nameOf(k)] = nameOf(k), k
		}
		return l
	}
	return nameIndex{
		list("column", len(m.Columns), func(j int) string { return m.Columns[j].Name }),
		list("row", len(m.Rows), func(i int) string { return m.Rows[i].Name }),
	}
}

func (l nameList) has(name string) bool {
	_, isName := l.indexOf[name]
	return isName
}

// match lists, in the model's order, what a pattern names. If it is no name itself, * stands for any text.
func (l nameList) match(pattern string) []int {
	if l.has(pattern) {
		return []int{l.indexOf[pattern]}
	}
	if !strings.Contains(pattern, "*") {
		return nil
	}
	shape, err := regexp.Compile("(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(pattern), `\*`, ".*") + "$")
	return sparse.Where(len(l.names), func(k int) bool { return err == nil && shape.MatchString(l.names[k]) })
}

// matchAll is match for several patterns, each of which must name something.
func (l nameList) matchAll(patterns []string) (indices []int, err error) {
	for _, pattern := range patterns {
		matches := l.match(pattern)
		if len(matches) == 0 {
			return nil, fmt.Errorf("the model has no %s named %q", l.kind, pattern)
		}
		indices = append(indices, matches...)
	}
	slices.Sort(indices)
	return slices.Compact(indices), nil
}

// rowNames returns the names that a new row of m must avoid.
func rowNames(m *model.Model) files.NameSet {
	taken := files.NameSet{}
	for _, row := range m.Rows {
		taken.Add(row.Name)
	}
	return taken
}
