package report

import (
	"slices"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/analysis"
	"github.com/uso-exact/uso/certify"
)

func TestAStoppedRepairNamesTheFaultThatIsProved(t *testing.T) {
	for status, want := range map[certify.Status][]string{
		certify.Optimal: {}, certify.Infeasible: {"infeasible"}, certify.Unbounded: {"unbounded"},
	} {
		if got := faultsOf(&analysis.Repaired{Result: &uso.Result{Status: status}}); !slices.Equal(got, want) {
			t.Errorf("for a model that is %s the faults are %q", status, got)
		}
	}
}
