package target

import (
	"context"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// solveExactly poses our own solver as a float solver, to show that the fuzzer
// raises no false alarm. It shares little with the reference answer: the model
// passes through an LP file, another method finds the shortest optimum in
// place of any, and that is rounded to doubles.
func solveExactly(ctx context.Context, m *model.Model) (string, error) {
	text, err := modelText(m, modelfile.LP)
	if err != nil {
		return "", err
	}
	read, err := modelfile.Read(strings.NewReader(text), "model.lp", modelfile.Options{})
	if err != nil {
		return "", err
	}
	result, err := uso.Solve(ctx, read, uso.Options{Prove: certify.Shortest, Method: uso.InteriorPoint})
	if err != nil {
		return "", err
	}
	answer := Answer{Status: result.Status, Objective: result.Objective.Float64()}
	for j := range result.X.Len() {
		answer.X = append(answer.X, result.X.At(j).Float64())
	}
	return answer.text(read, nil)
}
