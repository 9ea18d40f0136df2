package worker

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/uso-exact/uso/internal/files"
)

// watchDelay is how long work may run before the input is watched for its end.
// Short requests are thus served by one goroutine, with no waking of another.
const watchDelay = 50 * time.Millisecond

// errBroken is wrapped by the errors after which the next message cannot be found.
var errBroken = errors.New("broken message")

// A conn reads and writes messages: a line of JSON, and then its attachments.
type conn struct {
	in  *bufio.Reader
	out *bufio.Writer

	hangUp  func()      // if not nil, is called when the input ends between two receives
	watch   *time.Timer // starts the watching
	watched chan struct{}
}

func newConn(in io.Reader, out io.Writer, hangUp func()) *conn {
	const pipeSize = 1 << 16
	return &conn{in: bufio.NewReaderSize(in, pipeSize), out: bufio.NewWriterSize(out, pipeSize), hangUp: hangUp}
}

// An envelope is the part of a message that says how it goes on.
type envelope struct {
	Attached []int64 `json:"attached,omitempty"` // the lengths in bytes

	attachments [][]byte
}

// A message is a struct that embeds an envelope.
type message interface{ wrapping() *envelope }

func (e *envelope) wrapping() *envelope { return e }

// attach adds an attachment and returns its number.
func (e *envelope) attach(content []byte) *int {
	e.Attached, e.attachments = append(e.Attached, int64(len(content))), append(e.attachments, content)
	return new(len(e.attachments) - 1)
}

func (e *envelope) attachment(number int) ([]byte, error) {
	if number < 0 || number >= len(e.attachments) {
		return nil, fmt.Errorf("there is no attachment %d", number)
	}
	return e.attachments[number], nil
}

// receive reads the next message. Its error is io.EOF if there is none.
func (c *conn) receive(m message) error {
	if c.watch != nil && !c.watch.Stop() {
		<-c.watched
	}
	defer c.watchLater()
	var line []byte
	for len(line) == 0 {
		raw, err := c.in.ReadBytes('\n')
		line = bytes.TrimSpace(bytes.TrimPrefix(raw, []byte("\ufeff"))) // .NET begins a stream with this mark
		if err != nil && len(line) == 0 {
			return err
		}
	}
	e := m.wrapping()
	misfit := decodeStrictly(line, m)
	if misfit != nil {
		// If the lengths can still be read, the conversation can go on.
		if err := json.Unmarshal(line, e); err != nil {
			return fmt.Errorf("%w: %w", errBroken, err)
		}
	}
	for _, length := range e.Attached {
		content, err := c.readAttachment(length)
		if err != nil {
			return err
		}
		e.attachments = append(e.attachments, content)
	}
	return misfit
}

func decodeStrictly(line []byte, m message) error {
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(m); err != nil {
		return err
	}
	if decoder.InputOffset() < int64(len(line)) {
		return errors.New("text follows the message")
	}
	return nil
}

// readAttachment takes memory only as the bytes arrive, whatever length claims.
func (c *conn) readAttachment(length int64) ([]byte, error) {
	const trusted = 1 << 22 // bytes that are allocated before any has arrived
	if length < 0 {
		return nil, fmt.Errorf("%w: an attachment has %d bytes", errBroken, length)
	}
	content := bytes.NewBuffer(make([]byte, 0, min(length, trusted)+bytes.MinRead))
	if _, err := io.CopyN(content, c.in, length); err != nil {
		return nil, fmt.Errorf("%w: the input ends within an attachment of %d bytes", errBroken, length)
	}
	return content.Bytes(), nil
}

func (c *conn) watchLater() {
	if c.hangUp == nil {
		return
	}
	watched := make(chan struct{})
	c.watched = watched
	c.watch = time.AfterFunc(watchDelay, func() {
		defer close(watched)
		if _, err := c.in.Peek(1); err != nil {
			c.hangUp()
		}
	})
}

func (c *conn) send(m message) error {
	if err := files.WriteJSON(unflushed{c.out}, files.JSONLine{Value: m}); err != nil {
		return err
	}
	for _, content := range m.wrapping().attachments {
		if _, err := c.out.Write(content); err != nil {
			return err
		}
	}
	return c.out.Flush()
}

// unflushed hides a buffer from files.WriteJSON, so that a short message takes one write.
type unflushed struct{ io.Writer }
