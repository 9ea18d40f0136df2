package uso

import (
	"testing"

	"github.com/uso-exact/uso/certify"
)

// A fallback on the cube proves the sink, whatever level was asked for.
func TestAHigherLevelBearsOutACompactClaim(t *testing.T) {
	proved := &certify.Certificate{Status: certify.Optimal, Proves: certify.Sink}
	for _, level := range []certify.Level{certify.Answer, certify.Shortest} {
		if err := compareClaims(nil, &certify.Certificate{Status: certify.Optimal, Proves: level}, proved); err != nil {
			t.Errorf("%s: %v", level, err)
		}
	}
}
