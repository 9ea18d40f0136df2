package report

import (
	"cmp"
	"context"
	"io"
	"iter"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/rational"
)

// WriteJSON writes for a script, and streams, since the permutations of a large
// matrix would not fit in memory. The object is whole whatever happens: the
// permutations end with ctx, and the rows of the matrix with overtime. It returns
// what stopped it, or else stopped, the cause of an earlier stop, and gives the
// same under the key "stopped".
func (v *Projection) WriteJSON(ctx, overtime context.Context, w io.Writer, stopped error) error {
	var members iter.Seq[files.Member] = func(yield func(files.Member) bool) {
		failed := false
		add := func(key string, value files.JSONValue) {
			failed = failed || !yield(files.Member{Key: key, Value: value})
		}
		if v.Projection == nil {
			add("proves", "nothing")
		} else {
			stopped = cmp.Or(v.addResult(ctx, overtime, add), stopped)
		}
		if machine.Stopped(stopped) {
			add("stopped", stopped.Error())
		}
	}
	err := files.WriteJSON(w, members)
	return cmp.Or(err, stopped)
}

// addResult calls add for each member, which is written by the time add returns.
func (v *Projection) addResult(ctx, overtime context.Context, add func(string, files.JSONValue)) error {
	add("size", v.N)
	add("proves", v.Proved().String())
	add("proved", v.Proved().String())
	add("squared_distance", files.Numeral(v.number(v.SquaredDistance)))
	if v.Input.RowLabels != nil {
		add("row_labels", files.JSONLine{Value: v.Input.RowLabels})
	}
	if v.Input.ColumnLabels != nil {
		add("column_labels", files.JSONLine{Value: v.Input.ColumnLabels})
	}
	err := v.addMatrix(overtime, add)
	if !v.Decompose {
		return err
	}

	type part struct {
		Weight      string `json:"weight"`
		Permutation []int  `json:"permutation"`
	}
	var unchecked error
	var parts iter.Seq[files.JSONValue] = func(yield func(files.JSONValue) bool) {
		unchecked = v.EachPart(ctx, func(weight rational.Number, permutation []int) bool {
			return yield(files.JSONLine{Value: part{v.number(weight), permutation}})
		})
	}
	add("decomposition", parts)
	add("decomposition_checked", unchecked == nil)
	return cmp.Or(unchecked, err)
}

// addMatrix gives null if there is no time for any row.
func (v *Projection) addMatrix(ctx context.Context, add func(string, files.JSONValue)) error {
	cells, err := v.cells(ctx, 0)
	if err != nil {
		add("matrix", nil)
		return err
	}
	var rows iter.Seq[files.JSONValue] = func(yield func(files.JSONValue) bool) {
		for i := 1; err == nil && yield(files.JSONLine{Value: cells}) && i < v.N; i++ {
			cells, err = v.cells(ctx, i)
		}
	}
	add("matrix", rows)
	if err != nil {
		add("matrix_incomplete", true)
	}
	return err
}
