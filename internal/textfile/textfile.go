// Package textfile is the one place where users' files become text. It
// recognises compression and encoding by content, and enforces the limits on
// size, so that a parser sees only UTF-8 with "\n" line ends.
package textfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"unicode/utf8"
)

// ErrLimit is wrapped by the errors for input that is too large.
var ErrLimit = errors.New("over the limit")

// An Error is a fault in a file, printed as "file:line: cause".
type Error struct {
	File string
	Line int // from 1; 0 if no one line is at fault
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// ReadFile is [Read] for the file at path. The path "-" is standard input.
func ReadFile(path string, warn func(string)) (string, error) {
	if path == "-" {
		return Read(os.Stdin, Name(path), warn)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", locate(path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	return Read(file, path, warn)
}

// Read returns all of r, unpacked and decoded. It calls warn, unless that is
// nil, when it has to guess the encoding. Its errors are of type [*Error].
func Read(r io.Reader, name string, warn func(string)) (string, error) {
	data, err := readPlain(r)
	if err == nil {
		data, err = unpack(data)
	}
	if err != nil {
		return "", locate(name, err)
	}
	text, guessedAt, err := decode(data)
	if err != nil {
		return "", locate(name, err)
	}
	if guessedAt > 0 && warn != nil {
		warn(fmt.Sprintf("%s:%d: the text is not UTF-8; reading it as Windows-1252", name, guessedAt))
	}
	return text, nil
}

func locate(name string, err error) error {
	if located, ok := errors.AsType[*Error](err); ok {
		return &Error{name, located.Line, located.Err}
	}
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		err = system.Err // its text would repeat the name
	}
	return &Error{File: name, Err: err}
}

// Quote returns a piece of a file for a message: quoted, and cut if long.
func Quote(text string) string {
	cut := 60
	if len(text) <= cut {
		return strconv.Quote(text)
	}
	for cut > 0 && !utf8.RuneStart(text[cut]) {
		cut--
	}
	return strconv.Quote(text[:cut] + "...")
}
