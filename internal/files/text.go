// MERGED: Package textfile is the one place where users' files become text. It
// recognises compression and encoding by content, and enforces the limits on
// size, so that a parser sees only UTF-8 with "\n" line ends.

package files

import (
	"bytes"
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

// ReadTextFile is [Read] for the file at path. The path "-" is standard input.
func ReadTextFile(path string, warn func(string)) (string, error) {
	return TextReader{Warn: warn}.ReadFile(path)
}

// ReadText returns all of r, unpacked and decoded. It calls warn, unless that is
// nil, when it has to guess the encoding. Its errors are of type [*Error].
func ReadText(r io.Reader, name string, warn func(string)) (string, error) {
	return TextReader{Warn: warn}.Read(r, name)
}

// A TextReader is [Read] and [ReadFile] with more options. Either field may be nil.
type TextReader struct {
	Warn func(string)

	// Opening sees the first lines of a long text. Its error ends the reading,
	// so that a wrong file or an endless stream is not read up to the limit.
	Opening func(text string) error
}

// ReadFile reads the file at path, or standard input if that is "-".
func (t TextReader) ReadFile(path string) (string, error) {
	if path == "-" {
		return t.Read(os.Stdin, Name(path))
	}
	file, err := os.Open(path)
	if err != nil {
		return "", Locate(path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	return t.Read(file, path)
}

// Read reads r, which messages call name.
func (t TextReader) Read(r io.Reader, name string) (string, error) {
	data, err := readPlain(r, t.screen)
	if err == nil {
		data, err = unpack(data)
	}
	if err != nil {
		return "", Locate(name, err)
	}
	text, guessedAt, err := decode(data)
	if err != nil {
		return "", Locate(name, err)
	}
	if guessedAt > 0 && t.Warn != nil {
		t.Warn(fmt.Sprintf("%s:%d: the text is not UTF-8; reading it as Windows-1252", name, guessedAt))
	}
	return text, nil
}

// screen judges a long file by its first bytes, if they are neither packed nor wide.
func (t TextReader) screen(head []byte) error {
	if width, _ := wideEncoding(head); width > 1 || compression(head) != "" {
		return nil
	}
	if bytes.IndexByte(head, 0) < 0 {
		head = head[:bytes.LastIndexAny(head, "\r\n")+1] // so that no word or character is cut in two
	}
	text, _, err := decode(bytes.Clone(head))
	if err != nil || t.Opening == nil {
		return err
	}
	return t.Opening(text)
}

// Locate returns err as an [*Error] in the named file.
func Locate(name string, err error) error {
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
