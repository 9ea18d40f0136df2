// WriteJSON writes all JSON but certificates. It keeps the order of keys,
// streams long results where package json would hold several copies, and
// escapes every character that could act on a terminal.

package files

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// A JSONValue is an [Object], a slice of them, a sequence of values or of members,
// a [Numeral], a [JSONLine], or anything that package json can encode.
type JSONValue = any

// An Object is a JSON object that keeps the order of its members, as a map would not.
type Object []Member

// A Member is a key with its value.
type Member struct {
	Key   string
	Value JSONValue
}

// Add appends a member.
func (o *Object) Add(key string, value JSONValue) { *o = append(*o, Member{key, value}) }

// A Numeral is a JSON string that needs no escapes. It may have a million digits.
type Numeral string

// A JSONLine is a value that package json encodes on one line.
type JSONLine struct{ Value JSONValue }

// WriteJSON writes the value indented, and ends the line.
func WriteJSON(w io.Writer, value JSONValue) error {
	if stream, ok := w.(JSONStream); ok {
		value = stream.Warnings.addTo(value)
	}
	out := &jsonWriter{Writer: bufio.NewWriter(w)}
	out.value(value, "")
	out.print("\n")
	return cmp.Or(out.err, out.Flush())
}

type jsonWriter struct {
	*bufio.Writer
	err error // the first
}

func (w *jsonWriter) print(texts ...string) {
	for _, text := range texts {
		_, err := w.WriteString(text)
		w.err = cmp.Or(w.err, err)
	}
}

func (w *jsonWriter) value(value JSONValue, indent string) {
	inner := indent + "  "
	switch v := value.(type) {
	case Numeral:
		w.print(`"`, string(v), `"`)
	case JSONLine:
		w.encoded(v.Value, "", "")
	case Object:
		w.value(slices.Values(v), indent)
	case iter.Seq[Member]: // for members that depend on how an earlier one ended
		enclose(w, "{", "}", indent, v, func(m Member) {
			w.encoded(m.Key, "", "")
			w.print(": ")
			w.value(m.Value, inner)
		})
	case []Object:
		enclose(w, "[", "]", indent, slices.Values(v), func(o Object) { w.value(o, inner) })
	case iter.Seq[JSONValue]:
		enclose(w, "[", "]", indent, v, func(item JSONValue) { w.value(item, inner) })
	default:
		w.encoded(v, indent, "  ")
	}
}

// enclose writes items between brackets, one to a line.
func enclose[T any](w *jsonWriter, opening, closing, indent string, items iter.Seq[T], write func(T)) {
	w.print(opening)
	separator := ""
	for item := range items {
		w.print(separator, "\n", indent, "  ")
		write(item)
		separator = ","
		if w.err != nil {
			return
		}
	}
	if separator != "" {
		w.print("\n", indent)
	}
	w.print(closing)
}

// encoded leaves a value to package json, but escapes also those control
// characters that it would let through to a terminal.
func (w *jsonWriter) encoded(value JSONValue, prefix, indent string) {
	needsEscape := func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }
	if plain, isText := value.(string); isText && !strings.ContainsFunc(plain, needsEscape) {
		w.print(`"`, plain, `"`) // most names, spared the encoder
		return
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(prefix, indent)
	w.err = cmp.Or(w.err, encoder.Encode(value))
	trimmed := bytes.TrimSpace(text.Bytes())
	if len(trimmed) == 0 || slices.Max(trimmed) <= '~' {
		_, _ = w.Write(trimmed) // the error shows again at the next print
		return
	}
	for _, r := range string(trimmed) {
		if r <= '~' || r != utf8.RuneError && unicode.IsGraphic(r) {
			_, _ = w.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(w, `\u%04x`, unit)
		}
	}
}

// Warnings collects the warnings of one run. It is safe for concurrent use.
type Warnings struct {
	lock     sync.Mutex
	messages []string
}

// Add records a warning.
func (w *Warnings) Add(message string) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.messages = append(w.messages, message)
}

// List returns the warnings so far.
func (w *Warnings) List() []string {
	w.lock.Lock()
	defer w.lock.Unlock()
	return slices.Clone(w.messages)
}

// A JSONStream is an output of a run that may warn. An object that [WriteJSON] sends
// to it ends with the key "warnings" if there are any, so that a script which
// reads only the JSON misses none.
type JSONStream struct {
	io.Writer
	Warnings *Warnings
}

// addTo returns value with the warnings as its last member, if it is an object.
func (w *Warnings) addTo(value JSONValue) JSONValue {
	switch v := value.(type) {
	case Object:
		return w.addTo(slices.Values(v))
	case iter.Seq[Member]:
		return iter.Seq[Member](func(yield func(Member) bool) {
			for member := range v {
				if !yield(member) {
					return
				}
			}
			if messages := w.List(); messages != nil {
				yield(Member{"warnings", messages})
			}
		})
	case JSONLine:
		if messages := w.List(); messages != nil {
			text, err := json.Marshal(v.Value)
			if members, isObject := bytes.CutSuffix(text, []byte("}")); err == nil && isObject && len(members) > 1 {
				list, _ := json.Marshal(messages) // strings cannot fail
				return JSONLine{json.RawMessage(slices.Concat(members, []byte(`,"warnings":`), list, []byte("}")))}
			}
		}
	}
	return value
}
