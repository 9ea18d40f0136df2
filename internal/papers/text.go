package papers

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/linalg/sparse"
	"github.com/uso-exact/uso/internal/linalg/vectors"
	"github.com/uso-exact/uso/internal/modelmath"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// A Report prints itself for people.
type Report interface {
	WriteText(w io.Writer)
}

// A number is a set, which JSON has as an integer of any length.
type number struct{ cube.Set }

// MarshalJSON implements json.Marshaler.
func (n number) MarshalJSON() ([]byte, error) { return []byte(n.String()), nil }

// A numbers is a list of sets, which JSON has as a list even if it is nil.
type numbers []cube.Set

// MarshalJSON implements json.Marshaler.
func (list numbers) MarshalJSON() ([]byte, error) {
	return []byte("[" + strings.Join(texts(list), ",") + "]"), nil
}

// Print writes a report as text, or as one line of JSON.
func Print(w io.Writer, r Report, asJSON bool) error {
	if asJSON {
		return files.WriteJSON(w, files.JSONLine{Value: r})
	}
	// Cells end in tabs, and a line without one ends a table.
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	r.WriteText(table)
	if err := table.Flush(); err != nil {
		return err
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// line writes one row of a table.
func line(w io.Writer, cells ...string) {
	fmt.Fprintln(w, strings.Join(sparse.Mapped(cells, report.Printable), "\t"))
}

func texts[T fmt.Stringer](items []T) []string { return sparse.Mapped(items, T.String) }

// fractions returns the entries in lowest terms.
func fractions(v rational.Vector) []string { return vectors.Fractions(context.Background(), v) }

func tuple(texts []string) string { return "(" + strings.Join(texts, ", ") + ")" }

// entryNames head the vectors of a report.
type entryNames struct {
	Columns []string `json:"columns"`
	Rows    []string `json:"rows"`
}

func namesOf(m *model.Model) entryNames {
	return entryNames{modelmath.ColumnNames(m), modelmath.RowNames(m)}
}

// labels returns x[column] for each column, and then y[row] for each row.
func (n entryNames) labels() (labels []string) {
	for _, name := range n.Columns {
		labels = append(labels, "x["+name+"]")
	}
	for _, name := range n.Rows {
		labels = append(labels, "y["+name+"]")
	}
	return labels
}

type primalDual struct {
	X []string `json:"x"`
	Y []string `json:"y"`
}

// at returns what goes with label k.
func (z primalDual) at(k int) string {
	if k < len(z.X) {
		return z.X[k]
	}
	return z.Y[k-len(z.X)]
}
