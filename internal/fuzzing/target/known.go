package target

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// Names lists the solvers that [Named] knows.
func Names() []string {
	return []string{"gonum", "glpsol", "clp", "lp_solve", "highs", "highs-js", "uso-exact"}
}

// Named returns a known solver, or says how to install it. The command line
// gonumWorker must start a process that calls [ServeGonum].
func Named(ctx context.Context, name string, gonumWorker []string) (*Target, error) {
	switch name {
	case "gonum":
		return &Target{
			Name: name, Needs: Needs{Linear: true, Standard: true, Dense: true}, timeout: 200 * time.Millisecond,
			newBackend: func() backend { return &worker{command: gonumWorker} },
		}, nil
	case "glpsol":
		t := &Target{Name: name, Needs: Needs{Linear: true, Negligible: 1e-12}}
		return installed(t, "glpk-utils", "glpk", "--freemps", placeMPS, "-w", placeSolution)
	case "clp":
		t := &Target{Name: name, Needs: Needs{Linear: true, Negligible: 1e-14}}
		return installed(t, "coinor-clp", "clp",
			placeShortMPS, "-solve", "-printingOptions", "all", "-solution", placeSolution)
	case "lp_solve":
		t := &Target{Name: name, Needs: Needs{Linear: true, Negligible: 1e-11}}
		return installed(t, "lp-solve", "lp_solve", "-fmps", placeMPS, "-S4")
	case "highs":
		return eitherHiGHS(ctx)
	case "highs-js":
		return highsInNode(ctx)
	case "uso-exact":
		return &Target{
			Name: name, timeout: time.Minute,
			newBackend: func() backend { return function(solveExactly) },
		}, nil
	}
	return nil, fmt.Errorf("unknown solver %.40q; choose from %s, or give --command",
		name, strings.Join(Names(), ", "))
}

// installed completes a target that is the program of the same name.
func installed(t *Target, debianPackage, homebrewFormula string, args ...string) (*Target, error) {
	if !t.findProgram(args...) {
		return nil, fmt.Errorf(`%s is not on the PATH; install it with "apt install %s" or "brew install %s"`,
			t.Name, debianPackage, homebrewFormula)
	}
	return t, nil
}

// findProgram makes t run the program of its name, and reports whether that is on the PATH.
func (t *Target) findProgram(args ...string) bool {
	path, err := exec.LookPath(t.Name)
	if err != nil {
		return false
	}
	t.files = []string{path}
	t.newBackend = func() backend { return &program{template: append([]string{path}, args...), inFolder: true} }
	return true
}
