package solutionfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A node is a JSON value. Unlike a map or a struct it keeps numbers as they were
// written, repeated keys and lines.
type node struct {
	key      string // under which its parent holds it
	line     int
	kind     nodeKind
	text     string // of a scalar
	children []node
}

type nodeKind int

const (
	jsonNull nodeKind = iota
	jsonScalar
	jsonArray
	jsonObject
)

func (n node) member(keys ...string) (node, bool) {
	k := slices.IndexFunc(n.children, func(child node) bool { return slices.Contains(keys, child.key) })
	if k < 0 {
		return node{}, false
	}
	return n.children[k], true
}

// isJSON leaves arrays of numbers to readBare, which also takes those that NumPy prints.
func isJSON(text string) bool {
	return strings.HasPrefix(strings.TrimLeft(text, "[ \t\n"), "{")
}

func (r *reader) locateJSONError(err error) {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		r.line = 1 + strings.Count(r.text[:min(int(syntax.Offset), len(r.text))], "\n")
	}
}

// quoteNotFinite makes strings of the NaN and Infinity that Python writes bare.
func quoteNotFinite(text string) string {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return text
	}
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"|-?Infinity|NaN`).ReplaceAllStringFunc(text, func(token string) string {
		if token[0] == '"' {
			return token
		}
		return `"` + token + `"`
	})
}

func (r *reader) parseJSON() (node, error) {
	r.text = quoteNotFinite(r.text)
	// This first pass words the errors, and bounds the depth of the second.
	if err := json.Unmarshal([]byte(r.text), new(json.RawMessage)); err != nil {
		r.locateJSONError(err)
		return node{}, fmt.Errorf("broken JSON: %w", err)
	}
	p := jsonParser{decoder: json.NewDecoder(strings.NewReader(r.text)), text: r.text, line: 1}
	p.decoder.UseNumber()
	return p.value()
}

type jsonParser struct {
	decoder      *json.Decoder
	text         string
	offset, line int
}

func (p *jsonParser) value() (node, error) {
	token, err := p.decoder.Token()
	if err != nil {
		return node{}, err
	}
	end := int(p.decoder.InputOffset())
	p.line += strings.Count(p.text[p.offset:end], "\n")
	p.offset = end
	n := node{line: p.line}
	switch token {
	case nil:
		return n, nil
	case json.Delim('['):
		n.kind = jsonArray
	case json.Delim('{'):
		n.kind = jsonObject
	default:
		n.kind, n.text = jsonScalar, fmt.Sprint(token)
		return n, nil
	}
	for p.decoder.More() {
		child, err := p.child(n.kind == jsonObject)
		if err != nil {
			return node{}, err
		}
		n.children = append(n.children, child)
	}
	_, err = p.decoder.Token()
	return n, err
}

func (p *jsonParser) child(hasKey bool) (node, error) {
	if !hasKey {
		return p.value()
	}
	key, err := p.value()
	if err != nil {
		return node{}, err
	}
	child, err := p.value()
	child.key = key.text
	return child, err
}
