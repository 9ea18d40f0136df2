package certify

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/uso-exact/uso/model"
)

// Write writes c, a certificate for m, as JSON. It checks c's shapes but not its proof.
func Write(w io.Writer, m *model.Model, c *Certificate) error {
	if err := c.Validate(m); err != nil {
		return err
	}
	if w == nil {
		return errors.New("certify: the writer is nil")
	}
	out := &writer{Writer: bufio.NewWriterSize(w, bufferSize), model: m}
	format := fullFormat
	if c.Basis != nil {
		format = compactFormat
	}
	out.printf("{\n  \"format\": %q,\n  \"status\": %q,\n  \"proves\": %q", format, c.Status, c.Proves)
	if c.Status == Optimal {
		out.printf(",\n  \"objective\": \"%s\"", c.Objective)
	}
	if c.Crossed != nil {
		out.printf(",\n  \"crossed\": {%q: %s}", c.Crossed.kind(), out.name(*c.Crossed))
	}
	if c.Proves == Sink {
		out.nameLists("sink", sinkLists[:], c.Sink, func(sides, side model.Sides) bool { return sides&side != 0 })
	}
	if c.Convexity != nil {
		out.convexity(c.Convexity)
	}
	if c.Basis != nil {
		out.nameLists("basis", basisLists[:], Vertex(*c.Basis), func(sides, side model.Sides) bool { return sides == side })
	} else {
		out.terms(c.Terms)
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
func (w *writer) name(p Place) string {
	name := p.Name(w.model)
	if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
		quoted, _ := json.Marshal(name) // a string cannot fail
		return string(quoted)
	}
	return `"` + name + `"`
}

// nameLists writes an object of lists. belongs compares a column's or row's sides with a list's.
func (w *writer) nameLists(key string, lists []nameList, all Vertex, belongs func(sides, side model.Sides) bool) {
	w.printf(",\n  %q: {", key)
	for position, list := range lists {
		var names []string
		for index, sides := range all.sides(list.isRow) {
			if belongs(sides, list.side) {
				names = append(names, w.name(Place{list.isRow, index}))
			}
		}
		w.printf("%s\n    %q: [%s]", comma(position), list.key, strings.Join(names, ", "))
	}
	w.printf("\n  }")
}

func (w *writer) convexity(c *Convexity) {
	w.printf(",\n  \"convexity\": {\n    \"kernel\": [")
	for position, v := range c.Kernel {
		w.printf("%s\n      {\"drop\": %s, \"vector\": ", comma(position), w.name(Place{Index: v.Drop}))
		w.sparse(v.Sparse)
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

func (w *writer) sparse(v Sparse) {
	text := append(w.AvailableBuffer(), '{')
	for p, j := range v.Columns {
		if p > 0 {
			text = append(text, ", "...)
		}
		text = append(text, w.name(Place{Index: j})...)
		text = append(text, `: "`...)
		text = append(v.Values[p].Append(text, 10), '"')
	}
	_, _ = w.Write(append(text, '}'))
}
