package certify

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// A scanner reads JSON from a stream. Unlike encoding/json it counts lines,
// bounds every token, is strict about keys, and passes a long number at the speed
// of a copy.
//
// The first fault ends the reading. So, as in go/parser, the methods return no
// errors: stop unwinds them to [Read], which returns the fault as an ordinary error.
type scanner struct {
	in    *bufio.Reader
	line  int
	depth int
	size  int // the bytes of all strings so far
	token []byte

	maxToken int
	isWide   bool // the file is UTF-16 or UTF-32
}

// bufferSize makes the cost of a system call small beside that of the bytes that it moves.
const bufferSize = 64 << 10

// newScanner goes by the byte-order mark. BOMOverride knows all marks but those of UTF-32.
func newScanner(r io.Reader) (scanner, error) {
	raw, decoder := bufio.NewReaderSize(r, bufferSize), unicode.BOMOverride(transform.Nop)
	head, err := raw.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return scanner{}, err
	}
	mark := string(head)
	isUTF32 := mark == "\xff\xfe\x00\x00" || mark == "\x00\x00\xfe\xff"
	if isUTF32 {
		decoder = utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM).NewDecoder()
	}
	isWide := isUTF32 || strings.HasPrefix(mark, "\xff\xfe") || strings.HasPrefix(mark, "\xfe\xff")
	return scanner{in: bufio.NewReader(transform.NewReader(raw, decoder)), line: 1, isWide: isWide}, nil
}

// checkDecoded refuses the U+FFFD that the decoders put for what they cannot read, which could make two names one.
func (s *scanner) checkDecoded(text []byte) {
	if s.isWide && bytes.Contains(text, []byte("\ufffd")) {
		s.fail("the UTF-16 or UTF-32 text is damaged or cut short")
	}
}

// A readFailure is what stop panics with.
type readFailure struct{ error }

func stop(err error) { panic(readFailure{err}) }

func (s *scanner) fail(format string, args ...any) {
	stop(malformed("line %d: %s", s.line, fmt.Sprintf(format, args...)))
}

// more passes whitespace, and reports whether anything follows.
func (s *scanner) more() bool {
	for {
		b, err := s.in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return false
		case err != nil:
			stop(err)
		case b == 0:
			s.fail("a zero byte: this is not a text file, or it is UTF-16 without a byte-order mark; save it as UTF-8")
		case b == '\n':
			s.line++
		case b != ' ' && b != '\t' && b != '\r':
			_ = s.in.UnreadByte() // it was just read
			if b >= utf8.RuneSelf {
				next, _ := s.in.Peek(len("\ufffd"))
				s.checkDecoded(next)
			}
			return true
		}
	}
}

const cutShort = "the file ends too early"

// peek returns the first byte of the next token.
func (s *scanner) peek() byte {
	if !s.more() {
		s.fail(cutShort)
	}
	next, _ := s.in.Peek(1)
	return next[0]
}

func (s *scanner) accept(b byte) bool {
	if s.peek() != b {
		return false
	}
	_, _ = s.in.Discard(1)
	return true
}

func (s *scanner) expect(b byte, what string) {
	if !s.accept(b) {
		s.fail("expected %s, found %q", what, s.peek())
	}
}

// text reads a string. The next token overwrites the result.
func (s *scanner) text() []byte {
	s.expect('"', "a string")
	s.token = append(s.token[:0], '"')
	for closed := false; !closed; {
		chunk, err := s.in.ReadSlice('"')
		s.token = append(s.token, chunk...)
		switch {
		case len(s.token) > s.maxToken:
			s.fail("a string is longer than the limit of %d bytes", s.maxToken)
		case err == nil:
			inside := s.token[:len(s.token)-1]
			closed = (len(inside)-len(bytes.TrimRight(inside, `\`)))%2 == 0
		case errors.Is(err, io.EOF):
			s.fail(cutShort)
		case !errors.Is(err, bufio.ErrBufferFull):
			stop(err)
		}
	}
	s.size += len(s.token)
	s.checkDecoded(s.token)
	if !utf8.Valid(s.token) {
		s.token, _ = charmap.Windows1252.NewDecoder().Bytes(s.token) // it takes any bytes
	}
	if bytes.IndexByte(s.token, '\\') < 0 && bytes.IndexByte(s.token, '\n') < 0 {
		return s.token[1 : len(s.token)-1]
	}
	var unescaped string
	if err := json.Unmarshal(s.token, &unescaped); err != nil {
		s.fail("%v", err)
	}
	return []byte(unescaped)
}

// literal reads a JSON number, true, false or null.
func (s *scanner) literal() string {
	first := s.peek()
	s.token = s.token[:0]
	for len(s.token) <= s.maxToken {
		next, _ := s.in.Peek(1)
		if len(next) == 0 || strings.IndexByte("+-.0123456789Eaeflnrstu", next[0]) < 0 {
			break
		}
		s.token = append(s.token, next[0])
		_, _ = s.in.Discard(1)
	}
	if !json.Valid(s.token) {
		s.fail("expected a value, found %q", first)
	}
	return string(s.token)
}

func (s *scanner) sequence(opening, closing byte, what string, item func()) {
	s.expect(opening, what)
	s.depth++
	if s.depth > maxNesting {
		s.fail("values are nested beyond the limit of %d", maxNesting)
	}
	if !s.accept(closing) {
		for more := true; more; more = s.accept(',') {
			item()
		}
		if !s.accept(closing) {
			s.fail("expected ',' or %q, found %q", closing, s.peek())
		}
	}
	s.depth--
}

func (s *scanner) array(item func()) { s.sequence('[', ']', "a list", item) }

// object calls member before each value. Reading the value overwrites key.
func (s *scanner) object(member func(key []byte)) {
	s.sequence('{', '}', "an object", func() {
		key := s.text()
		s.expect(':', "':'")
		member(key)
	})
}

// fields maps the keys of an object to the functions that read their values.
type fields map[string]func()

// record reads an object and returns the keys in it, taking a null for an absent
// key. Each key must be known, and be there once: JSON readers differ on which of
// two they keep, and some match keys whatever their case.
func (s *scanner) record(known fields, required ...string) (present []string) {
	var seen []string
	s.object(func(text []byte) {
		key := string(text)
		switch {
		case known[key] == nil:
			s.failOnUnknown(key, known)
		case slices.Contains(seen, key):
			s.fail("the key %q is given twice", key)
		case s.peek() == 'n':
			s.literal()
		default:
			present = append(present, key)
			known[key]()
		}
		seen = append(seen, key)
	})
	s.require(present, required...)
	return present
}

func (s *scanner) failOnUnknown(key string, known fields) {
	for other := range known {
		if strings.EqualFold(key, other) {
			s.fail("the key %q differs from %q only in case", key, other)
		}
	}
	s.fail(`the key %.40q is unknown here, so nothing would check it; a remark goes in a top-level "comment"`, key)
}

func (s *scanner) require(present []string, keys ...string) {
	for _, key := range keys {
		if !slices.Contains(present, key) {
			s.fail("the key %q is missing", key)
		}
	}
}

func (s *scanner) skipValue() {
	switch s.peek() {
	case '{':
		s.object(func([]byte) { s.skipValue() })
	case '[':
		s.array(s.skipValue)
	case '"':
		s.text()
	default:
		s.literal()
	}
}
