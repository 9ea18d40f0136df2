package exact

import (
	"fmt"

	"github.com/uso-exact/uso/internal/guide"
)

// Trace is temporary.
var Trace = guide.Trace

func traceViolations(point *Point) {
	if !guide.TraceOn {
		return
	}
	var np, nd int
	var mp, md float64
	for k := range point.Multiplier {
		p, d := point.Violations(k)
		if p > 0 {
			np++
		}
		if d > 0 {
			nd++
		}
		mp, md = max(mp, p), max(md, d)
	}
	Trace(fmt.Sprintf("  violations primal %d %.1e dual %d %.1e bits %d %d", np, mp, nd, md, point.X.Den.BitLen(), point.Y.Den.BitLen()))
}
