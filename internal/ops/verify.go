// MERGED: Package verify does the work of the command of that name: it reads a
// certificate, supplies what the file leaves out, and has it checked. Nothing
// here is trusted, since the checker is given the result and believes none of it.

package ops

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/certify/plain"
	"github.com/uso-exact/uso/internal/convexity"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/model"
)

// VerifyOptions say how to verify. The zero value is ready to use.
type VerifyOptions struct {
	Plain    bool               // use the short, slow checker
	Progress func(stage string) // may be nil
}

// VerifyFile is [Stream] for the file at path, or for standard input if that is "-".
func VerifyFile(ctx context.Context, m *model.Model, path string, options VerifyOptions) (*certify.Certificate, error) {
	if path == "-" {
		return VerifyStream(ctx, m, os.Stdin, files.Name(path), options)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, files.Locate(path, err)
	}
	defer file.Close()
	return VerifyStream(ctx, m, file, path, options)
}

// VerifyStream returns the certificate in r, in its full form, if it proves its claim
// about m. If it does not, the error is or wraps a [*certify.Rejection]. The text
// may be compressed. Errors in reading begin with name. Only reading ignores ctx.
func VerifyStream(
	ctx context.Context, m *model.Model, r io.Reader, name string, options VerifyOptions,
) (*certify.Certificate, error) {
	if options.Progress == nil {
		options.Progress = func(string) {}
	}
	options.Progress("reading the certificate")
	content, err := files.Unpacked(r)
	if err != nil {
		return nil, files.Locate(name, err)
	}
	c, err := certify.Read(content, m)
	if err != nil {
		return nil, files.Locate(name, err)
	}

	if c.Basis != nil {
		options.Progress("recomputing the terms")
		c, err = uso.Expand(ctx, m, c)
		if err != nil {
			return nil, err
		}
	}

	options.Progress("checking the certificate")
	if c.Convexity == nil && c.Crossed == nil {
		// Without a witness, Check eliminates exactly, which can take minutes. It
		// does not trust this one either, and names the fault if there is none.
		c.Convexity, _ = convexity.Prove(ctx, m)
	}
	check := certify.Check
	if options.Plain {
		check = plain.Check
	}
	if err := check(ctx, m, c); err != nil {
		return nil, cmp.Or(wrongSign(ctx, m, c, err), err)
	}
	return c, nil
}

// wrongSign returns a rejection that names the sign of y if that is the only fault
// behind err, and otherwise nil. The checker sees only the first condition that fails.
func wrongSign(ctx context.Context, m *model.Model, c *certify.Certificate, err error) error {
	hasY := func(t certify.Term) bool { return !t.Y.IsZero() }
	if r, ok := errors.AsType[*certify.Rejection](err); !ok || r.Direction.Len() > 0 || !slices.ContainsFunc(c.Terms, hasY) {
		return nil
	}
	negated := *c
	negated.Terms = nil
	for _, t := range c.Terms {
		negated.Terms = append(negated.Terms, certify.Term{X: t.X, Y: vectors.Negated(t.Y)})
	}
	if certify.Check(ctx, m, &negated) != nil {
		return nil
	}
	reason := "y has the wrong sign: negate every entry, and the certificate is true"
	if m.Maximize && c.Status == certify.Optimal {
		reason += " (the terms belong to the minimisation, so their y is minus the duals that solve prints)"
	}
	return &certify.Rejection{Reason: reason}
}
