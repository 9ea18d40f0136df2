package papers

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/uso-exact/uso/cube"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/rational"
)

// A number is a set, which JSON has as an integer of any length.
type number struct{ cube.Set }

// MarshalJSON implements json.Marshaler.
func (n number) MarshalJSON() ([]byte, error) { return []byte(n.String()), nil }

// A numbers is a list of sets, which JSON has as a list even if it is nil.
type numbers []cube.Set

// MarshalJSON implements json.Marshaler.
func (list numbers) MarshalJSON() ([]byte, error) {
	return []byte("[" + join(list, ",", cube.Set.String) + "]"), nil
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
	fmt.Fprintln(w, join(cells, "\t", report.Printable))
}

func join[T any](items []T, separator string, format func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return strings.Join(texts, separator)
}

func texts[T fmt.Stringer](items []T) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = item.String()
	}
	return list
}

func fractions(v rational.Vector) []string {
	texts := make([]string, v.Len())
	for i := range texts {
		texts[i] = v.At(i).String()
	}
	return texts
}

func tuple(texts []string) string { return "(" + strings.Join(texts, ", ") + ")" }

func plural(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprint(count, " ", noun)
}
