package target

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strings"
)

//go:embed highs.js
var highsScript string

// highsNeeds has the defaults of the options small_matrix_value and large_matrix_value.
func highsNeeds() Needs { return Needs{Negligible: 1e-9, Huge: 1e15} }

// highsFailure returns the solution file that the program highs omits when its
// log says that it gave up, or else "".
func highsFailure(log string) string {
	for line := range strings.Lines(log) {
		key, status, _ := strings.Cut(strings.TrimSpace(line), ":")
		key, status = strings.TrimSpace(key), strings.TrimSpace(status)
		if key == "Model status" && (status == "Not Set" || strings.HasSuffix(status, " error")) {
			return "Model status\n" + status + "\n"
		}
	}
	return ""
}

// eitherHiGHS returns the program if it is on the PATH, and else highs-js.
func eitherHiGHS(ctx context.Context) (*Target, error) {
	t := &Target{Name: "highs", Needs: highsNeeds()}
	if t.findProgram("--model_file", placeMPS, "--solution_file", placeSolution) {
		return t, nil
	}
	t, err := highsInNode(ctx)
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf(`highs is not on the PATH; install it with "conda install -c conda-forge highs" `+
			`or "brew install highs"; its substitute %w`, err)
	}
	return t, err
}

func highsInNode(ctx context.Context) (*Target, error) {
	command := []string{"node", "-e", highsScript}
	probe := worker{command: command}
	defer probe.close()
	if err := probe.start(ctx); err != nil {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		return nil, errors.New(`highs-js needs Node.js, and "npm install highs" in this folder ` +
			`(or its node_modules in NODE_PATH)`)
	}
	return &Target{
		Name: "highs-js", Needs: highsNeeds(),
		newBackend: func() backend { return &worker{command: command} },
	}, nil
}
