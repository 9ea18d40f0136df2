package ops

import (
	"context"
	"errors"
	"io"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// A VerifyRequest asks whether a certificate proves its claim about a model.
type VerifyRequest struct {
	Request
	Certificate Input
	Plain       bool // use the short, slow checker
}

// A Verdict is what came of checking a certificate.
type Verdict struct {
	Subject
	Certificate *certify.Certificate // in its full form, if it was accepted
	Rejection   *certify.Rejection   // nil if it was
}

// Verify checks a certificate. A false one is a verdict, not an error. A stop leaves no verdict.
func Verify(ctx context.Context, r VerifyRequest) (*Verdict, error) {
	v := new(Verdict)
	_, err := run(ctx, r.Request, v, &v.Subject, func(document *modelfile.Document) error {
		if _, err := r.repair(ctx, document, &v.Subject, quickly); err != nil {
			return err
		}
		c, err := r.readCertificate(ctx, r.Certificate, v.Model)
		if err == nil {
			v.Certificate, err = machine.Supervise(r.watched(ctx), func(func(*certify.Certificate)) (*certify.Certificate, error) {
				return uso.Verify(ctx, v.Model, c, uso.VerifyOptions{Plain: r.Plain, Progress: r.Progress})
			})
		}
		if errors.As(err, &v.Rejection) {
			return nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return v, nil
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
