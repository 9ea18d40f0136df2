package files

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
)

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = "\x1a"
)

// decode turns data, which it keeps, into UTF-8 with "\n" line ends. If it
// falls back on a code page, guessedAt is the first line that needed it.
func decode(data []byte) (text string, guessedAt int, err error) {
	if width, order := wideEncoding(data); width > 1 {
		if data, err = fromWide(data, width, order); err != nil {
			return "", 0, err
		}
	}
	if at := bytes.IndexByte(data, 0); at >= 0 {
		return "", 0, &Error{Line: lineAt(data, at), Err: errors.New("a zero byte: this is not a text file")}
	}
	data = bytes.TrimPrefix(data, []byte(byteOrderMark))
	if !utf8.Valid(data) {
		data, guessedAt = fromCodePage(data)
	}
	data = bytes.TrimSuffix(unifyLineEnds(data), []byte(dosEndOfFile))
	return unsafe.String(unsafe.SliceData(data), len(data)), guessedAt, nil // spares a copy; nothing else holds data
}

// unifyLineEnds replaces CRLF and CR by LF, in place.
func unifyLineEnds(data []byte) []byte {
	kept := bytes.IndexByte(data, '\r')
	if kept < 0 {
		return data
	}
	for rest, more := data[kept+1:], true; more; {
		if len(rest) == 0 || rest[0] != '\n' {
			data[kept] = '\n'
			kept++
		}
		var piece []byte
		piece, rest, more = bytes.Cut(rest, []byte{'\r'})
		kept += copy(data[kept:], piece)
	}
	return data[:kept]
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the
// zero bytes of a first character that is ASCII.
func wideEncoding(data []byte) (width int, order binary.ByteOrder) {
	for _, width := range [...]int{4, 2} {
		for _, order := range [...]binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if len(data) < width {
				continue
			}
			if r := codeUnit(data, width, order); r == '\ufeff' || '\t' <= r && r < utf8.RuneSelf {
				return width, order
			}
		}
	}
	return 1, nil
}

func codeUnit(data []byte, width int, order binary.ByteOrder) rune {
	if width == 2 {
		return rune(order.Uint16(data))
	}
	return rune(order.Uint32(data))
}

// fromWide is strict where x/text's decoders substitute U+FFFD, which could
// merge two names.
func fromWide(data []byte, width int, order binary.ByteOrder) ([]byte, error) {
	text := make([]byte, 0, len(data)/width)
	for len(data) >= width {
		r, size := codeUnit(data, width, order), width
		if width == 2 && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, codeUnit(data[2:], width, order)); pair != utf8.RuneError {
				r, size = pair, 4
			}
		}
		if !utf8.ValidRune(r) {
			break
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	if len(data) > 0 {
		return nil, &Error{Line: lineAt(text, len(text)), Err: errors.New("the UTF-16 or UTF-32 text is damaged or cut short")}
	}
	return text, nil
}

// fromCodePage maps distinct bytes to distinct characters, so a wrong guess
// misspells names but never confuses them.
func fromCodePage(data []byte) (text []byte, firstLine int) {
	text = make([]byte, 0, len(data)+len(data)/8)
	for at, b := range data {
		if b >= utf8.RuneSelf && firstLine == 0 {
			firstLine = lineAt(data, at)
		}
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError {
			r = rune(b)
		}
		text = utf8.AppendRune(text, r)
	}
	return text, firstLine
}
