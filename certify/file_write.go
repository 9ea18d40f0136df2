package certify

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/uso-exact/uso/model"
)

// writeDocument writes d, whose shapes must fit m.
func writeDocument(w io.Writer, m *model.Model, d *document) error {
	out := &writer{Writer: bufio.NewWriterSize(w, 1<<16), model: m}
	format := fullFormat
	if d.Basis != nil {
		format = compactFormat
	}
	out.printf("{\n  \"format\": %q,\n  \"status\": %q,\n  \"proves\": %q", format, d.Status, d.Proves)
	if d.Objective != nil {
		out.printf(",\n  \"objective\": \"%s\"", d.Objective)
	}
	if d.Crossed != nil {
		out.printf(",\n  \"crossed\": {%q: %s}", d.Crossed.kind(), out.name(*d.Crossed))
	}
	if d.Sink != nil {
		out.nameLists("sink", sinkLists[:], d.Sink, func(sides, side model.Sides) bool { return sides&side != 0 })
	}
	if d.Convexity != nil {
		out.convexity(d.Convexity)
	}
	if d.Basis != nil {
		out.nameLists("basis", basisLists[:], d.Basis, func(sides, side model.Sides) bool { return sides == side })
	} else {
		out.terms(d.Terms)
	}
	out.printf("\n}\n")
	return out.Flush()
}

// A writer keeps its first error for Flush.
type writer struct {
	*bufio.Writer
	model *model.Model
}

func (w *writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// comma returns what stands before the item at the given position of a list.
func comma(position int) string {
	if position == 0 {
		return ""
	}
	return ","
}

// name returns the name of p as a JSON string.
func (w *writer) name(p place) string {
	var name string
	if p.IsRow {
		name = w.model.Rows[p.Index].Name
	} else {
		name = w.model.Columns[p.Index].Name
	}
	if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(name) // a string cannot fail
		return string(quoted)
	}
	return `"` + name + `"`
}

// nameLists writes an object of lists. belongs compares a column's or row's sides with a list's.
func (w *writer) nameLists(key string, lists []nameList, all *fileSides, belongs func(sides, side model.Sides) bool) {
	w.printf(",\n  %q: {", key)
	for position, list := range lists {
		var names []string
		for index, sides := range all.of(list.isRow) {
			if belongs(sides, list.side) {
				names = append(names, w.name(place{list.isRow, index}))
			}
		}
		w.printf("%s\n    %q: [%s]", comma(position), list.key, strings.Join(names, ", "))
	}
	w.printf("\n  }")
}

func (w *writer) convexity(c *fileConvexity) {
	w.printf(",\n  \"convexity\": {\n    \"kernel\": [")
	for position, v := range c.Kernel {
		w.printf("%s\n      {\"drop\": %s, \"vector\": ", comma(position), w.name(place{Index: c.Drops[position]}))
		w.sparse(v)
		w.printf("}")
	}
	w.printf("],\n    \"scale\": ")
	w.sparse(c.Scale)
	w.printf(",\n    \"factor\": [")
	for position, v := range c.Factor {
		w.printf("%s\n      ", comma(position))
		w.sparse(v)
	}
	w.printf("]\n  }")
}

func (w *writer) sparse(v sparseValues) {
	text := append(w.AvailableBuffer(), '{')
	for p, j := range v.Columns {
		if p > 0 {
			text = append(text, ", "...)
		}
		text = append(text, w.name(place{Index: j})...)
		text = append(text, `: "`...)
		text = append(v.Values[p].Append(text, 10), '"')
	}
	_, _ = w.Write(append(text, '}'))
}
