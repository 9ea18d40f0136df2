package modelfile

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
	"github.com/uso-exact/uso/rational"
)

// A decoder walks the tokens of a document whose shape its caller knows. Unlike
// json.Unmarshal it sees repeated keys, knows the line of each value, and
// stops at the first bracket too many.
type decoder struct {
	*syntax.Source
	tokens  *json.Decoder
	text    string
	counted int // the offset up to which Line has counted
}

func newDecoder(file *syntax.Source, text string) *decoder {
	tokens := json.NewDecoder(strings.NewReader(text))
	tokens.UseNumber()
	file.Line = 1
	return &decoder{Source: file, tokens: tokens, text: text}
}

func (d *decoder) token() json.Token {
	t, err := d.tokens.Token()
	offset := int(d.tokens.InputOffset())
	d.Line += strings.Count(d.text[d.counted:offset], "\n")
	d.counted = offset
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		d.Fail("the JSON is cut short")
	case err != nil && strings.HasSuffix(strings.TrimSpace(d.text[:offset]), ",") && strings.IndexAny(d.text[offset:], "]}") == 0:
		d.Fail("malformed JSON: a comma stands before the closing bracket")
	case err != nil:
		d.Fail("malformed JSON: %w", err)
	}
	return t
}

// sequence reads a bracket, calls item for each element, and reads the closing one.
func (d *decoder) sequence(opening json.Delim, what string, item func()) {
	if d.token() != opening {
		d.Fail("expected %s to open %s", opening, what)
	}
	for d.tokens.More() {
		item()
	}
	d.token()
}

// object calls member for each key, to read its value.
func (d *decoder) object(what string, member func(key string)) {
	seen := map[string]bool{}
	d.sequence('{', what, func() {
		key := d.string("a key")
		if seen[key] {
			d.Fail("the key %s appears twice in %s", files.Quote(key), what)
		}
		seen[key] = true
		member(key)
	})
}

func (d *decoder) string(what string) string {
	text, isString := d.token().(string)
	if !isString {
		d.Fail("%s must be a string", what)
	}
	return text
}

// bound reads the value of key: a number, in a string or bare, or null for none.
func (d *decoder) bound(key string) (b model.Bound) {
	switch value := d.token().(type) {
	case nil:
	case string:
		b = model.Bound{Value: d.Number(value), Finite: true}
	case json.Number:
		b = model.Bound{Value: d.Number(string(value)), Finite: true}
	default:
		d.Fail("%s must be a number, or a string that holds one", files.Quote(key))
	}
	return b
}

func (d *decoder) number(key string) rational.Number {
	b := d.bound(key)
	if !b.Finite {
		d.Fail("%s cannot be null", files.Quote(key))
	}
	return b.Value
}

func (d *decoder) unknown(key, known string) {
	d.Fail("unknown key %s; expected %s", files.Quote(key), known)
}

func (d *decoder) atEnd() bool { return strings.TrimSpace(d.text[d.counted:]) == "" }
