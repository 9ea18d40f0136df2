package modelfile

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model"
)

// A rivalReading is the model that another dialect sees in the same file.
type rivalReading struct {
	dialect Dialect
	doubt   string // where and why it differs
	read    func() (*model.Model, error)
}

// IsInDoubt reports whether [Document.Confirm] has other readings to solve.
func (d *Document) IsInDoubt() bool { return len(d.rivals) > 0 }

// Confirm returns an error that names the choice if the status or the objective
// depends on a dialect that nobody named. Reading refuses most such files, but
// lets several sets of bounds and a bound of 1e20 pass, since they are common
// and seldom matter. For those, Confirm solves the other readings too. For any
// other file it returns at once.
//
// The result is that of d.Model, or nil to have Confirm find it.
func (d *Document) Confirm(ctx context.Context, result *uso.Result) (err error) {
	options := uso.Options{Prove: certify.Answer}
	for _, rival := range d.rivals {
		if result == nil {
			if result, err = uso.Solve(ctx, d.Model, options); err != nil {
				return err
			}
		}
		m, err := rival.read()
		if err != nil {
			return err
		}
		other, err := uso.Solve(ctx, m, options)
		if err != nil {
			return err
		}
		if other.Status != result.Status || other.Status == certify.Optimal && !other.Objective.Equal(result.Objective) {
			return fmt.Errorf("%s. The answer depends on this, so name a --dialect: the model is %s as read, but %s for %s",
				rival.doubt, outcome(result), outcome(other), rival.dialect)
		}
	}
	return nil
}

func outcome(r *uso.Result) string {
	const digits = 12
	if r.Status == certify.Optimal {
		return "optimal at " + r.Objective.Decimal(digits)
	}
	return string(r.Status)
}
