package bench

import (
	"fmt"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/machine"
)

func TestTextbookModelsAreSolvedAndRepairedInLittleMemory(t *testing.T) {
	sizes := []int{1, 3000}
	if testing.Short() {
		sizes[1] = 300
	}
	for _, family := range Families {
		if family.alwaysOptimal {
			continue
		}
		for _, status := range []certify.Status{certify.Optimal, certify.Infeasible, certify.Unbounded} {
			for _, columns := range sizes {
				t.Run(fmt.Sprint(family.Name, "-", status, "-", columns), func(t *testing.T) {
					ctx, release := machine.WithLimit(t.Context(), 500<<20)
					defer release()
					m := generated(t, family.Name, columns, status, 1)
					r, err := uso.Solve(ctx, m, uso.Options{})
					if err != nil {
						t.Fatal(err)
					}
					if r.Status != status || r.Proved != certify.Sink || r.Evaluations > 0 {
						t.Errorf("got %s at the level %s, after %d evaluations of the cube", r.Status, r.Proved, r.Evaluations)
					}
					repaired, err := analysis.Repair(ctx, m, analysis.RepairOptions{})
					if err != nil || repaired.Result.Status != certify.Optimal {
						t.Errorf("the repair has no optimum: %v", err)
					}
				})
			}
		}
	}
}
