package target

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strings"
)

//go:embed highs.js
var highsScript string

// highsNeeds has the defaults of the options small_matrix_value and large_matrix_value.
var highsNeeds = Needs{Negligible: 1e-9, Huge: 1e15}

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
	t, missing := installed("highs --model_file {model} --solution_file {solution}", highsNeeds,
		"conda install -c conda-forge highs", "highs")
	if missing == nil {
		return t, nil
	}
	t, err := highsInNode(ctx)
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w; its substitute %w", missing, err)
	}
	return t, err
}

// highsInNode starts one worker, to see that Node.js and the package are there.
func highsInNode(ctx context.Context) (*Target, error) {
	command := []string{"node", "-e", highsScript}
	probe, err := startWorker(ctx, command)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx),
			errors.New(`highs-js needs Node.js, and "npm install highs" in this folder (or its node_modules in NODE_PATH)`))
	}
	probe.close()
	return withWorkers(&Target{Name: "highs-js", Needs: highsNeeds}, command), nil
}
