package solution

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A node is a JSON value. Unlike a map or a struct it keeps numbers as they were
// written, repeated keys and lines. The zero node stands for a missing member.
type node struct {
	key      string // under which its parent holds it
	line     int
	kind     nodeKind
	text     string // of a scalar, or the opening bracket
	children []node
}

type nodeKind int

const (
	jsonNull nodeKind = iota
	jsonScalar
	jsonArray
	jsonObject
)

func (n node) member(key string) node {
	if k := slices.IndexFunc(n.children, func(child node) bool { return child.key == key }); k >= 0 {
		return n.children[k]
	}
	return node{}
}

func (n node) has(key string) bool { return n.member(key).line > 0 }

// decodeJSON decodes the whole text into target. If that fails, the fault begins with the given words.
func (r *reader) decodeJSON(target any, fault string) {
	r.text = quoteNotFinite(r.text)
	err := json.Unmarshal([]byte(r.text), target)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		r.Line = 1 + strings.Count(r.text[:min(int(syntax.Offset), len(r.text))], "\n")
	}
	if err != nil {
		r.Fail("%s: %w", fault, err)
	}
}

// parseJSON returns the value that the whole text is.
func (r *reader) parseJSON() node {
	r.decodeJSON(new(json.RawMessage), "broken JSON") // this pass words the errors, and bounds the depth of the next
	p := jsonParser{decoder: json.NewDecoder(strings.NewReader(r.text)), text: r.text, line: 1}
	p.decoder.UseNumber()
	return p.next()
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

// A jsonParser builds the nodes of a text that is known to be valid.
type jsonParser struct {
	decoder      *json.Decoder
	text         string
	offset, line int
}

// next returns the next value, key or closing bracket.
func (p *jsonParser) next() node {
	token, _ := p.decoder.Token() // the text is valid
	end := int(p.decoder.InputOffset())
	p.line, p.offset = p.line+strings.Count(p.text[p.offset:end], "\n"), end
	n := node{line: p.line, kind: jsonScalar, text: fmt.Sprint(token)}
	switch token {
	case nil:
		return node{line: p.line}
	case json.Delim('['):
		n.kind = jsonArray
	case json.Delim('{'):
		n.kind = jsonObject
	default:
		return n
	}
	for p.decoder.More() {
		key := ""
		if n.kind == jsonObject {
			key = p.next().text
		}
		child := p.next()
		child.key = key
		n.children = append(n.children, child)
	}
	p.next() // the closing bracket
	return n
}
