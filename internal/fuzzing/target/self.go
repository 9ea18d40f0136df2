package target

import (
	"context"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// solveExactly poses our own solver as a float solver, to show that the fuzzer
// raises no false alarm. It shares little with the reference answer: the model
// passes through an LP file, another method finds the shortest optimum in
// place of any, and that is rounded to doubles.
func solveExactly(ctx context.Context, m *model.Model) *Run {
	text, err := ModelText(m, modelfile.LP)
	if err != nil {
		return crashOf(err)
	}
	read, err := modelfile.Read(strings.NewReader(text), "model.lp", modelfile.Options{})
	if err != nil {
		return crashOf(err)
	}
	result, err := uso.Solve(ctx, read, uso.Options{Prove: certify.Shortest, Method: uso.InteriorPoint})
	if err != nil {
		return crashOf(err)
	}
	answer := Answer{Status: result.Status, Objective: result.Objective.Float64()}
	switch result.Status {
	case certify.Optimal:
		answer.X, answer.Duals = floats(result.X), floats(result.Duals)
	case certify.Unbounded:
		answer.X, answer.Ray = floats(result.X), floats(result.Ray)
	case certify.Infeasible:
		if result.Certificate.Crossed == nil {
			answer.Farkas = floats(result.Certificate.Pole().Y)
		}
	}
	return Outcome{Answer: answer}.run(read)
}

func floats(v rational.Vector) []float64 {
	values := make([]float64, v.Len())
	for k := range values {
		values[k] = v.Float64(k)
	}
	return values
}
