package lp

// Solvers cut an LP file into words in two ways. For most, an operator ends a
// name, so oak-desk is oak minus desk and 2nd is twice nd. For Gurobi and Clp
// only a blank does, so both are names. A file in which that makes a
// difference is parsed both ways, and the dialect chooses among the readings
// that succeed.

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// Read parses a CPLEX LP file.
func Read(file *syntax.Source, text string) error {
	p, err := parseCPLEX(*file, text, cplexStyle, false)
	if p.lexer.joined.text != "" && !errors.Is(err, files.ErrLimit) && !p.slipped {
		p, err = chooseStyle(*file, p, err)
	}
	if err == nil {
		*file = *p.Source
	}
	return err
}

// mostIdleColumns ends a reading by blanks that nobody asked for. It would make
// a column of every term such as 3x, which in a large file takes gigabytes.
const mostIdleColumns = 1000

// chooseStyle parses the file again, by blanks, and returns the reading that counts.
func chooseStyle(file syntax.Source, split *parser, splitErr error) (*parser, error) {
	wantsWhole := file.Peek(syntax.Word) == syntax.Whole
	whole, wholeErr := parseCPLEX(file, split.lexer.text, spacedStyle, splitErr == nil && !wantsWhole)
	word := whole.lexer.joined
	// Of two failures, the later one is the real fault.
	failsLater := whole.Line > split.Line || wantsWhole && whole.Line == split.Line
	wholeFits := wholeErr == nil || splitErr != nil && failsLater
	switch {
	case !wholeFits && wantsWhole && splitErr == nil:
		split.Line = whole.Line
		split.Warn("the words are not all set apart by blanks, as this dialect needs; operators are taken to end names")
		return split, nil
	case !wholeFits && splitErr == nil && whole.Line > word.line && joinsWords(word.text):
		split.Line = word.line
		split.Warn("%s has a hyphen, which is read as a minus; --dialect gurobi or clp takes it for one name "+
			"only if blanks set all words apart", word.text)
		return split, nil
	case !wholeFits:
		return split, splitErr
	case splitErr != nil && !wantsWhole:
		if split.suspect != "" {
			word.text, word.line = split.suspect, split.Line
		} else if strings.ContainsAny(word.text, "^*") { // more likely a product than a name
			return split, splitErr
		}
		split.Line = word.line
		return nil, split.Errorf("%s %s: %s%s", files.Quote(word.text), flaw(word.text), syntax.Word[0].Effect,
			syntax.Word.Alternatives(split.Readers))
	case wantsWhole:
		split = whole
	case !file.IsFor(syntax.AllDialects): // a writer may put down a name that it cannot read back
		if j := hyphenatedName(whole); j >= 0 {
			split.Line = int(whole.columns[j].line)
			return nil, split.Errorf("%s may be one name or a difference; put blanks around the minus, "+
				"or choose: with --dialect %v it is a difference%s", files.Quote(whole.Model.Columns[j].Name),
				syntax.Word[0].By, syntax.Word.Alternatives(split.Readers))
		}
	}
	split.Line = word.line
	split.Choose(syntax.Word, "%s "+strings.ReplaceAll(flaw(word.text), "%", "%%"), word.text)
	return split, wholeErr
}

// hyphenatedName returns a column of the reading by blanks that may well be
// meant as one name, or -1. The file speaks against that if it also has words
// such as x+y and 2x, which nobody means as names.
func hyphenatedName(whole *parser) int {
	found := -1
	for j, column := range whole.Model.Columns {
		if !mayBeName(column.Name) {
			return -1
		}
		if found < 0 && strings.Contains(column.Name, "-") && !whole.isDifference(column.Name) {
			found = j
		}
	}
	return found
}

