package analysis

import (
	"context"
	"fmt"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model/modelfile"
)

// ConfirmReading solves the [modelfile.Document.Rivals] of d, and returns an
// error that names the choice if the status or the objective depends on a
// dialect that nobody named. For a file without rivals it returns at once.
//
// The result is that of d.Model, or nil to have it found.
func ConfirmReading(ctx context.Context, d *modelfile.Document, result *uso.Result) (err error) {
	for _, rival := range d.Rivals {
		if result == nil {
			if result, err = answerOf(ctx, d.Model); err != nil {
				return err
			}
		}
		m, err := rival.Read()
		if err != nil {
			return err
		}
		other, err := answerOf(ctx, m)
		if err != nil {
			return err
		}
		if other.Status != result.Status || other.Status == certify.Optimal && !other.Objective.Equal(result.Objective) {
			return fmt.Errorf("%s. The answer depends on this, so name a --dialect: the model is %s as read, but %s for %s",
				rival.Doubt, outcomeText(result), outcomeText(other), rival.Dialect)
		}
	}
	return nil
}

func outcomeText(r *uso.Result) string {
	const digits = 12
	if r.Status == certify.Optimal {
		return "optimal at " + r.Objective.Decimal(digits)
	}
	return string(r.Status)
}
