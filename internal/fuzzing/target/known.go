package target

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
)

// Names lists the solvers that [Named] knows.
func Names() []string {
	return []string{"gonum", "glpsol", "clp", "lp_solve", "highs", "highs-js", "uso-exact"}
}

// Named returns a known solver, or says how to install it. The command line
// gonumWorker must start a process that calls [ServeGonum].
//
// Each value of Negligible is the one from which that solver's reader drops a coefficient.
func Named(ctx context.Context, name string, gonumWorker []string) (*Target, error) {
	switch name {
	case "gonum":
		needs := Needs{Linear: true, Standard: true, Dense: true}
		return withWorkers(&Target{Name: name, Needs: needs, timeout: gonumTimeout}, gonumWorker), nil
	case "glpsol":
		return installed("glpsol --freemps {model} -w {solution}",
			Needs{Linear: true, Negligible: 1e-12}, "apt install glpk-utils", "glpk")
	case "clp":
		return installed("clp {short-mps} -solve -printingOptions all -solution {solution}",
			Needs{Linear: true, Negligible: 1e-14}, "apt install coinor-clp", "clp")
	case "lp_solve":
		return installed("lp_solve -fmps {model} -S4",
			Needs{Linear: true, Negligible: 1e-11}, "apt install lp-solve", "lp_solve")
	case "highs":
		return eitherHiGHS(ctx)
	case "highs-js":
		return highsInNode(ctx)
	case "uso-exact":
		return &Target{Name: name, timeout: largeTimeout, solve: function(solveExactly).solve}, nil
	}
	return nil, fmt.Errorf("unknown solver %.40q; choose from %s, or give --command", name, strings.Join(Names(), ", "))
}

// installed returns the target of a known program, if that is on the PATH.
func installed(template string, needs Needs, installation, homebrewFormula string) (*Target, error) {
	words := strings.Fields(template)
	name := words[0]
	path, err := exec.LookPath(name)
	if err != nil {
		return nil, fmt.Errorf(`%s is not on the PATH; install it with %q or "brew install %s"`, name, installation, homebrewFormula)
	}
	words[0] = path
	return &Target{Name: name, Needs: needs, Files: []string{path}, solve: program{words, true}.solve}, nil
}
