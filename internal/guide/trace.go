package guide

import (
	"fmt"
	"os"
	"time"
)

var TraceOn, traceStart = os.Getenv("USO_TRACE") != "", time.Now()

// Trace is temporary.
func Trace(args ...any) {
	if TraceOn {
		fmt.Fprintln(os.Stderr, append([]any{fmt.Sprintf("%8.1fms", time.Since(traceStart).Seconds()*1e3)}, args...)...)
	}
}
