package ops

import (
	"context"

	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
)

// A BirkhoffRequest asks for the nearest doubly stochastic matrix. It is about
// no model, and so embeds no [Request].
type BirkhoffRequest struct {
	Read     func() (*files.Matrix, error)
	Prove    certify.Level
	Certify  bool // make the model and its certificate, even at the level Answer
	Progress func(stage string)
}

// A Projection is the report of [Birkhoff].
type Projection struct {
	*birkhoff.Nearest
	Input     *files.Matrix
	Certified *birkhoff.Projection // nil unless the model and its certificate were made
}

// Proved returns the level that has been reached.
func (p *Projection) Proved() certify.Level {
	if p.Certified == nil {
		return certify.Answer
	}
	return p.Certified.Certificate.Proves
}

// Birkhoff projects a matrix on the Birkhoff polytope.
func Birkhoff(ctx context.Context, r BirkhoffRequest) (*Projection, error) {
	input, err := machine.Await(ctx, r.Read)
	if err != nil {
		return nil, err
	}
	r.Progress("projecting")
	nearest, err := machine.Await(ctx, func() (*birkhoff.Nearest, error) { return birkhoff.Find(ctx, input.Rows) })
	if err != nil {
		return nil, err
	}
	p := &Projection{Nearest: nearest, Input: input}
	if r.Prove == certify.Answer && !r.Certify {
		return p, nil
	}

	// If the model does not fit in memory, the matrix can still be written. Building
	// it does not watch ctx, so it is abandoned while there is time left for that.
	r.Progress("making the certificate")
	ctx, release := machine.Aside(ctx)
	defer release()
	overtime, abandon := machine.Overtime(ctx, machine.Grace/2)
	defer abandon()
	p.Certified, err = machine.Await(overtime, func() (*birkhoff.Projection, error) { return nearest.Certify(ctx, r.Prove) })
	if err != nil && !machine.Stopped(err) {
		return nil, err
	}
	return p, err
}
