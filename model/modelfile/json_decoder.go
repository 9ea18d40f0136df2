package modelfile

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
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

func (d *decoder) token() (json.Token, error) {
	t, err := d.tokens.Token()
	offset := int(d.tokens.InputOffset())
	d.Line += strings.Count(d.text[d.counted:offset], "\n")
	d.counted = offset
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, d.Errorf("the JSON is cut short")
	case err != nil && strings.HasSuffix(strings.TrimSpace(d.text[:offset]), ",") && strings.IndexAny(d.text[offset:], "]}") == 0:
		return nil, d.Errorf("malformed JSON: a comma stands before the closing bracket")
	case err != nil:
		return nil, d.Errorf("malformed JSON: %w", err)
	}
	return t, nil
}

// sequence reads a bracket, calls item for each element, and reads the closing one.
func (d *decoder) sequence(opening json.Delim, what string, item func() error) error {
	t, err := d.token()
	if err == nil && t != opening {
		err = d.Errorf("expected %s to open %s", opening, what)
	}
	for err == nil && d.tokens.More() {
		err = item()
	}
	if err == nil {
		_, err = d.token()
	}
	return err
}

// object calls member for each key, to read its value.
func (d *decoder) object(what string, member func(key string) error) error {
	seen := map[string]bool{}
	return d.sequence('{', what, func() error {
		key, err := d.string("a key")
		if err != nil {
			return err
		}
		if seen[key] {
			return d.Errorf("the key %s appears twice in %s", files.Quote(key), what)
		}
		seen[key] = true
		return member(key)
	})
}

func (d *decoder) string(what string) (string, error) {
	t, err := d.token()
	text, isString := t.(string)
	if err == nil && !isString {
		err = d.Errorf("%s must be a string", what)
	}
	return text, err
}

// numberText returns the spelling of a number, in a string or bare.
func (d *decoder) numberText(what string) (text string, null bool, err error) {
	t, err := d.token()
	switch value := t.(type) {
	case nil:
		return "", true, err
	case string:
		return value, false, nil
	case json.Number:
		return string(value), false, nil
	}
	return "", false, d.Errorf("%s must be a number, or a string that holds one", files.Quote(what))
}

func (d *decoder) atEnd() bool { return strings.TrimSpace(d.text[d.counted:]) == "" }
