package textfile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
)

const (
	mebibyte = 1 << 20
	maxSize  = 256 * mebibyte
	maxLine  = 16 * mebibyte

	// Real models shrink up to about 50 times. Holding larger files to a ratio
	// stops a decompression bomb long before it reaches maxSize.
	maxRatio     = 200
	anyRatioSize = 8 * mebibyte
)

var errTooLong = errors.New("too long")

func sizeError() error {
	return fmt.Errorf("the size is %w of %d MiB", ErrLimit, maxSize/mebibyte)
}

func readPlain(r io.Reader) ([]byte, error) {
	var size int64
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	if size > maxSize {
		return nil, sizeError()
	}
	data, err := readAll(r, int(size), maxSize)
	if errors.Is(err, errTooLong) {
		return nil, sizeError()
	}
	return data, err
}

// readAll reads in steps, so that it stops soon after a limit is passed.
func readAll(r io.Reader, expected, limit int) ([]byte, error) {
	data := make([]byte, 0, min(expected, limit)+bytes.MinRead)
	for lineStart := 0; ; {
		if len(data) == cap(data) {
			data = slices.Grow(data, min(len(data), limit+1-len(data)))
		}
		start := len(data)
		n, err := r.Read(data[start:min(cap(data), start+mebibyte)])
		data = data[:start+n]
		first := bytes.IndexAny(data[start:], "\r\n")
		lineEnd := len(data)
		if first >= 0 {
			lineEnd = start + first
		}
		switch {
		case lineEnd-lineStart > maxLine:
			cause := fmt.Errorf("the line is %w of %d MiB", ErrLimit, maxLine/mebibyte)
			return nil, &Error{Line: lineAt(data, lineStart), Err: cause}
		case len(data) > limit:
			return nil, errTooLong
		case errors.Is(err, io.EOF):
			return data, nil
		case err != nil:
			return nil, err
		case first >= 0:
			lineStart = start + bytes.LastIndexAny(data[start:], "\r\n") + 1
		}
	}
}

func lineAt(data []byte, offset int) int { return 1 + bytes.Count(data[:offset], []byte{'\n'}) }

// unpack removes one layer of compression, if there is one.
func unpack(data []byte) ([]byte, error) {
	method := compression(data)
	if method == "" {
		return data, nil
	}
	limit := int(min(max(anyRatioSize, maxRatio*int64(len(data))), maxSize))
	text, err := decompress(method, data, limit)
	switch {
	case errors.Is(err, errTooLong) && limit == maxSize:
		return nil, sizeError()
	case errors.Is(err, errTooLong):
		return nil, fmt.Errorf("the unpacked size is %w of %d times the packed size", ErrLimit, maxRatio)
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

func decompress(method string, data []byte, limit int) ([]byte, error) {
	switch method {
	case "gzip":
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return nil, err
		}
		stated := binary.LittleEndian.Uint32(data[len(data)-4:]) // a hint: it may lie
		return readAll(r, int(min(stated, maxSize)), limit)
	case "bzip2":
		return readAll(bzip2.NewReader(bytes.NewReader(data)), len(data), limit)
	}
	return nil, fmt.Errorf("%s compression: %w; unpack the file first, or use gzip or bzip2", method, errors.ErrUnsupported)
}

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
