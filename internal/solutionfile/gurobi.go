package solutionfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

// A gurobiNumber comes bare or as a string. It is empty if it is missing.
type gurobiNumber string

func (n *gurobiNumber) UnmarshalJSON(text []byte) error {
	if string(text) != "null" {
		*n = gurobiNumber(strings.Trim(string(text), `"`))
	}
	return nil
}

// gurobiFile is Gurobi's JSON solution.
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

func gurobiStyle(format string) style {
	return style{
		format: format, precision: precision{digits: doubleDigits},
		columns: []numbering{{prefix: "C"}}, rows: []numbering{{prefix: "R"}},
		rangeColumns: []string{"Rg", "MPS_Rg"},
	}
}

func readGurobiJSON(r *reader) error {
	r.begin(gurobiStyle("Gurobi JSON"))
	var file gurobiFile
	if err := json.Unmarshal([]byte(quoteNotFinite(r.text)), &file); err != nil {
		r.locateJSONError(err)
		return fmt.Errorf("not a Gurobi JSON solution: %w", err)
	}
	if file.SolutionInfo == nil {
		return errors.New("not a Gurobi JSON solution: it has no SolutionInfo")
	}
	r.status = gurobiStatus(file.SolutionInfo.Status)
	var err error
	take := func(v *vector, name string, number gurobiNumber) {
		if err == nil && number == "" {
			err = v.names.know(name, "")
		} else if err == nil {
			err = v.set(name, string(number))
		}
	}
	// An element that has a tag goes by that alone.
	nameOf := func(n *names, name string, tags []string) string {
		if name != "" {
			return name
		}
		if len(tags) == 0 {
			err = cmp.Or(err, fmt.Errorf("a %s has neither a name nor a tag", n.kind))
			return ""
		}
		if err == nil && !n.has(tags[0]) {
			err = fmt.Errorf("the tag %s is not the name of a %s; tag each with its name, or none at all",
				files.Quote(tags[0]), n.kind)
		}
		r.x.warnsOfUnlisted = true // a zero is left out, but so is whatever has no tag
		return tags[0]
	}
	for _, v := range file.Vars {
		name := nameOf(r.columns, v.VarName, v.VTag)
		take(r.x, name, v.X)
		take(r.reducedCosts, name, v.RC)
		take(r.ray, name, v.UnbdRay)
	}
	for _, c := range file.Constrs {
		name := nameOf(r.rows, c.ConstrName, c.CTag)
		take(r.duals, name, c.Pi)
		take(r.slacks, name, c.Slack)
		take(r.farkas, name, c.FarkasDual)
	}
	// If any rows are tagged, only those are listed.
	r.keepPartialDuals()
	if err == nil && slices.Contains(r.farkas.listed, false) {
		return fmt.Errorf("the Farkas vector lacks the row %s; tag every row", r.farkas.firstUnlisted())
	}
	r.farkas.negate() // Gurobi weighs an upper bound positively
	if err != nil || file.SolutionInfo.ObjVal == "" {
		return err
	}
	r.x.open()
	return r.setObjective(string(file.SolutionInfo.ObjVal))
}

func gurobiStatus(code int) Status {
	switch code {
	case 2:
		return Optimal
	case 3:
		return Infeasible
	case 4:
		return NoOptimum
	case 5: // UNBOUNDED, which means a ray and says nothing of feasibility
		return DualInfeasible
	}
	return Undecided
}
