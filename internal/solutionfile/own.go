package solutionfile

import (
	"errors"
	"strconv"
	"strings"
)

// ownReader reads the text that uso-exact solve writes for people: a heading of
// fields, and lists of lines "name decimal [fraction]" under titles.
type ownReader struct {
	*reader
	list *vector // nil outside the lists that hold the answer
}

func isOwnText(text string) bool {
	return strings.HasPrefix(firstLine(text), "Model ") && lastLine(text, "Status ") != "" && lastLine(text, "Proved ") != ""
}

func readOwnText(r *reader) error {
	const defaultDigits = 12
	r.begin(style{format: "uso-exact", precision: precision{digits: defaultDigits}})
	o, isShift := ownReader{reader: r}, false
	for line := range strings.Lines(r.text) {
		r.line++
		isShift = isShift || strings.HasPrefix(line, ownShiftTitle)
		if err := o.readLine(line); err != nil {
			return err
		}
	}
	r.line = 0
	if isShift { // the shortest repair is a Farkas vector, negated
		r.farkas.negate()
	}
	return nil
}

const ownShiftTitle = "To make the model feasible"

func (o *ownReader) readLine(line string) error {
	label, rest := cutField(line)
	isIndented := strings.TrimLeft(line, " \t") != line
	switch {
	case label == "":
	case isIndented && o.list != nil:
		return o.readEntry(strings.TrimSpace(line))
	case isIndented:
	case label == "Status":
		o.status = statusOf(rest)
	case label == "Objective":
		decimal, exact, _ := strings.Cut(strings.TrimSuffix(rest, ")"), " (exactly ")
		if isNumber(exact) {
			return o.setObjective(exact)
		}
		return o.setObjective(decimal)
	default:
		if o.list = o.listTitled(line); o.list != nil {
			o.list.open()
			o.list.omitsZeros = true
		}
	}
	return nil
}

func (o *ownReader) listTitled(title string) *vector {
	switch {
	case hasPrefix(title, "Optimal x", "A feasible point", "A point that is then feasible"):
		return o.x
	case hasPrefix(title, "Duals"):
		return o.duals
	case hasPrefix(title, "Reduced costs"):
		return o.reducedCosts
	case hasPrefix(title, "Row activities"):
		return o.activities
	case hasPrefix(title, "The objective ") && strings.Contains(title, "along this ray"):
		return o.ray
	case hasPrefix(title, ownShiftTitle, "These rows, with these weights"):
		return o.farkas
	}
	return nil
}

func (o *ownReader) readEntry(line string) error {
	if strings.HasPrefix(line, "... and ") {
		return errors.New("this is the summary for the screen, which leaves values out; write them with solve --output FILE")
	}
	if strings.HasPrefix(line, "(The run was stopped") {
		return nil
	}
	for count := 2; count > 0; count-- {
		name, fields, ok := cutFields(line, count)
		if unescaped, err := strconv.Unquote(`"` + strings.ReplaceAll(name, `"`, `\"`) + `"`); err == nil && !o.list.names.has(name) {
			name = unescaped
		}
		if ok && isNumber(fields[0]) && o.list.names.has(name) {
			return o.list.set(name, fields[count-1])
		}
	}
	if name, _, ok := cutFields(line, 2); ok && strings.Contains(line, "/") {
		return o.list.set(name, "") // names what the model lacks
	}
	return section(o.list.set).read(line)
}
