package report

import (
	"context"
	"slices"

	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/rational"
)

// A Projection says what to show of a nearest doubly stochastic matrix. The
// matrix is written a row at a time, since its text can take gigabytes.
type Projection struct {
	*ops.Projection // nil if the run was stopped before it had one

	Digits    int  // significant digits, or 0 for exact fractions
	Decompose bool // show the permutations too
}

func (v *Projection) number(x rational.Number) string {
	if v.Digits > 0 {
		return x.Decimal(v.Digits)
	}
	return x.String()
}

// cells returns a row of the result as text, unless ctx ends first.
func (v *Projection) cells(ctx context.Context, i int) ([]string, error) {
	return machine.Await(ctx, func() ([]string, error) {
		row := v.Row(i)
		if v.Digits == 0 {
			return vectors.Fractions(context.Background(), row), nil
		}
		cells := make([]string, v.N)
		for j := range cells {
			cells[j] = row.Decimal(j, v.Digits)
		}
		return cells, nil
	})
}

// eachLine shows the result inside the input's labels, each passed through clean.
// It ends at the first error, or with ctx.
func (v *Projection) eachLine(ctx context.Context, clean func(string) string, show func([]string) error) error {
	if v.Input.ColumnLabels != nil {
		var header []string
		if v.Input.RowLabels != nil {
			header = []string{""}
		}
		for _, label := range v.Input.ColumnLabels {
			header = append(header, clean(label))
		}
		if err := show(header); err != nil {
			return err
		}
	}
	for i := range v.N {
		line, err := v.cells(ctx, i)
		if err != nil {
			return err
		}
		if v.Input.RowLabels != nil {
			line = slices.Insert(line, 0, clean(v.Input.RowLabels[i]))
		}
		if err := show(line); err != nil {
			return err
		}
	}
	return nil
}
