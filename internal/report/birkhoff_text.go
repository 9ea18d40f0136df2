package report

import (
	"bufio"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/uso-exact/uso/rational"
)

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
