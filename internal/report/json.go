package report

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/uso-exact/uso/internal/fraction"
)

// An object is a JSON object that keeps the order of its members, as a map would not.
type object []member

type member struct {
	key   string
	value any
}

func (o *object) add(key string, value any) { *o = append(*o, member{key, value}) }

func (o object) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	text.WriteByte('{')
	for i, m := range o {
		if i > 0 {
			text.WriteByte(',')
		}
		if err := encoder.Encode(m.key); err != nil {
			return nil, err
		}
		text.WriteByte(':')
		if err := encoder.Encode(m.value); err != nil {
			return nil, err
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

// exact maps the names to their fractions.
func (l listing) exact(ctx context.Context) object {
	all := fraction.All(ctx, l.values)
	return l.object(func(i int) any { return all[i] })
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

// writeJSON writes o indented, and escapes also those control characters that
// JSON would let through to a terminal.
func writeJSON(w io.Writer, o object) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(o); err != nil {
		return err
	}
	text := buffer.Bytes()
	var safe []byte
	for {
		at := bytes.IndexFunc(text, func(r rune) bool { return r > '~' && needsEscape(r) })
		if at < 0 {
			break
		}
		r, size := utf8.DecodeRune(text[at:])
		safe = append(safe, text[:at]...)
		for _, unit := range utf16.AppendRune(nil, r) {
			safe = fmt.Appendf(safe, `\u%04x`, unit)
		}
		text = text[at+size:]
	}
	if safe != nil {
		text = append(safe, text...)
	}
	_, err := w.Write(text)
	return err
}
