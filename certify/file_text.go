package certify

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// asUTF8 skips a byte-order mark and decodes UTF-16, with or without one.
// JSON begins with an ASCII character, so a zero byte there means UTF-16.
func asUTF8(r io.Reader) *bufio.Reader {
	const bufferSize = 1 << 16
	in := bufio.NewReaderSize(r, bufferSize)
	head, _ := in.Peek(2)
	switch {
	case len(head) < 2:
	case string(head) == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		in = bufio.NewReaderSize(&utf16Reader{in, binary.LittleEndian}, bufferSize)
	case string(head) == "\xfe\xff" || head[0] == 0 && head[1] != 0:
		in = bufio.NewReaderSize(&utf16Reader{in, binary.BigEndian}, bufferSize)
	}
	const mark = "\ufeff"
	head, _ = in.Peek(len(mark))
	if string(head) == mark {
		_, _ = in.Discard(len(mark))
	}
	return in
}

type utf16Reader struct {
	in    *bufio.Reader
	order binary.ByteOrder
}

func (u *utf16Reader) Read(p []byte) (n int, err error) {
	for n+utf8.UTFMax <= len(p) {
		units, err := u.in.Peek(4)
		if len(units) == 1 && errors.Is(err, io.EOF) {
			err = malformedError("the UTF-16 text ends in the middle of a character")
		}
		if len(units) < 2 {
			return n, err
		}
		r, size := rune(u.order.Uint16(units)), 2
		if utf16.IsSurrogate(r) && len(units) == 4 {
			r, size = utf16.DecodeRune(r, rune(u.order.Uint16(units[2:]))), 4
		}
		_, _ = u.in.Discard(size)
		n += utf8.EncodeRune(p[n:], r)
	}
	return n, nil
}

// fromWindows1252 converts a name that an editor saved in the legacy Western code page.
func fromWindows1252(text []byte) (converted []byte) {
	unlikeLatin1 := []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")
	for _, b := range text {
		r := rune(b)
		if 0x80 <= b && b < 0xa0 {
			r = unlikeLatin1[b-0x80]
		}
		converted = utf8.AppendRune(converted, r)
	}
	return converted
}
