package files

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

const (
	mebibyte = 1 << 20
	maxSize  = 256 * mebibyte
	maxLine  = 16 * mebibyte
	headSize = 64 << 10

	// Real models shrink up to about 50 times. Holding larger files to a ratio
	// stops a decompression bomb long before it reaches maxSize.
	maxRatio     = 200
	anyRatioSize = 8 * mebibyte
)

func sizeError() error {
	return fmt.Errorf("the size is %w of %d MiB", ErrLimit, maxSize/mebibyte)
}

// readPlain lets screen refuse a file by its first headSize bytes.
func readPlain(r io.Reader, screen func(head []byte) error) ([]byte, error) {
	var size int64
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	if size > maxSize {
		return nil, sizeError()
	}
	return readAll(r, int(size), screen)
}

// readAll reads in steps, so that it stops soon after a limit is passed.
func readAll(r io.Reader, expected int, screen func(head []byte) error) ([]byte, error) {
	data := make([]byte, 0, expected+bytes.MinRead)
	for lineStart := 0; ; {
		if len(data) == cap(data) {
			data = grow(data)
		}
		start := len(data)
		n, err := r.Read(data[start:min(cap(data), start+mebibyte)])
		data = data[:start+n]
		if screen != nil && start < headSize && len(data) >= headSize {
			if err := screen(data[:headSize]); err != nil {
				return nil, err
			}
		}
		first := bytes.IndexAny(data[start:], "\r\n")
		lineEnd := len(data)
		if first >= 0 {
			lineEnd = start + first
		}
		switch {
		case lineEnd-lineStart > maxLine:
			cause := fmt.Errorf("the line is %w of %d MiB", ErrLimit, maxLine/mebibyte)
			return nil, &Error{Line: lineAt(data, lineStart), Err: cause}
		case len(data) > maxSize:
			return nil, sizeError()
		case errors.Is(err, io.EOF):
			return data, nil
		case err != nil:
			return nil, err
		case first >= 0:
			lineStart = start + bytes.LastIndexAny(data[start:], "\r\n") + 1
		}
	}
}

// grow takes large steps while they are cheap. Later, room that is never written
// would count against a memory limit.
func grow(data []byte) []byte {
	size := max(2*len(data), min(8*len(data), 8*mebibyte))
	if size > maxSize*3/4 {
		size = maxSize + 1
	}
	return append(make([]byte, 0, size), data...)
}

func lineAt(data []byte, offset int) int { return 1 + bytes.Count(data[:offset], []byte{'\n'}) }

// unpack removes one layer of compression, if there is one.
func unpack(data []byte) ([]byte, error) {
	method := compression(data)
	if method == "" {
		return data, nil
	}
	text, err := decompress(method, data)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, fmt.Errorf("the %s data is cut short", method)
	case errors.Is(err, ErrLimit), errors.Is(err, errors.ErrUnsupported):
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("the %s data is damaged: %w", method, err)
	case compression(text) != "":
		return nil, errors.New("the file is compressed twice; unpack it first")
	}
	return text, nil
}

func decompress(method string, data []byte) ([]byte, error) {
	r, err := Unpacked(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	size := int64(len(data))
	if method != "gzip" {
		return readAll(r, len(data), nil)
	}
	// The last four bytes state the size, but are noise in a file cut short.
	stated := int64(binary.LittleEndian.Uint32(data[len(data)-4:]))
	if stated > maxSize && size > maxSize/maxRatio {
		return nil, fmt.Errorf("%w, or the gzip data is cut short", sizeError())
	}
	return readAll(r, int(min(stated, maxRatio*size, maxSize)), nil)
}

// Unpacked returns a stream of r's content without its compression, if it has
// one. It limits the ratio of the sizes, but not the size.
func Unpacked(r io.Reader) (io.Reader, error) {
	guard := &ratioGuard{packed: counter{Reader: r}}
	buffered := bufio.NewReader(&guard.packed)
	magic, err := buffered.Peek(longestMagic)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	switch method := compression(magic); method {
	case "":
		return buffered, nil
	case "gzip":
		guard.unpacked.Reader, err = gzip.NewReader(buffered)
		return guard, err
	case "bzip2":
		guard.unpacked.Reader = bzip2.NewReader(buffered)
		return guard, nil
	case "zip":
		return nil, unsupported("this is a zip archive or a spreadsheet; unpack the one, or save the other as CSV")
	default:
		return nil, unsupported(method + " compression is not supported; unpack the file first, or use gzip or bzip2")
	}
}

// unsupported matches [errors.ErrUnsupported] without repeating its words.
type unsupported string

func (u unsupported) Error() string      { return string(u) }
func (unsupported) Is(target error) bool { return target == errors.ErrUnsupported }

// A ratioGuard fails as soon as a decompressor's output outruns its input.
type ratioGuard struct{ packed, unpacked counter }

func (g *ratioGuard) Read(p []byte) (int, error) {
	n, err := g.unpacked.Read(p)
	if g.unpacked.count > max(anyRatioSize, maxRatio*g.packed.count) {
		return n, fmt.Errorf("the unpacked size is %w of %d times the packed size; unpack the file first", ErrLimit, maxRatio)
	}
	return n, err
}

type counter struct {
	io.Reader
	count int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.count += int64(n)
	return n, err
}

const longestMagic = 5

// compression names the method that the first bytes announce.
func compression(data []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case starts("\x1f\x8b"):
		return "gzip"
	case starts("BZh") && len(data) > 4 && '1' <= data[3] && data[3] <= '9' && (data[4] == 0x31 || data[4] == 0x17):
		return "bzip2"
	case starts("\xfd7zXZ"):
		return "xz"
	case starts("\x28\xb5\x2f\xfd"):
		return "zstd"
	case starts("PK\x03\x04"):
		return "zip"
	}
	return ""
}
