package lp

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/uso-exact/uso/model"
)

type kind uint8

const (
	endOfFile kind = iota
	nameToken
	numberToken
	signToken
	relationToken
	symbolToken // punctuation, or a character that has no meaning
)

type token struct {
	kind       kind
	relation   model.Sides // of a relation: the sides that "variables relation constant" sets
	text       string
	at, line   int
	startsLine bool
	indented   bool
}

func (t token) isRelation() bool    { return t.kind == relationToken }
func (t token) is(text string) bool { return t.kind == symbolToken && t.text == text }
func (t token) isWord(word string) bool {
	return t.kind == nameToken && strings.EqualFold(t.text, word)
}

// The punctuation that each format allows within names.
const (
	cplexPunctuation   = "!\"#$%&()/,.;?@_`'{}|~"
	lpSolvePunctuation = "_[]{}/.&#$%~'@^()!?|"
)

// A style is a way to cut a file into tokens.
type style uint8

const (
	cplexStyle  style = iota // operators end names
	spacedStyle              // CPLEX's format, but only blanks end names; see words.go
	lpSolveStyle
)

// A lexer cuts either format into tokens.
type lexer struct {
	text      string
	at, line  int
	style     style
	last      token
	quadratic bool  // within [ ]
	joined    token // the most telling word that only spacedStyle takes for a name
	overlong  int   // the end of the last word too long for a name, which is not measured again
	onComment func(text string, line int)
}

func (l *lexer) scan() token {
	l.skipSpace()
	if l.at == len(l.text) {
		return token{at: l.at, line: max(l.last.line, 1), startsLine: true}
	}
	rest := l.text[l.at:]
	kind, size := l.classify(rest)
	t := token{
		kind: kind, text: rest[:size], at: l.at, line: l.line,
		startsLine: l.line > l.last.line, indented: l.at > 0 && l.text[l.at-1] != '\n',
	}
	switch {
	case kind == relationToken:
		t.relation = sidesOf(t.text)
	case t.is("[") || t.is("]"):
		l.quadratic = t.is("[")
	case l.style != lpSolveStyle && (kind == nameToken || kind == numberToken):
		t = l.extend(t)
	}
	l.last = t
	l.at += len(t.text)
	return t
}

func sidesOf(relation string) model.Sides {
	switch relation {
	case "<", "<=", "=<":
		return model.UpperSide
	case ">", ">=", "=>":
		return model.LowerSide
	}
	return model.LowerSide | model.UpperSide
}

// continuesWith reports whether the text from t on begins with word, in any case.
func (l *lexer) continuesWith(t token, word string) bool {
	return strings.EqualFold(l.text[t.at:min(t.at+len(word), len(l.text))], word)
}

// skipSpace passes blanks and comments. It stops at a comment that never ends.
func (l *lexer) skipSpace() {
	lpSolve := l.style == lpSolveStyle
	for l.at < len(l.text) {
		rest := l.text[l.at:]
		size := 1
		switch {
		case rest[0] == '\n':
			l.line++
		case rest[0] <= ' ':
		case !lpSolve && rest[0] == '\\', lpSolve && strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			l.onComment(comment, l.line)
			size = len(comment)
		case lpSolve && strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				return
			}
			l.line += strings.Count(comment, "\n")
			size = len(comment) + len("/**/")
		default:
			return
		}
		l.at += size
	}
}

func (l *lexer) classify(rest string) (kind, int) {
	switch rest[:min(len(rest), 2)] {
	case "<=", "=<", ">=", "=>", "==":
		return relationToken, 2
	case "->", "/*":
		return symbolToken, 2
	}
	c, size := utf8.DecodeRuneInString(rest)
	switch {
	case c == '<' || c == '>' || c == '=':
		return relationToken, 1
	case c == '+' || c == '-':
		return signToken, 1
	case startsNumber(rest):
		return numberToken, numberLength(rest)
	case c == '/' && l.last.is("]"), l.style == lpSolveStyle && strings.ContainsRune("()]", c):
		return symbolToken, 1
	case l.inName(c):
		return nameToken, l.nameLength(rest)
	}
	return symbolToken, size
}

func (l *lexer) inName(c rune) bool {
	if c >= utf8.RuneSelf {
		// Typeset text such as x−y or x² must fail, not pass as one name.
		return unicode.IsLetter(c) ||
			c != '·' && !unicode.In(c, unicode.Z, unicode.Cf, unicode.Sm, unicode.Pd, unicode.No)
	}
	punctuation := cplexPunctuation
	if l.style == lpSolveStyle {
		punctuation = lpSolvePunctuation
	}
	return isAlphanumeric(c) || strings.ContainsRune(punctuation, c)
}

// nameLength lets a name hold paired brackets, as Gurobi's x[1,2] does.
func (l *lexer) nameLength(rest string) int {
	depth := 0
	for n, c := range rest {
		switch {
		case l.style == lpSolveStyle && c == '/' && opensComment(rest[n:]):
			return n
		case c == '[':
			depth++
		case c == ']' && depth > 0:
			depth--
		case c == ',' && depth > 0:
		case !l.inName(c):
			return n
		}
	}
	return len(rest)
}

func opensComment(text string) bool {
	return strings.HasPrefix(text, "/*") || strings.HasPrefix(text, "//")
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

func startsNumber(text string) bool {
	text = strings.TrimPrefix(text, ".")
	return text != "" && isDigit(text[0])
}

// numberLength measures a decimal or a fraction of two. It takes in stray
// points and decimal commas, so that 1.2.3 and 1,5 fail as numbers instead of
// passing as a number and a name.
func numberLength(text string) int {
	if n := hexadecimalLength(text); n > 0 {
		return n
	}
	n := 0
	for n < len(text) {
		switch c, rest := text[n], text[n+1:]; {
		case isDigit(c) || c == '.':
		case (c == '/' || c == ',' || c == 'e' || c == 'E') && rest != "" && isDigit(rest[0]):
		case (c == 'e' || c == 'E') && len(rest) > 1 && (rest[0] == '+' || rest[0] == '-') && isDigit(rest[1]):
			n++
		default:
			return n
		}
		n++
	}
	return n
}

// hexadecimalLength measures a number such as C's %a prints, or returns 0. The
// exponent is required, since 0x1 is zero times x1.
func hexadecimalLength(text string) int {
	if !strings.HasPrefix(text, "0x") && !strings.HasPrefix(text, "0X") {
		return 0
	}
	return len(hexadecimal().FindString(text))
}

var hexadecimal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^0x[0-9a-f.]+p[+-]?\d+`) })
