// Package display writes a projection on the Birkhoff polytope as text, CSV, JSON or a picture.
package display

import (
	"bufio"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/internal/fraction"
	"github.com/uso-exact/uso/internal/matrixfile"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/rational"
)

// A View is a projection with its input, and says what to show of them.
type View struct {
	*birkhoff.Projection
	Input     *matrixfile.Matrix
	Digits    int  // significant digits, or 0 for exact fractions
	Decompose bool // show the permutations too

	cells []string
}

func (v *View) number(x rational.Number) string {
	if v.Digits > 0 {
		return x.Decimal(v.Digits)
	}
	return x.String()
}

// row returns the entries of row i of the result, as text.
func (v *View) row(ctx context.Context, i int) []string {
	if v.cells == nil && v.Digits == 0 {
		v.cells = fraction.All(context.WithoutCancel(ctx), v.X) // a stopped run still prints what it has proved
	} else if v.cells == nil {
		v.cells = make([]string, v.X.Len())
		for k := range v.cells {
			v.cells[k] = v.X.Decimal(k, v.Digits)
		}
	}
	return v.cells[i*v.N : (i+1)*v.N]
}

// table returns the result inside the input's labels, each passed through clean.
func (v *View) table(ctx context.Context, clean func(string) string) (lines [][]string) {
	if labels := v.Input.ColumnLabels; labels != nil {
		var header []string
		if v.Input.RowLabels != nil {
			header = []string{""}
		}
		for _, label := range labels {
			header = append(header, clean(label))
		}
		lines = append(lines, header)
	}
	for i := range v.N {
		line := v.row(ctx, i)
		if v.Input.RowLabels != nil {
			line = slices.Concat([]string{clean(v.Input.RowLabels[i])}, line)
		}
		lines = append(lines, line)
	}
	return lines
}

// WriteText writes for a person. If instead is not empty, it stands in place of the matrix.
func (v *View) WriteText(ctx context.Context, w io.Writer, instead string) error {
	out := bufio.NewWriter(w)
	distance := v.number(v.SquaredDistance)
	if v.Digits == 0 && !v.SquaredDistance.IsInt() {
		distance = v.SquaredDistance.Decimal(report.DefaultDigits) + " (exactly " + distance + ")"
	}
	fmt.Fprintf(out, "Matrix            %d x %d\nSquared distance  %s\nProved            %s\n\n", v.N, v.N, distance, v.Certificate.Proves)
	if instead != "" {
		fmt.Fprintln(out, instead)
	} else {
		fmt.Fprintln(out, "Nearest doubly stochastic matrix:")
		writeAligned(out, v.table(ctx, report.Printable))
	}
	if v.Decompose {
		fmt.Fprintln(out, "\nAs a mix of permutations (the column that each row takes, then the weight):")
		if err := v.writePermutations(ctx, out); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeAligned(out *bufio.Writer, lines [][]string) {
	const widestAligned = 40 // padding to a longer fraction would only fill the page with spaces
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for j, cell := range line {
			if width := utf8.RuneCountInString(cell); width <= widestAligned {
				widths[j] = max(widths[j], width)
			}
		}
	}
	for _, line := range lines {
		for j, cell := range line {
			fmt.Fprintf(out, "  %*s", widths[j], cell)
		}
		fmt.Fprintln(out)
	}
}

func (v *View) writePermutations(ctx context.Context, out *bufio.Writer) error {
	names, width := make([]string, v.N), 0
	for j := range names {
		if names[j] = strconv.Itoa(j + 1); v.Input.ColumnLabels != nil {
			names[j] = report.Printable(v.Input.ColumnLabels[j])
		}
		width = max(width, utf8.RuneCountInString(names[j]))
	}
	for j, name := range names {
		names[j] = fmt.Sprintf(" %*s", width, name)
	}
	for weight, permutation := range v.Projection.Decompose() {
		line := append(out.AvailableBuffer(), ' ')
		for _, j := range permutation {
			line = append(line, names[j]...)
		}
		if _, err := out.Write(fmt.Appendf(line, "   %s\n", v.number(weight))); err != nil {
			return err
		}
		if ctx.Err() != nil {
			fmt.Fprintln(out, "  ... (stopped)")
			break
		}
	}
	return nil
}

// WriteCSV writes the matrix alone, with the input's labels and the given separator.
func (v *View) WriteCSV(ctx context.Context, w io.Writer, separator rune) error {
	out := csv.NewWriter(w)
	out.Comma = separator
	return out.WriteAll(v.table(ctx, func(label string) string {
		if label != "" && strings.ContainsRune("=+-@", rune(label[0])) {
			return "'" + label // or a spreadsheet would run it as a formula
		}
		return label
	}))
}
