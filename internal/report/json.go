package report

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf16"
)

// An object is a JSON object that keeps the order of its members, as a map would not.
type object []member

type member struct {
	key   string
	value any
}

func (o *object) add(key string, value any) { *o = append(*o, member{key, value}) }

// A numeral is a JSON string that needs no escapes. It may have a million digits.
type numeral string

// exact maps the names to their fractions. It is null if a stop left no time for them.
func (l listing) exact(ctx context.Context) any {
	all := l.fractions(ctx)
	if all == nil {
		return nil
	}
	return l.object(func(i int) any { return numeral(all[i]) })
}

// approximate maps the names to JSON numbers.
func (l listing) approximate(digits int) object {
	return l.object(func(i int) any { return json.Number(l.values.Decimal(i, digits)) })
}

func (l listing) object(value func(i int) any) object {
	var o object
	for _, i := range l.places(l.sparse) {
		o.add(l.name(i), value(i))
	}
	return o
}

// writeJSON writes o indented. It streams, where package json would hold
// several copies of a large solution.
func writeJSON(w io.Writer, o object) error {
	out := &jsonWriter{Writer: bufio.NewWriter(w)}
	out.value(o, "")
	out.print("\n")
	return cmp.Or(out.err, out.Flush())
}

type jsonWriter struct {
	*bufio.Writer
	err error // of encoding; those of writing show at the flush
}

func (w *jsonWriter) print(texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text)
	}
}

func (w *jsonWriter) value(value any, indent string) {
	inner := indent + "  "
	switch v := value.(type) {
	case numeral:
		w.print(`"`, string(v), `"`)
	case object:
		w.enclosed("{", "}", indent, len(v), func(i int) {
			w.encoded(v[i].key, inner)
			w.print(": ")
			w.value(v[i].value, inner)
		})
	case []object:
		w.enclosed("[", "]", indent, len(v), func(i int) { w.value(v[i], inner) })
	default:
		w.encoded(v, indent)
	}
}

// enclosed writes n items between brackets, one to a line.
func (w *jsonWriter) enclosed(opening, closing, indent string, n int, item func(i int)) {
	w.print(opening)
	for i := range n {
		if i > 0 {
			w.print(",")
		}
		w.print("\n", indent, "  ")
		item(i)
	}
	if n > 0 {
		w.print("\n", indent)
	}
	w.print(closing)
}

// encoded leaves a value to package json, but escapes also those control
// characters that it would let through to a terminal.
func (w *jsonWriter) encoded(value any, indent string) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(indent, "  ")
	w.err = cmp.Or(w.err, encoder.Encode(value))
	for _, r := range string(bytes.TrimSpace(text.Bytes())) {
		if r <= '~' || !needsEscape(r) {
			_, _ = w.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(w, `\u%04x`, unit)
		}
	}
}
