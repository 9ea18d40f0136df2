package files

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// Real models shrink up to about 50 times. Holding what exceeds anyRatioSize to
// maxRatio stops a decompression bomb long before it reaches the limit on size.
const (
	maxRatio     = 200
	anyRatioSize = 8 * mebibyte
)

// gzipMagic opens every gzip file.
const gzipMagic = "\x1f\x8b"

// Unpacked returns a stream of r's content without its compression, if it has
// one. It limits the ratio of the sizes, but not the size.
func Unpacked(r io.Reader) (*bufio.Reader, error) {
	u := &unpacker{packed: counter{Reader: r}}
	packed := bufio.NewReader(&u.packed)
	var err error
	switch u.method = compression(packed); u.method {
	case "":
		return packed, nil
	case "gzip":
		if u.unpacked.Reader, err = gzip.NewReader(packed); err != nil {
			return nil, u.explain(err)
		}
	case "bzip2":
		u.unpacked.Reader = bzip2.NewReader(packed)
	case "zip":
		return nil, Unsupported("this is a zip archive or a spreadsheet; unpack the one, or save the other as CSV")
	default:
		return nil, Unsupported(u.method + " compression is not supported; unpack the file first, or use gzip or bzip2")
	}
	unpacked := bufio.NewReader(u)
	if compression(unpacked) != "" {
		return nil, errors.New("the file is compressed twice; unpack it first")
	}
	return unpacked, nil
}

// compression names the method that the first bytes of r announce.
func compression(r *bufio.Reader) string {
	magic, _ := r.Peek(len("BZh91")) // an error shows again at the next read
	switch head := string(magic); {
	case strings.HasPrefix(head, gzipMagic):
		return "gzip"
	case strings.HasPrefix(head, "BZh") && strings.HasSuffix(head, "1"): // the block size lies between
		return "bzip2"
	case head == "\xfd7zXZ":
		return "xz"
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"):
		return "zstd"
	case strings.HasPrefix(head, "PK\x03\x04"):
		return "zip"
	}
	return ""
}

// An unpacker reads from a decompressor, and fails as soon as its output outruns its input.
type unpacker struct {
	method           string
	packed, unpacked counter
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.unpacked.Read(p)
	if u.unpacked.count > max(anyRatioSize, maxRatio*u.packed.count) {
		return n, fmt.Errorf("the unpacked size is %w of %d times the packed size; unpack the file first", ErrLimit, maxRatio)
	}
	return n, u.explain(err)
}

// explain puts an error of the decompressor in the user's terms.
func (u *unpacker) explain(err error) error {
	switch {
	case err == nil || errors.Is(err, io.EOF):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is cut short", u.method)
	}
	return fmt.Errorf("the %s data is damaged: %w", u.method, err)
}

// A counter counts the bytes that are read through it. It repeats an error, which a Peek would else swallow.
type counter struct {
	io.Reader
	count int64
	err   error
}

func (c *counter) Read(p []byte) (n int, err error) {
	if c.err == nil {
		n, c.err = c.Reader.Read(p)
	}
	c.count += int64(n)
	return n, c.err
}
