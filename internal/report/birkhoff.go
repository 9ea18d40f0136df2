package report

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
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
		if err := show(append(header, sparse.Mapped(v.Input.ColumnLabels, clean)...)); err != nil {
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

// WriteText writes for a person. If instead is not empty, it stands in place of
// the matrix. The permutations end with ctx and the matrix with overtime, whose
// cause is then the error.
func (v *Projection) WriteText(ctx, overtime context.Context, w io.Writer, instead string) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "Matrix            %d x %d\n", v.N, v.N)
	fmt.Fprintf(out, "Squared distance  %s\n", v.distance())
	fmt.Fprintf(out, "Proved            %s\n\n", v.Proved())
	if err := out.Flush(); err != nil { // a run may be stopped while it reduces the entries
		return err
	}
	if instead != "" {
		fmt.Fprintln(out, instead)
	} else {
		fmt.Fprintln(out, "Nearest doubly stochastic matrix:")
		if err := v.writeAligned(overtime, out); err != nil {
			fmt.Fprintln(out, "  ... (stopped: there was no time left to print the other rows)")
			return cmp.Or(out.Flush(), err)
		}
	}
	var unchecked error
	if v.Decompose {
		fmt.Fprintln(out, "\nAs a mix of permutations (the column that each row takes, then the weight):")
		unchecked = v.writePermutations(ctx, out)
	}
	return cmp.Or(out.Flush(), unchecked)
}

func (v *Projection) distance() string {
	const longestFraction = 50 // what the line has room for
	text := v.number(v.SquaredDistance)
	if v.Digits > 0 || v.SquaredDistance.IsInt() {
		return text
	}
	decimal := v.SquaredDistance.Decimal(DefaultDigits)
	if len(text) > longestFraction {
		return decimal + " (--json has the exact fraction)"
	}
	return decimal + " (exactly " + text + ")"
}

// writeAligned takes the widths of the columns from as many lines as anyone would read.
func (v *Projection) writeAligned(ctx context.Context, out *bufio.Writer) error {
	const mostHeldBytes = 1 << 20
	widths, heldBytes := make([]int, v.N+1), 0
	var held [][]string
	release := func() (err error) {
		for _, line := range held {
			for j, cell := range line {
				fmt.Fprintf(out, "  %*s", widths[j], cell)
			}
			err = out.WriteByte('\n')
		}
		held = nil
		return err
	}
	err := v.eachLine(ctx, Printable, func(line []string) error {
		if held = append(held, line); heldBytes > mostHeldBytes {
			return release()
		}
		for j, cell := range line {
			heldBytes += len(cell)
			if width := utf8.RuneCountInString(cell); width <= widestAligned {
				widths[j] = max(widths[j], width)
			}
		}
		return nil
	})
	return cmp.Or(release(), err)
}

func (v *Projection) writePermutations(ctx context.Context, out *bufio.Writer) error {
	names, width := make([]string, v.N), 0
	for j := range names {
		names[j] = strconv.Itoa(j + 1)
		if v.Input.ColumnLabels != nil {
			names[j] = Printable(v.Input.ColumnLabels[j])
		}
		width = max(width, utf8.RuneCountInString(names[j]))
	}
	for j, name := range names {
		names[j] = fmt.Sprintf(" %*s", width, name)
	}
	unchecked := v.EachPart(ctx, func(weight rational.Number, permutation []int) bool {
		line := append(out.AvailableBuffer(), ' ')
		for _, j := range permutation {
			line = append(line, names[j]...)
		}
		_, err := out.Write(fmt.Appendf(line, "   %s\n", v.number(weight)))
		return err == nil
	})
	if unchecked != nil {
		fmt.Fprintln(out, "  ... (stopped: the list is incomplete, and not checked)")
	}
	return unchecked
}

// WriteCSV writes the matrix alone, with the input's labels and the given separator.
func (v *Projection) WriteCSV(ctx context.Context, w io.Writer, separator rune) error {
	out := csv.NewWriter(w)
	out.Comma = separator
	err := v.eachLine(ctx, SpreadsheetText, out.Write)
	out.Flush()
	return cmp.Or(err, out.Error())
}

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
