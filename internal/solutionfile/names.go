package solutionfile

import (
	"errors"
	"fmt"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
)

// What a name can stand for besides a column or row.
const (
	ambiguous = -1
	surplus   = -2 // something that the solver saw and the model does not keep, such as a stand-in column
)

var errUnknownName = errors.New("the model has no")

// names finds the columns or the rows of a model by what a solver calls them.
type names struct {
	kind   string
	own    []string
	index  map[string]int
	inFile []int // what the solver saw at each position: an index, or surplus

	repeated map[string][]int // as in [Options.RepeatedRows]

	// aliases holds the other names that a solver may use. Few files need
	// them, so addAliases runs when the first name is missed.
	aliases    map[string]int
	addAliases func()
}

func newNames(kind string, own []string) *names {
	n := &names{kind: kind, own: own, index: make(map[string]int, len(own)), inFile: make([]int, len(own))}
	for k, name := range own {
		n.index[name], n.inFile[k] = k, k
	}
	return n
}

func columnNames(m *model.Model) []string {
	all := make([]string, len(m.Columns))
	for j := range all {
		all[j] = m.Columns[j].Name
	}
	return all
}

func rowNames(m *model.Model) []string {
	all := make([]string, len(m.Rows))
	for i := range all {
		all[i] = m.Rows[i].Name
	}
	return all
}

// alias adds a name for k. One that two claim stands for neither.
func (n *names) alias(name string, k int) {
	if other, taken := n.aliases[name]; taken && other != k {
		k = ambiguous
	}
	n.aliases[name] = k
}

func (n *names) lookUp(name string) (int, bool) {
	if k, known := n.index[name]; known {
		return k, true
	}
	if n.aliases == nil {
		n.aliases = map[string]int{}
		n.addAliases()
	}
	k, known := n.aliases[name]
	return k, known && k != ambiguous
}

func (n *names) has(name string) bool {
	_, known := n.lookUp(name)
	return known
}

// find returns an index, or surplus.
func (n *names) find(name string) (int, error) {
	k, known := n.lookUp(name)
	if !known {
		return 0, fmt.Errorf("%w %s %s", errUnknownName, n.kind, files.Quote(name))
	}
	return k, nil
}

// know is a section for names that come without a claim. They must still be the model's.
func (n *names) know(name, _ string) error {
	_, err := n.find(name)
	return err
}

// hasOwn is has without the aliases.
func (n *names) hasOwn(name string) bool {
	_, known := n.index[name]
	return known
}
