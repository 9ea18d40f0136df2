package analysis

import (
	"context"
	"io"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// WriteVIPR restates the answer that c proves about m in the VIPR 1.0 format,
// which checkers by other authors read. The format holds only optimal and
// infeasible LPs: for other models the error matches [errors.ErrUnsupported],
// and nothing is written. The same goes for a certificate that is rejected.
func WriteVIPR(ctx context.Context, w io.Writer, m *model.Model, c *certify.Certificate) error {
	if err := certify.Check(ctx, m, c); err != nil {
		return err
	}
	return writeVIPR(ctx, w, m, c)
}
