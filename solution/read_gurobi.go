package solution

import (
	"cmp"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

func gurobiStyle(format string) style {
	return style{
		format: format, digits: doubleDigits, rangePrefixes: []string{"Rg", "MPS_Rg"},
		columnNames: []numbering{{prefix: "C"}}, rowNames: []numbering{{prefix: "R"}},
	}
}

// readGurobi reads a .sol file, which is a plain one with Gurobi's names.
func readGurobi(r *reader) {
	r.style = gurobiStyle("Gurobi")
	r.readLists()
}

// gurobiFile is Gurobi's JSON solution. Its keys are fixed, and a struct decodes
// several times as fast as a tree of nodes.
type gurobiFile struct {
	SolutionInfo *struct {
		Status int
		ObjVal gurobiNumber
	}
	Vars []struct {
		VarName        string
		VTag           []string
		X, RC, UnbdRay gurobiNumber
	}
	Constrs []struct {
		ConstrName            string
		CTag                  []string
		Pi, Slack, FarkasDual gurobiNumber
	}
}

// A gurobiNumber comes bare or as a string. It is empty if it is missing.
type gurobiNumber string

func (n *gurobiNumber) UnmarshalJSON(text []byte) error {
	if string(text) != "null" {
		*n = gurobiNumber(strings.Trim(string(text), `"`))
	}
	return nil
}

func readGurobiJSON(r *reader) {
	r.style = gurobiStyle("Gurobi JSON")
	var file gurobiFile
	r.decodeJSON(&file, "not a Gurobi JSON solution")
	if file.SolutionInfo == nil {
		r.Fail("not a Gurobi JSON solution: it has no SolutionInfo")
	}
	// Its UNBOUNDED, the code 5, means a ray and says nothing of feasibility.
	statuses := map[int]Status{2: Optimal, 3: Infeasible, 4: NoOptimum, 5: DualInfeasible}
	r.status = cmp.Or(statuses[file.SolutionInfo.Status], Stopped)
	take := func(v *list, name string, number gurobiNumber) {
		if number != "" {
			v.set(name, string(number))
		}
	}
	for _, column := range file.Vars {
		name := r.x.gurobiName(column.VarName, column.VTag)
		take(r.x, name, column.X)
		take(r.reducedCosts, name, column.RC)
		take(r.ray, name, column.UnbdRay)
	}
	for _, row := range file.Constrs {
		name := r.duals.gurobiName(row.ConstrName, row.CTag)
		take(r.duals, name, row.Pi)
		take(r.slacks, name, row.Slack)
		take(r.farkas, name, row.FarkasDual)
	}
	r.duals.isDetail = r.duals.isPartial() // if any rows are tagged, only those are listed
	if r.farkas.isPartial() {
		r.Fail("the Farkas vector lacks the row %s; tag every row", r.farkas.firstUnlisted())
	}
	r.farkas.negate() // Gurobi weighs an upper bound positively
	if objective := file.SolutionInfo.ObjVal; objective != "" {
		r.x.open()
		r.setObjective(string(objective))
	}
}

// gurobiName returns the name of a column or row, which must be the model's. One that has a tag goes by that alone.
func (v *list) gurobiName(name string, tags []string) string {
	switch {
	case name != "":
		v.find(name)
		return name
	case len(tags) == 0:
		v.r.Fail("a %s has neither a name nor a tag", v.kind)
	case !v.has(tags[0]):
		v.r.Fail("the tag %s is not the name of a %s; tag each with its name, or none at all", files.Quote(tags[0]), v.kind)
	}
	v.r.x.warnsOfUnlisted = true // a zero is left out, but so is whatever has no tag
	return tags[0]
}
