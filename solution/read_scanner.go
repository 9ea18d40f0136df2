package solution

import (
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

// A scanner goes through the lines of a file. The first fault ends the reading,
// so a reader need not pass errors up: see [files.Cursor].
type scanner struct {
	File
	files.Cursor // its line is 0 for the file as a whole
}

func newScanner(f *File) scanner { return scanner{*f, files.Cursor{Name: f.name}} }

func (s *scanner) unexpected(line string) { s.Fail("unexpected line %s", files.Quote(line)) }

// eachLine calls read for the lines that are not blank, trimmed.
func (s *scanner) eachLine(read func(line string)) {
	number := 0
	for line := range strings.Lines(s.text) {
		number++
		if line = strings.TrimSpace(line); line != "" {
			s.Line = number
			read(line)
		}
	}
	s.Line = 0
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return strings.TrimSpace(line)
}

// lastLine returns the last line that has one of the prefixes, trimmed, or "".
func lastLine(text string, prefixes ...string) string {
	return lastLineFunc(text, func(line string) bool { return hasPrefix(line, prefixes...) })
}

func lastLineFunc(text string, matches func(line string) bool) (last string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); matches(line) {
			last = line
		}
	}
	return last
}

func hasPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

// cutFirst takes the first field off a line.
func cutFirst(line string) (field, rest string) {
	line = strings.TrimSpace(line)
	blank := strings.IndexAny(line+" ", " \t")
	return line[:blank], strings.TrimSpace(line[blank:])
}

// cutLast takes the last field off a trimmed line. What remains is usually a
// name, which may have blanks in it. It is empty if the line has too few fields.
func cutLast(line string) (rest, field string) {
	start := strings.LastIndexAny(line, " \t") + 1
	return strings.TrimSpace(line[:start]), line[start:]
}

// cutLastTwo takes the last two fields off a line, as cutLast takes one.
func cutLastTwo(line string) (rest, first, second string) {
	rest, second = cutLast(line)
	rest, first = cutLast(rest)
	return rest, first, second
}

// endsInNumber reports whether a line has a number after some other field.
func endsInNumber(line string) bool {
	rest, last := cutLast(line)
	return rest != "" && isNumber(last)
}
