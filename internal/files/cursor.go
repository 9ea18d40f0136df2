package files

import "fmt"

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
