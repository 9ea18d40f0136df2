package report

import (
	"testing"

	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/rational"
)

func TestALongDistanceIsShownAsADecimal(t *testing.T) {
	for distance, want := range map[string]string{
		"2":       "2",
		"1/3":     "0.333333333333 (exactly 1/3)",
		"1e-90/3": "3.33333333333e-91 (--json has the exact fraction)",
	} {
		nearest := &birkhoff.Nearest{Projection: &plain.Projection{SquaredDistance: rational.MustParse(distance)}}
		v := Projection{Projection: &ops.Projection{Nearest: nearest}}
		if got := v.distance(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
