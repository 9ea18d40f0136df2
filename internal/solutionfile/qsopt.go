package solutionfile

import "strings"

// readQSopt reads what esolver -O writes: exact fractions, zeros left out.
func readQSopt(r *reader) error {
	r.begin(style{format: "QSopt_ex", rows: []numbering{{"c", 1, ""}, {"c", 1, "_0"}}})
	lists := map[string]*vector{"VARS:": r.x, "REDUCED COST:": r.reducedCosts, "PI:": r.duals, "SLACK:": r.slacks}
	var current section
	return r.eachLine(func(line string) error {
		list := lists[line]
		if list == nil {
			return r.readQSoptLine(line, current)
		}
		list.open()
		list.omitsZeros, current = true, list.set
		return nil
	})
}

func (r *reader) readQSoptLine(line string, current section) error {
	if current == nil && strings.HasPrefix(line, "status ") {
		r.status = statusOf(line)
		return nil
	}
	name, fields, ok := cutFields(line, 2)
	switch {
	case !ok || fields[0] != "=":
	case current != nil:
		return current(name, fields[1])
	case name == "Value":
		return r.setObjective(fields[1])
	}
	return unexpected(line)
}
