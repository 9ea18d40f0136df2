package files

import (
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"strconv"
	"strings"

	"github.com/uso-exact/uso/rational"
)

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

// Locate returns err as an [*Error] in the named file.
func Locate(name string, err error) error {
	if located, ok := errors.AsType[*Error](err); ok {
		return &Error{name, located.Line, located.Err}
	}
	return &Error{File: name, Err: withoutPath(err)}
}

// withoutPath strips the path from an error of the system, for a message that names the file itself.
func withoutPath(err error) error {
	if system, ok := errors.AsType[*fs.PathError](err); ok {
		return system.Err
	}
	return err
}

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// Quote returns a piece of a file for a message: quoted, and cut if long.
func Quote(text string) string {
	const shown = 60 // bytes, which leaves room for the rest of a message on one line
	if len(text) > shown {
		text = strings.ToValidUTF8(text[:shown], "") + "..."
	}
	return strconv.Quote(text)
}

// ParseNumber is [rational.Parse] for what a user has typed. Its error says what to do about a comma.
func ParseNumber(text string) (rational.Number, error) {
	x, err := rational.Parse(text)
	if err != nil && strings.Contains(text, ",") {
		if _, other := rational.Parse(strings.NewReplacer(",", "", ".", "").Replace(text)); other == nil {
			err = fmt.Errorf("%w: write a point for a decimal comma, and nothing between thousands", err)
		}
	}
	return x, err
}

// Unsupported is a message that matches [errors.ErrUnsupported] without repeating its words.
type Unsupported string

func (u Unsupported) Error() string { return string(u) }
func (Unsupported) Unwrap() error   { return errors.ErrUnsupported }

// ErrLimit is wrapped by the errors for input that is too large.
var ErrLimit = errors.New("over the limit")

// maxLongNumbers bounds the bytes of a file's long numbers together. Each is
// within the limits of [rational.Parse], but the six bytes of 1e5000 still make two kilobytes.
const maxLongNumbers = 4 * mebibyte

// LongNumbers counts the bits that the numbers of one file take in memory.
type LongNumbers int

// Add counts the bits that x has beyond the free ones, and fails once the count passes the limit.
func (count *LongNumbers) Add(x rational.Number, freeBits int) error {
	if _, _, small := x.Int64s(); small {
		return nil
	}
	var z big.Int
	*count += LongNumbers(max(x.Num(&z).BitLen()+x.Den(&z).BitLen()-freeBits, 0))
	if *count > 8*maxLongNumbers {
		return fmt.Errorf("the long numbers together are %w of %d MiB", ErrLimit, maxLongNumbers/mebibyte)
	}
	return nil
}

// A Cursor is a reader's place in a file.
//
// The first fault ends the reading of a file. So, as in go/parser and
// text/template, a reader's functions return no errors: [Cursor.Fail] unwinds
// them to the enclosing [Try], which returns the fault as an ordinary error.
type Cursor struct {
	Name string
	Line int // the line that messages are about
}

// Errorf returns an [*Error] at the current line.
func (c *Cursor) Errorf(format string, args ...any) error {
	return &Error{File: c.Name, Line: c.Line, Err: fmt.Errorf(format, args...)}
}

// Fail ends the reading with an error at the current line. It does not return.
func (c *Cursor) Fail(format string, args ...any) { panic(failure{c.Errorf(format, args...)}) }

// Check is [Cursor.Fail] with err, unless that is nil.
func (c *Cursor) Check(err error) {
	if err != nil {
		c.Fail("%w", err)
	}
}

// A failure is what [Cursor.Fail] panics with.
type failure struct{ error }

// Try runs read, and returns the error with which it failed, if it did.
func Try(read func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	read()
	return nil
}
