package solutionfile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/uso-exact/uso/internal/files"
)

// SciPy's linprog minimises, and takes rows as A_ub x ≤ b_ub and A_eq x = b_eq.
// Each of the two groups is matched with the model's rows of that kind, in order.

func sciPyStatus(code string) Status {
	return cmp.Or(map[string]Status{"0": Optimal, "2": Infeasible, "3": Unbounded}[code], Undecided)
}

// readSciPyMember reads a member that only SciPy has, and reports whether it is one.
func (r *reader) readSciPyMember(member node) (bool, error) {
	var marginals, slacks *vector
	switch member.key {
	case "slack", "con":
		return true, r.readSciPyList(r.slacks, member.key, member)
	case "ineqlin", "eqlin":
		marginals, slacks = r.duals, r.residuals
	case "lower":
		marginals, slacks = r.lowerMarginals, r.lowerSlacks
	case "upper":
		marginals, slacks = r.upperMarginals, r.upperSlacks
	default:
		return false, nil
	}
	if member.kind != jsonObject {
		return true, fmt.Errorf(`the key %s needs an object with "marginals"`, files.Quote(member.key))
	}
	listed, _ := member.member("marginals")
	residuals, _ := member.member("residual")
	return true, cmp.Or(r.readSciPyList(marginals, member.key, listed), r.readSciPyList(slacks, member.key, residuals))
}

func (r *reader) readSciPyList(v *vector, key string, list node) error {
	if list.kind == jsonNull {
		return nil
	}
	places, kind := r.sciPyPlaces(key)
	if list.kind != jsonArray || len(list.children) != len(places) {
		return fmt.Errorf("the key %s needs an array with one value for each of the model's %d %s",
			files.Quote(key), len(places), kind)
	}
	isSlack := v.entry == "slack"
	for position, entry := range list.children {
		k := places[position]
		r.line = entry.line
		if isSlack && (entry.kind == jsonNull || isInfinite(entry.text)) { // there is no such bound
			continue
		}
		if err := v.setAt(k, entry.text); err != nil {
			return err
		}
		isNegatedRow := v == r.duals && r.model.Rows[k].Lower.Finite && !r.model.Rows[k].Upper.Finite
		if !isSlack && isNegatedRow != r.model.Maximize {
			v.values[k].Number = v.values[k].Neg()
		}
	}
	return nil
}

// sciPyPlaces returns the rows or columns that a key's values belong to.
func (r *reader) sciPyPlaces(key string) (places []int, kind string) {
	if key == "lower" || key == "upper" {
		for j := range r.model.Columns {
			places = append(places, j)
		}
		return places, "columns"
	}
	wantsEquations := key == "con" || key == "eqlin"
	for i, row := range r.model.Rows {
		if row.IsFixed() == wantsEquations {
			places = append(places, i)
		}
	}
	if wantsEquations {
		return places, "equations"
	}
	return places, "inequalities"
}

// finishSciPy requires the marginals of all rows or of none.
func (r *reader) finishSciPy() error {
	if slices.Contains(r.duals.listed, false) {
		return fmt.Errorf(`the row %s has no marginal; give those of both "ineqlin" and "eqlin"`, r.duals.firstUnlisted())
	}
	return nil
}
