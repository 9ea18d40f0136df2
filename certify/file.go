package certify

// This is the one file of the package that need not be trusted. It hands
// certificates to and from the package that reads and writes their JSON.

import (
	"errors"
	"io"

	"github.com/uso-exact/uso/model"
)

// Read reads a certificate for m, full or compact, from untrusted JSON. It
// proves nothing: [Check] says whether the certificate is true.
//
// A file that is broken, ambiguous or past a limit gives an error that wraps
// [ErrMalformed]. One that is seen to be false while it is read, as by naming a
// column that m lacks or a sink that its level does not prove, gives a [*Rejection].
func Read(r io.Reader, m *model.Model) (*Certificate, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if r == nil {
		return nil, errors.New("certify: the reader is nil")
	}
	d, err := readDocument(r, m)
	if reason, ok := errors.AsType[malformedError](err); ok {
		return nil, malformed("%s", reason)
	}
	if reason, ok := errors.AsType[mismatchError](err); ok {
		return nil, reject("%s", reason)
	}
	if err != nil {
		return nil, err
	}
	return fromDocument(d)
}

// Write writes c, a certificate for m, as JSON. It checks c's shapes but not its proof.
func Write(w io.Writer, m *model.Model, c *Certificate) error {
	if err := c.Validate(m); err != nil {
		return err
	}
	if w == nil {
		return errors.New("certify: the writer is nil")
	}
	return writeDocument(w, m, toDocument(c))
}

func fromDocument(d *document) (*Certificate, error) {
	level, err := ParseLevel(d.Proves)
	if err != nil {
		return nil, err
	}
	c := &Certificate{Status: Status(d.Status), Proves: level, Crossed: (*Place)(d.Crossed), Basis: (*Basis)(d.Basis)}
	if d.Objective != nil {
		c.Objective = *d.Objective
	}
	if d.Sink != nil {
		c.Sink = Vertex(*d.Sink)
	}
	for _, term := range d.Terms {
		c.Terms = append(c.Terms, Term(term))
	}
	if d.Convexity != nil {
		c.Convexity = &Convexity{Scale: Sparse(d.Convexity.Scale)}
		for i, v := range d.Convexity.Kernel {
			c.Convexity.Kernel = append(c.Convexity.Kernel, KernelVector{d.Convexity.Drops[i], Sparse(v)})
		}
		for _, v := range d.Convexity.Factor {
			c.Convexity.Factor = append(c.Convexity.Factor, Sparse(v))
		}
	}
	return c, nil
}

func toDocument(c *Certificate) *document {
	d := &document{
		Status: string(c.Status), Proves: c.Proves.String(),
		Crossed: (*place)(c.Crossed), Basis: (*fileSides)(c.Basis),
	}
	if c.Status == Optimal {
		d.Objective = &c.Objective
	}
	if c.Proves == Sink {
		d.Sink = (*fileSides)(&c.Sink)
	}
	for _, term := range c.Terms {
		d.Terms = append(d.Terms, fileTerm(term))
	}
	if c.Convexity != nil {
		d.Convexity = &fileConvexity{Scale: sparseValues(c.Convexity.Scale)}
		for _, v := range c.Convexity.Kernel {
			d.Convexity.Drops = append(d.Convexity.Drops, v.Drop)
			d.Convexity.Kernel = append(d.Convexity.Kernel, sparseValues(v.Sparse))
		}
		for _, v := range c.Convexity.Factor {
			d.Convexity.Factor = append(d.Convexity.Factor, sparseValues(v))
		}
	}
	return d
}
