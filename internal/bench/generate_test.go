package bench

import (
	"reflect"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/guide"
	"github.com/uso-exact/uso/internal/guide/guidetest"
	"github.com/uso-exact/uso/internal/guide/interior"
	"github.com/uso-exact/uso/model"
)

func generated(t *testing.T, name string, columns int, status certify.Status, seed uint64) *model.Model {
	build, err := Generate(name, columns, status, seed)
	if err != nil {
		t.Fatal(err)
	}
	return build()
}

func TestFamiliesAreSeededAndHaveAnOptimum(t *testing.T) {
	for _, name := range []string{"transportation", "staircase"} {
		family := func(columns int, seed uint64) *model.Model { return generated(t, name, columns, certify.Optimal, seed) }
		for _, columns := range []int{1, 100, 2500} {
			m := family(columns, 7)
			if err := m.Validate(); err != nil {
				t.Fatal(err)
			}
			if columns > 1 && len(m.Columns) != columns {
				t.Errorf("%s has %d columns, want %d", m.Name, len(m.Columns), columns)
			}
			if !reflect.DeepEqual(m, family(columns, 7)) || reflect.DeepEqual(m, family(columns, 8)) {
				t.Errorf("%s does not follow its seed", m.Name)
			}
			if verdict := interior.Run(t.Context(), guidetest.FromModel(m)).Verdict; verdict != guide.Optimal {
				t.Errorf("%s with %d columns has the verdict %d", m.Name, columns, verdict)
			}
		}
	}
}
