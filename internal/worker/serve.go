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
	"sync/atomic"
	"time"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// protocol names the version of the messages.
const protocol = "uso-exact-worker/1"

// grace is how long work may overrun a limit before it is abandoned. It leaves
// time to reply within a second of the limit.
const grace = 400 * time.Millisecond

// longest is the most seconds that a limit can have, since many more would overflow.
const longest = 1e9

type request struct {
	envelope
	Protocol    string     `json:"protocol"`
	Op          string     `json:"op"`
	TimeLimit   float64    `json:"time_limit"`   // in seconds; 0 is none
	TimeSpent   float64    `json:"time_spent"`   // of the limit, before the request was sent
	MemoryLimit string     `json:"memory_limit"` // as in 512MiB; absent means what the machine can spare
	Model       *arrays    `json:"model"`
	ModelFile   *modelFile `json:"model_file"`

	Format modelfile.Format `json:"format"`
	solveOptions
	reportOptions
	fuzzOptions
}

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
	overtime context.Context // ends the grace after ctx, if the request has a limit
	conn     *conn
	version  string
	model    *model.Model // once it is read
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
		} else {
			c.finish(err)
		}
		r := c.reply
		if err := conn.send(r); err != nil {
			return err
		}
		if r.Last {
			return err
		}
	}
}

// serveWithinLimits fills in the reply, and returns the error that it tells of.
func (c *call) serveWithinLimits() error {
	space, err := machine.ParseBytes(cmp.Or(c.MemoryLimit, "0"))
	if err != nil {
		err = fmt.Errorf("the memory limit: %w", err)
	} else if c.TimeLimit < 0 {
		err = errors.New("the time limit is negative")
	}
	if err != nil {
		c.finish(err)
		return err
	}
	ctx, releaseTime := machine.WithTimeLeft(c.ctx, durationOf(c.TimeLimit), durationOf(c.TimeSpent))
	defer releaseTime()
	if space > 0 {
		debug.FreeOSMemory() // what earlier requests have left must not count against this one
	}
	ctx, releaseMemory := machine.Watch(ctx, space)
	defer releaseMemory()
	c.ctx, c.overtime = ctx, context.Background()
	if c.TimeLimit > 0 || space > 0 {
		var release context.CancelFunc
		c.overtime, release = machine.Overtime(ctx, grace)
		defer release()
	}
	err = c.serve()
	c.finish(err)
	// Only the end of the process stops work that was abandoned.
	c.reply.Last = c.reply.Last || c.overtime.Err() != nil
	return err
}

// durationOf returns 0 only for seconds that are not positive.
func durationOf(seconds float64) time.Duration {
	return time.Duration(math.Ceil(min(max(seconds, 0), longest) * float64(time.Second)))
}

// supervise runs work that watches the call's context, and abandons it if it
// overruns a stop. The result of a stop is what the work returned, or else the
// last that it gave to keep. The work must not touch the reply.
func supervise[T any](c *call, work func(keep func(*T)) (*T, error)) (*T, error) {
	var kept atomic.Pointer[T]
	result, err := machine.Await(c.overtime, func() (*T, error) { return work(kept.Store) })
	if result == nil && machine.Stopped(err) {
		result = kept.Load()
	}
	return result, err
}

func (c *call) serve() error {
	if c.Protocol != protocol {
		return fmt.Errorf("this worker speaks the protocol %q, not %.40q", protocol, c.Protocol)
	}
	switch c.Op {
	case "version":
		c.reply.Protocol, c.reply.Version = protocol, c.version
		return nil
	case "read":
		return c.read()
	case "write":
		return c.write()
	case "solve":
		return c.solve()
	case "complete":
		return c.complete()
	case "repair":
		return c.repair()
	case "check":
		return c.check()
	case "inspect":
		return c.inspect()
	case "sensitivity":
		return c.sensitivity()
	case "verify":
		return c.verify()
	case "fuzz":
		return c.fuzz()
	}
	return fmt.Errorf("there is no op %.40q", c.Op)
}

// finish enters the outcome into the reply.
func (c *call) finish(err error) {
	r := c.reply
	r.Warnings = c.warnings.List()
	if machine.Stopped(err) {
		r.Stopped = err.Error()
		return
	}
	refusal := report.RefusalOf(c.ctx, c.model, err)
	switch {
	case err == nil:
	case refusal != nil:
		r.Error = &failure{"non-convex", refusal.Message(c.ctx, style.Digits)}
		_ = c.setReport(func(w io.Writer) error { return refusal.WriteJSON(c.ctx, w) }) // the message suffices
	case errors.Is(err, errors.ErrUnsupported):
		r.Error = &failure{"unsupported", err.Error()}
	case errors.Is(err, errBroken):
		r.Error, r.Last = &failure{"broken", err.Error()}, true
	case errors.Is(err, errNoProof):
		r.Error = &failure{"failed", err.Error()}
	default:
		r.Error = &failure{"invalid", err.Error()}
	}
}
