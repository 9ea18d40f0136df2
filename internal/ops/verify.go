package ops

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/vipr"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

// A VerifyRequest asks whether a proof shows its claim about a model.
type VerifyRequest struct {
	Request
	Certificate Input // one of ours, a VIPR proof, or a solver's duals
	Plain       bool  // use the short, slow checker
	Alone       bool  // there is no model, as there need not be for VIPR
}

// A Verdict is what came of checking a proof.
type Verdict struct {
	Subject
	Certificate *certify.Certificate // in its full form, if it was accepted
	Bound       *rational.Number     // what duals prove, if they were accepted
	Rejection   *certify.Rejection   // of a certificate or of duals

	// VIPR is the claim of a valid proof. It is about the model, unless there is none or a VIPRRejection too.
	VIPR          *vipr.Claim
	VIPRRejection *vipr.Rejection
	Integers      int // how many columns of the model are
}

// Accepted reports whether the proof is valid, and about the model.
func (v *Verdict) Accepted() bool { return v.Rejection == nil && v.VIPRRejection == nil }

// Verify checks a proof. A false one is a verdict, not an error. A stop leaves no verdict.
func Verify(ctx context.Context, r VerifyRequest) (*Verdict, error) {
	f, err := machine.Await(r.watched(ctx), func() (*proofFile, error) { return openProof(r.Certificate) })
	if err != nil {
		return nil, err
	}
	defer f.raw.Close()
	v := new(Verdict)
	switch {
	case r.Alone && !f.isVIPR():
		err = fmt.Errorf("%s is no VIPR proof, so it needs the model too: give MODEL and then CERTIFICATE", f.name)
	case r.Alone:
		err = r.verifyVIPR(ctx, f, nil, v)
	default:
		r.Reading.KeepIntegers = f.isVIPR() && !r.Reading.Relax && r.Repair == nil
		_, err = run(ctx, r.Request, v, &v.Subject, func(document *modelfile.Document) error {
			err := r.verify(ctx, f, document, v)
			if errors.As(err, &v.Rejection) {
				return nil
			}
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	return v, nil
}

func (r VerifyRequest) verify(ctx context.Context, f *proofFile, document *modelfile.Document, v *Verdict) error {
	switch _, err := r.repair(ctx, document, &v.Subject, quickly); {
	case err != nil:
		return err
	case f.isVIPR():
		return r.verifyVIPR(ctx, f, document, v)
	case !f.isCertificate():
		return r.verifyDuals(ctx, f, document, v)
	}
	c, err := r.readCertificate(ctx, f.input(), v.Model)
	if err != nil {
		return err
	}
	v.Certificate, err = machine.Supervise(r.watched(ctx), func(func(*certify.Certificate)) (*certify.Certificate, error) {
		return uso.Verify(ctx, v.Model, c, uso.VerifyOptions{Plain: r.Plain, Progress: r.Progress})
	})
	return err
}

// readCertificate reads a certificate of m, which may be compressed.
func (r Request) readCertificate(ctx context.Context, in Input, m *model.Model) (*certify.Certificate, error) {
	r.begin("reading the certificate")
	return parse(r.watched(ctx), in, func(content io.Reader) (c *certify.Certificate, err error) {
		if content, err = files.Unpacked(content); err == nil {
			c, err = certify.Read(content, m)
		}
		if err != nil {
			return nil, files.Locate(in.Name, err)
		}
		return c, nil
	})
}
