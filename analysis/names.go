package analysis

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/modelmath"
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
	list := func(kind string, names []string) nameList {
		l := nameList{kind, names, make(map[string]int, len(names))}
		for k, name := range names {
			l.indexOf[name] = k
		}
		return l
	}
	return nameIndex{list("column", modelmath.ColumnNames(m)), list("row", modelmath.RowNames(m))}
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
