package solutionfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

// readJSON reads what uso-exact solve writes, and what scripts write in its
// likeness: an object with a status, an objective and vectors, or one vector alone.
func readJSON(r *reader) error {
	root, err := r.parseJSON()
	if err != nil {
		return err
	}
	format, _ := root.member("format")
	if strings.HasPrefix(format.text, "uso-exact-model/") {
		return errors.New("this is a model, not a solution")
	}
	if strings.HasPrefix(format.text, "uso-exact") {
		return errors.New("this is a certificate, not a solution: use verify, or give it to check with --certificate")
	}
	if r.isOneVector(root) {
		r.begin(scriptStyle("JSON"))
		return r.readJSONVector(r.unlabelled(), root, true)
	}
	return r.readJSONAnswer(root)
}

func (r *reader) isOneVector(root node) bool {
	names := r.unlabelled().names
	isMore := func(child node) bool {
		isEntry := names.hasOwn(child.key) && isNumber(child.text)
		return child.kind != jsonScalar || !isEntry && (isStatusLabel(child.key) || r.isObjectiveLabel(child.key))
	}
	return root.kind == jsonArray || len(root.children) > 0 && !slices.ContainsFunc(root.children, isMore)
}

func (r *reader) readJSONAnswer(root node) error {
	_, isOurs := root.member("proves")
	_, isSciPy := root.member("fun")
	switch {
	case isOurs:
		r.begin(style{format: "uso-exact JSON"})
	case isSciPy:
		r.begin(scriptStyle("SciPy JSON"))
	default:
		r.begin(scriptStyle("JSON"))
	}
	seen := map[string]bool{}
	for _, member := range root.children {
		r.line = member.line
		key := strings.ToLower(member.key)
		if seen[key] {
			return fmt.Errorf("the key %s is given twice", files.Quote(member.key))
		}
		seen[key] = true
		if err := r.readJSONMember(member, isOurs, isSciPy); err != nil {
			return err
		}
	}
	r.line = 0
	if success, ok := root.member("success"); ok && r.status == Unstated {
		r.status = Undecided
		if success.text == "true" {
			r.status = Optimal
		}
	}
	if isSciPy {
		return r.finishSciPy()
	}
	return nil
}

func (r *reader) readJSONMember(member node, isOurs, isSciPy bool) error {
	if member.kind == jsonNull {
		return nil
	}
	if isSciPy {
		if isRead, err := r.readSciPyMember(member); isRead {
			return err
		}
	}
	isStatus := isStatusLabel(member.key)
	switch {
	case isStatus && !isNumber(member.text), deniesOptimum(member.key, member.text):
		return r.setStatus(member.text)
	case isStatus && isSciPy:
		return r.stateStatus(sciPyStatus(member.text))
	case isStatus:
		return fmt.Errorf("the status %.20s is a code that each solver reads differently; write it as a word", member.text)
	case r.isObjectiveLabel(member.key) && member.kind == jsonScalar:
		return r.stateObjective(member.text)
	case r.isObjectiveLabel(member.key) && member.kind == jsonArray && len(member.children) == 1:
		return r.stateObjective(member.children[0].text)
	case r.vectorCalled(member.key) != nil:
		return r.readJSONVector(r.vectorCalled(member.key), member, !isOurs)
	case member.key == "row_shift" && isOurs: // the shortest repair is a Farkas vector, negated
		err := r.readJSONVector(r.farkas, member, false)
		r.farkas.negate()
		return err
	case !isOurs && r.holdsVector(member):
		return fmt.Errorf("the key %s holds values that cannot be judged; "+
			"put them under x, duals, reduced_costs, activities, slacks, ray or farkas", files.Quote(member.key))
	case !isOurs:
		return r.readJSONRemarks(member)
	}
	return nil
}

// readJSONRemarks takes the status and the objective from a part such as the "info" of OSQP and SCS.
func (r *reader) readJSONRemarks(part node) error {
	for _, child := range part.children {
		var err error
		switch {
		case child.kind != jsonScalar: // such as a history of the iterations
		case deniesOptimum(child.key, child.text):
			err = r.setStatus(child.text)
		case r.isObjectiveLabel(child.key) && isNumber(child.text):
			err = r.stateObjective(child.text)
		}
		if err != nil {
			r.line = child.line
			return err
		}
	}
	return nil
}

// holdsVector reports whether there is a value for each column or row, or one
// under the name of any, somewhere in n. What else a script records is no claim.
func (r *reader) holdsVector(n node) bool {
	isValue := func(child node) bool { return child.kind == jsonScalar && isNumber(child.text) }
	isNamed := func(child node) bool {
		return isValue(child) && (r.columns.hasOwn(child.key) || r.rows.hasOwn(child.key) || child.key == "value")
	}
	fits := len(n.children) == len(r.model.Columns) || len(n.children) == len(r.model.Rows)
	return n.kind == jsonArray && fits && slices.ContainsFunc(n.children, isValue) ||
		slices.ContainsFunc(n.children, isNamed) || slices.ContainsFunc(n.children, r.holdsVector)
}

// readJSONVector reads an object by name, an array in the model's order, or an
// array of objects that each have a name and a value.
func (r *reader) readJSONVector(v *vector, list node, warnsOfUnlisted bool) error {
	if list.kind == jsonScalar {
		return fmt.Errorf("the key %s needs an array or an object", files.Quote(list.key))
	}
	v.open()
	var unnamed []numberedLine
	for _, entry := range list.children {
		r.line = entry.line
		name, value, err := nameAndValue(entry)
		if err != nil {
			return err
		}
		if list.kind == jsonArray && entry.kind != jsonObject {
			unnamed = append(unnamed, numberedLine{entry.line, value})
		} else if err := v.set(name, value); err != nil {
			return err
		}
	}
	if unnamed != nil || list.kind == jsonArray && len(list.children) == 0 {
		return r.setInOrder(v, unnamed)
	}
	v.warnsOfUnlisted = warnsOfUnlisted && !slices.Contains(r.all(), v)
	return nil
}

func nameAndValue(entry node) (name, value string, err error) {
	named, hasName := entry.member("name")
	valued, hasValue := entry.member("value")
	switch {
	case entry.kind == jsonScalar:
		return entry.key, entry.text, nil
	case entry.kind == jsonArray && len(entry.children) == 1: // a row of a column vector
		return entry.key, entry.children[0].text, nil
	case hasName && hasValue:
		return named.text, valued.text, nil
	}
	return "", "", errors.New(`expected a number, or an object with "name" and "value"`)
}
