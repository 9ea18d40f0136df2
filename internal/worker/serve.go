// Package worker serves the program's work to other languages, over a pair of
// pipes. docs/protocol.md defines the messages.
//
// The worker keeps nothing from one request to the next and opens no file, so
// a client may kill it at any moment and start another.
package worker

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/debug"
	"strings"
	"time"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
)

// protocol names the version of the messages.
const protocol = "uso-exact-worker/1"

// longest is the most seconds that a limit can have, since many more would overflow.
const longest = 1e9

type reply struct {
	envelope
	Error    *failure `json:"error,omitempty"`
	Stopped  string   `json:"stopped,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Last     bool     `json:"last,omitempty"` // the worker exits after this reply

	Protocol string `json:"protocol,omitempty"`
	Version  string `json:"version,omitempty"`

	Model  *lists          `json:"model,omitempty"`
	File   *int            `json:"file,omitempty"`
	Report json.RawMessage `json:"report,omitempty"` // what the command prints with --json
	Text   string          `json:"text,omitempty"`   // and without

	Finding *finding `json:"finding,omitempty"`

	*solved
	*fuzzed
}

type failure struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
}

// A call is one request being served.
type call struct {
	*request
	ctx      context.Context
	conn     *conn
	version  string
	reply    *reply
	warnings files.Warnings
}

// Serve answers requests until the input ends. If hangUp is not nil, it is
// called when the input ends while a request is being served.
//
// After an error, work may still be running, and the process should exit.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string, hangUp func()) error {
	conn := newConn(in, out, hangUp)
	for {
		c := &call{request: new(request), ctx: ctx, conn: conn, version: version, reply: new(reply)}
		err := conn.receive(c.request)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = c.serveWithinLimits()
		}
		c.finish(err)
		if err := conn.send(c.reply); err != nil {
			return err
		}
		if c.reply.Last {
			return err
		}
	}
}

// serveWithinLimits fills in the reply, but for its error.
func (c *call) serveWithinLimits() error {
	space, err := machine.ParseBytes(cmp.Or(c.MemoryLimit, "0"))
	switch {
	case c.Protocol != protocol:
		return fmt.Errorf("this worker speaks the protocol %q, not %.40q", protocol, c.Protocol)
	case err != nil:
		return fmt.Errorf("the memory limit: %w", err)
	case c.TimeLimit < 0:
		return errors.New("the time limit is negative")
	}
	ctx, releaseTime := machine.WithTime(c.ctx, durationOf(c.TimeLimit), durationOf(c.TimeSpent))
	defer releaseTime()
	if space > 0 {
		debug.FreeOSMemory() // what earlier requests have left must not count against this one
	}
	ctx, releaseMemory := machine.Watch(ctx, space)
	defer releaseMemory()
	defer func(parent context.Context) { c.ctx = parent }(c.ctx) // the release ends ctx, and finish still prints
	c.ctx = ctx
	return c.serve()
}

// durationOf returns 0 only for seconds that are not positive.
func durationOf(seconds float64) time.Duration {
	return time.Duration(math.Ceil(min(max(seconds, 0), longest) * float64(time.Second)))
}

func (c *call) serve() error {
	switch c.Op {
	case "version":
		c.reply.Protocol, c.reply.Version = protocol, c.version
		return nil
	case "fuzz":
		return c.fuzz()
	case "merge":
		return c.merge()
	case "shrink":
		return c.shrink()
	}
	op, isKnown := map[string]func(*call, ops.Request) error{
		"read": (*call).read, "write": (*call).write,
		"solve": (*call).solve, "complete": (*call).complete, "repair": (*call).repair,
		"verify": (*call).verify, "check": (*call).check,
		"inspect": (*call).inspect, "optima": (*call).optima, "sensitivity": (*call).sensitivity,
	}[c.Op]
	if !isKnown {
		return fmt.Errorf("there is no op %.40q", c.Op)
	}
	r, err := c.translate()
	if err != nil {
		return err
	}
	return op(c, r)
}

// finish enters the outcome into the reply.
func (c *call) finish(err error) {
	r := c.reply
	r.Warnings = c.warnings.List()
	refusal, isNonConvex := errors.AsType[*ops.Refusal](err)
	switch {
	case err == nil:
	case machine.Stopped(err):
		r.Stopped, r.Last = err.Error(), machine.HasAbandonedWork()
	case isNonConvex:
		view := report.Refusal(refusal)
		r.Error = &failure{"non-convex", strings.TrimSpace(view.Text(c.ctx, report.DefaultDigits))}
		_ = c.setReport(view) // the message suffices
	case errors.Is(err, errors.ErrUnsupported):
		r.Error = &failure{"unsupported", err.Error()}
	case errors.Is(err, errBroken):
		r.Error, r.Last = &failure{"broken", err.Error()}, true
	case errors.Is(err, ops.ErrNoProof):
		r.Error = &failure{"failed", err.Error()}
	default:
		r.Error = &failure{"invalid", err.Error()}
	}
}
