// This file reads the answers that come as JSON: those of uso-exact and SciPy,
// and whatever scripts write in their likeness.

package solution

import (
	"cmp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

const ownJSONFormat = "uso-exact JSON"

// readJSON reads an object with a status, an objective and vectors, or one vector alone.
func readJSON(r *reader) {
	root := r.parseJSON()
	r.style = scriptStyle(jsonFormat)
	switch format := root.member("format").text; {
	case strings.HasPrefix(format, "uso-exact-model/"):
		r.Fail("this is a model, not a solution")
	case strings.HasPrefix(format, "uso-exact"):
		r.Fail("this is a certificate, not a solution: use verify, or give it to check with --certificate")
	case r.isOneVector(root):
		r.readJSONVector(r.unlabelled(), root)
		return
	case root.has("proves") && root.has("incomplete"):
		r.Fail("this answer was cut short for lack of time; solve --output writes a whole one")
	case root.has("proves"):
		r.style = style{format: ownJSONFormat}
	case root.has("fun"):
		r.format = sciPyFormat
	}
	seen := map[string]bool{}
	for _, member := range root.children {
		r.Line = member.line
		key := strings.ToLower(member.key)
		if seen[key] {
			r.Fail("the key %s is given twice", files.Quote(member.key))
		}
		seen[key] = true
		r.readJSONMember(member)
	}
	if r.status == Unstated && root.has("success") {
		r.status = Stopped
		if root.member("success").text == "true" {
			r.status = Optimal
		}
	}
	r.Line = 0
	if r.format == sciPyFormat && r.duals.isPartial() {
		r.Fail(`the row %s has no marginal; give those of both "ineqlin" and "eqlin"`, r.duals.firstUnlisted())
	}
}

func (r *reader) isOneVector(root node) bool {
	v := r.unlabelled()
	isMore := func(child node) bool {
		isEntry := v.hasOwn(child.key) && isNumber(child.text)
		return child.kind != jsonScalar || !isEntry && (isStatusLabel(child.key) || r.isObjectiveLabel(child.key))
	}
	return root.kind == jsonArray || len(root.children) > 0 && !slices.ContainsFunc(root.children, isMore)
}

func (r *reader) readJSONMember(member node) {
	key, isSciPy, isOurs := member.key, r.format == sciPyFormat, r.format == ownJSONFormat
	switch {
	case member.kind == jsonNull:
	case isSciPy && isOneOf(key, "slack", "con"):
		r.readSciPyList(r.slacks, key, member)
	case isSciPy && isOneOf(key, "ineqlin", "eqlin"):
		r.readSciPyGroup(r.duals, member)
	case isSciPy && isOneOf(key, "lower", "upper"):
		r.readSciPyGroup(r.listCalled(key+" marginals"), member)
	case isStatusLabel(key) && !isNumber(member.text), isDenialOfOptimum(key, member.text):
		r.stateStatus(member.text)
	case isStatusLabel(key) && isSciPy:
		r.stateStatus(cmp.Or(map[string]string{"0": "optimal", "2": "infeasible", "3": "unbounded"}[member.text], "stopped"))
	case isStatusLabel(key):
		r.Fail("the status %.20s is a code that each solver reads differently; write it as a word", member.text)
	case r.isObjectiveLabel(key) && member.kind == jsonScalar:
		r.stateObjective(member.text)
	case r.isObjectiveLabel(key) && member.kind == jsonArray && len(member.children) == 1:
		r.stateObjective(member.children[0].text)
	case r.listCalled(key) != nil:
		r.readJSONVector(r.listCalled(key), member)
	case isOurs && key == "row_shift": // the shortest repair is a Farkas vector, negated
		r.readJSONVector(r.farkas, member)
		r.farkas.negate()
	case isOurs:
	case r.holdsVector(member):
		r.Fail("the key %s holds values that cannot be judged; "+
			"put them under x, duals, reduced_costs, activities, slacks, ray or farkas", files.Quote(key))
	default:
		r.readJSONRemarks(member)
	}
}

// readJSONRemarks takes the status and the objective from a part such as the "info" of OSQP and SCS.
func (r *reader) readJSONRemarks(part node) {
	for _, child := range part.children {
		r.Line = child.line
		if isDenialOfOptimum(child.key, child.text) {
			r.stateStatus(child.text)
		} else if isNumber(child.text) && r.isObjectiveLabel(child.key) {
			r.stateObjective(child.text)
		}
	}
}

// holdsVector reports whether there is a value for each column or row, or one
// under the name of any, somewhere in n. What else a script records is no claim.
func (r *reader) holdsVector(n node) bool {
	isValue := func(child node) bool { return isNumber(child.text) }
	isNamed := func(child node) bool {
		return isValue(child) && (r.columns.hasOwn(child.key) || r.rows.hasOwn(child.key) || child.key == "value")
	}
	fits := isOneOf(len(n.children), len(r.model.Columns), len(r.model.Rows))
	return n.kind == jsonArray && fits && slices.ContainsFunc(n.children, isValue) ||
		slices.ContainsFunc(n.children, isNamed) || slices.ContainsFunc(n.children, r.holdsVector)
}

// readJSONVector reads an object by name, an array in the model's order, or an
// array of objects that each have a name and a value.
func (r *reader) readJSONVector(v *list, vector node) {
	if vector.kind == jsonScalar {
		r.Fail("the key %s needs an array or an object", files.Quote(vector.key))
	}
	v.open()
	v.warnsOfUnlisted = r.format != ownJSONFormat
	var unnamed []numberedLine
	for _, entry := range vector.children {
		r.Line = entry.line
		name, number := entry.key, entry.text
		switch {
		case entry.kind == jsonScalar:
		case entry.kind == jsonArray && len(entry.children) == 1: // a row of a column vector
			number = entry.children[0].text
		case entry.has("name") && entry.has("value"):
			name, number = entry.member("name").text, entry.member("value").text
		default:
			r.Fail(`expected a number, or an object with "name" and "value"`)
		}
		if vector.kind == jsonArray && entry.kind != jsonObject {
			unnamed = append(unnamed, numberedLine{entry.line, number})
		} else {
			v.set(name, number)
		}
	}
	if unnamed != nil || vector.kind == jsonArray && len(vector.children) == 0 {
		v.setInOrder(unnamed)
	}
}

// readSciPyGroup reads the marginals of some rows or bounds, and their slacks, which SciPy calls residuals.
func (r *reader) readSciPyGroup(marginals *list, group node) {
	if group.kind != jsonObject {
		r.Fail(`the key %s needs an object with "marginals"`, files.Quote(group.key))
	}
	r.readSciPyList(marginals, group.key, group.member("marginals"))
	r.readSciPyList(r.newDetails(marginals.names, Slack), group.key, group.member("residual"))
}

// readSciPyList reads one array of a result. SciPy's linprog minimises, and takes
// rows as A_ub x ≤ b_ub and A_eq x = b_eq. So a marginal changes its sign for a
// maximisation, and again for a row with only a lower bound.
func (r *reader) readSciPyList(v *list, key string, array node) {
	if array.kind == jsonNull {
		return
	}
	indices, kind := r.sciPyIndices(key)
	if array.kind != jsonArray || len(array.children) != len(indices) {
		r.Fail("the key %s needs an array with one value for each of the model's %d %s", files.Quote(key), len(indices), kind)
	}
	isSlack := v.entry == string(Slack)
	for position, entry := range array.children {
		if isSlack && (entry.kind == jsonNull || isInfinite(entry.text)) { // there is no such bound
			continue
		}
		k := indices[position]
		r.Line = entry.line
		v.setAt(k, entry.text)
		isNegatedRow := v == r.duals && r.model.Rows[k].Lower.Finite && !r.model.Rows[k].Upper.Finite
		if !isSlack && isNegatedRow != r.model.Maximize {
			v.values[k].Number = v.values[k].Neg()
		}
	}
}

// sciPyIndices returns the rows or columns that a key's values belong to, in order, and what they are.
func (r *reader) sciPyIndices(key string) (indices []int, kind string) {
	kind = map[string]string{"lower": "columns", "upper": "columns", "con": "equations", "eqlin": "equations"}[key]
	for place := range places(r.model) {
		isEquation := place.IsRow && r.model.Rows[place.Index].IsFixed()
		if place.IsRow == (kind != "columns") && isEquation == (kind == "equations") {
			indices = append(indices, place.Index)
		}
	}
	return indices, cmp.Or(kind, "inequalities")
}
