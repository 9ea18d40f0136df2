// This is the one place where users' files become text, so that a parser sees
// only UTF-8 with "\n" line ends, and of a bounded size.

package files

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	mebibyte = 1 << 20

	// The limits of docs/limits.md. A model takes several times its text in memory.
	maxSize = 256 * mebibyte
	maxLine = 16 * mebibyte

	// bufferSize makes the cost of a system call small beside that of the bytes that it moves.
	bufferSize = 64 << 10
)

func tooLarge() error { return fmt.Errorf("the size is %w of %d MiB", ErrLimit, maxSize/mebibyte) }

// ReadTextFile is [ReadText] for the file at path. The path "-" is standard input.
func ReadTextFile(path string, warn func(string)) (string, error) {
	return TextReader{Warn: warn}.ReadFile(path)
}

// ReadText returns all of r, unpacked and decoded. It calls warn, unless that is
// nil, if the text is not Unicode. Its errors are of type [*Error].
func ReadText(r io.Reader, name string, warn func(string)) (string, error) {
	return TextReader{Warn: warn}.Read(r, name)
}

// A TextReader is [ReadText] and [ReadTextFile] with more options. Either field may be nil.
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
	data, isWide, err := t.readAll(r)
	if err != nil {
		return "", Locate(name, err)
	}
	text := unifyLineEnds(data)
	if err := checkText(text); err != nil {
		return "", Locate(name, err)
	}
	if len(data) > maxSize {
		return "", Locate(name, tooLarge())
	}
	// The decoders put U+FFFD for what they cannot read, which could make two names one.
	if isWide && strings.Contains(text, "\ufffd") {
		line := lineAt(text, strings.Index(text, "\ufffd"))
		return "", &Error{name, line, errors.New("the UTF-16 or UTF-32 text is damaged or cut short")}
	}
	if !utf8.ValidString(text) {
		if t.Warn != nil {
			line := lineAt(text, strings.IndexRune(text, utf8.RuneError))
			t.Warn(fmt.Sprintf("%s:%d: the text is not UTF-8; reading it as Windows-1252", name, line))
		}
		text = fromWindows1252(text)
	}
	return strings.TrimSuffix(text, "\x1a"), nil // DOS ends a file so
}

// readAll returns the content of r up to one byte beyond maxSize, and whether it was UTF-16 or UTF-32.
func (t TextReader) readAll(r io.Reader) (data []byte, isWide bool, err error) {
	size, err := statedSize(r)
	if err != nil {
		return nil, false, err
	}
	unpacked, err := Unpacked(bufio.NewReaderSize(r, int(min(size, bufferSize))))
	if err != nil {
		return nil, false, err
	}
	in, isWide := decoded(unpacked)
	in = io.LimitReader(in, maxSize+1)
	head, err := io.ReadAll(io.LimitReader(in, bufferSize))
	if err != nil || len(head) < bufferSize {
		return head, isWide, err
	}
	if err := t.checkOpening(unifyLineEnds(bytes.Clone(head))); err != nil {
		return nil, isWide, err
	}
	in = io.MultiReader(bytes.NewReader(head), in)
	if size == 0 {
		data, err = io.ReadAll(in)
		return data, isWide, err
	}
	all := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = all.ReadFrom(in)
	return all.Bytes(), isWide, err
}

// statedSize returns the size that a file states for its content, or 0 for a stream.
func statedSize(r io.Reader) (int64, error) {
	file, _ := r.(*os.File)
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0, nil //nolint:nilerr // a stream is read without knowing its size
	}
	size := info.Size()
	if size > maxSize {
		return 0, tooLarge()
	}
	// The last four bytes of a gzip file state its size, but are noise in one that is cut short.
	var head, tail [4]byte
	_, _ = file.ReadAt(head[:], 0) // an error shows again at the next read
	_, _ = file.ReadAt(tail[:], size-int64(len(tail)))
	if bytes.HasPrefix(head[:], []byte(gzipMagic)) {
		size = min(int64(binary.LittleEndian.Uint32(tail[:])), maxRatio*size)
	}
	if size > maxSize {
		return 0, fmt.Errorf("%w, or the gzip data is cut short", tooLarge())
	}
	return size, nil
}

// decoded converts r to UTF-8 if it has a byte-order mark. BOMOverride knows all marks but those of UTF-32.
func decoded(r *bufio.Reader) (text io.Reader, isWide bool) {
	mark, _ := r.Peek(4)
	if string(mark) == "\xff\xfe\x00\x00" || string(mark) == "\x00\x00\xfe\xff" {
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM).NewDecoder().Reader(r), true
	}
	isWide = bytes.HasPrefix(mark, []byte("\xff\xfe")) || bytes.HasPrefix(mark, []byte("\xfe\xff"))
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop)), isWide
}

// unifyLineEnds replaces CRLF and CR by LF, and returns data as a string that shares its
// memory. It works in place because strings.ReplaceAll makes reading a file with CRLF a tenth slower.
func unifyLineEnds(data []byte) string {
	text, rest, more := bytes.Cut(data, []byte{'\r'})
	for more {
		if len(rest) == 0 || rest[0] != '\n' {
			text = append(text, '\n')
		}
		var line []byte
		line, rest, more = bytes.Cut(rest, []byte{'\r'})
		text = append(text, line...)
	}
	return unsafe.String(unsafe.SliceData(text), len(text))
}

func (t TextReader) checkOpening(head string) error {
	if err := checkText(head); err != nil || t.Opening == nil {
		return err
	}
	return t.Opening(head[:strings.LastIndexByte(head, '\n')+1]) // so that no word is cut in two
}

// checkText refuses binary data, and a line that is too long.
func checkText(text string) error {
	if at := strings.IndexByte(text, 0); at >= 0 {
		return &Error{Line: lineAt(text, at), Err: errors.New("a zero byte: this is not a text file, " +
			"or it is UTF-16 without a byte-order mark; save it as UTF-8")}
	}
	for start := 0; len(text)-start > maxLine; {
		end := strings.LastIndexByte(text[start:start+maxLine+1], '\n')
		if end < 0 {
			return &Error{Line: lineAt(text, start), Err: fmt.Errorf("the line is %w of %d MiB", ErrLimit, maxLine/mebibyte)}
		}
		start += end + 1
	}
	return nil
}

func lineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

// fromWindows1252 reads the code page in which Excel saves CSV in the West. The
// five bytes that it leaves undefined keep their values, so that a file in
// another code page has misspelt names but never two of them confused.
func fromWindows1252(text string) string {
	var converted strings.Builder
	converted.Grow(len(text))
	for _, b := range []byte(text) {
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError {
			r = rune(b)
		}
		converted.WriteRune(r)
	}
	return converted.String()
}