// isDifference reports whether a hyphenated word is made of columns, or of a
// column and symbols such as y and s1.
func (p *parser) isDifference(word string) bool {
	parts := strings.Split(word, "-")
	isNewWord := func(part string) bool {
		return !p.ColumnIndex.Has(part) && len(strings.TrimRight(part, "0123456789_")) > 1 && !isDigit(part[0])
	}
	return slices.ContainsFunc(parts, p.ColumnIndex.Has) && !slices.ContainsFunc(parts, isNewWord)
}

// mayBeName reports whether nothing but hyphens keeps word from being a name.
func mayBeName(word string) bool { return flaw(strings.ReplaceAll(word, "-", "_")) == "" }

// joinsWords reports whether text is like oak-desk, which unlike x-y is seldom meant as a difference.
func joinsWords(text string) bool {
	isWord := func(part string) bool {
		return len(part) > 1 && strings.TrimFunc(strings.ReplaceAll(part, "_", ""), unicode.IsLetter) == ""
	}
	left, right, _ := strings.Cut(text, "-")
	return isWord(left) && isWord(strings.ReplaceAll(right, "-", "_"))
}

// extend notes a name or number that other characters follow without a blank.
// In spacedStyle it returns them all as one name.
func (l *lexer) extend(t token) token {
	if t.at < l.overlong {
		return t
	}
	rest := l.text[t.at:]
	size := l.wordLength(rest, len(t.text))
	if size > maxWord {
		l.overlong = t.at + size
		return t
	}
	if size == len(t.text) || strings.EqualFold(rest[:size], "semi-continuous") {
		return t
	}
	word := t
	word.kind, word.text = nameToken, rest[:size]
	if l.joined.text == "" || !strings.Contains(l.joined.text, "-") && strings.Contains(word.text, "-") {
		l.joined = word
	}
	if l.style == spacedStyle {
		return word
	}
	return t
}

// maxWord is the length of the longest name that Gurobi takes.
const maxWord = 255

// wordLength measures the word that text begins with, whose first bytes are known to belong to it.
func (l *lexer) wordLength(text string, known int) int {
	end, depth := known, strings.Count(text[:known], "[")-strings.Count(text[:known], "]")
	for end < len(text) && text[end] > ' ' && text[end] != '\\' {
		c, size := utf8.DecodeRuneInString(text[end:])
		if c >= utf8.RuneSelf && !l.inName(c) || l.quadratic && depth == 0 && strings.ContainsRune("^*]", c) {
			break
		}
		if c == '[' {
			depth++
		} else if c == ']' && depth > 0 {
			depth--
		}
		end += size
	}
	if end > known && text[end-1] == ':' {
		end-- // a label's
	}
	return end
}

// flaw says why word is not a name in cplexStyle.
func flaw(word string) string {
	var l lexer
	kind, size := l.classify(word)
	switch {
	case kind == numberToken:
		return "begins with a digit"
	case size == len(word):
		return ""
	case word[size] == '-':
		return "has a hyphen"
	case word[size] == ']':
		return "has a bracket"
	}
	c, _ := utf8.DecodeRuneInString(word[size:])
	return "has the character " + files.Quote(string(c))
}

// explainWord returns a remark if the current token is part of a word that
// looks meant as a name, and else nothing.
func (p *parser) explainWord() string {
	text := p.lexer.text
	ends := func(r rune) bool { return r <= ' ' || strings.ContainsRune(`:;<=>+*^\`, r) }
	start := 1 + strings.LastIndexFunc(text[:p.token.at], ends)
	word := text[start:]
	if end := strings.IndexFunc(word, ends); end >= 0 {
		word = word[:end]
	}
	word = strings.TrimLeft(word, "-")
	if p.lexer.style == spacedStyle || word == "" || numberLength(word) == len(word) {
		return ""
	}
	cause := flaw(word)
	if cause == "" || !strings.ContainsFunc(word, unicode.IsLetter) {
		return ""
	}
	p.suspect = word
	return "; if " + files.Quote(word) + " is meant as a name, it " + cause
}
