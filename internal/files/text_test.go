package files

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text) // a Buffer cannot fail
	_ = w.Close()
	return packed.String()
}

var encodings = map[string]string{
	"UTF-8":            "a\né€",
	"byte-order mark":  "\xef\xbb\xbfa\né€",
	"CRLF":             "a\r\né€",
	"CR":               "a\ré€",
	"DOS end of file":  "a\né€\x1a",
	"Windows-1252":     "a\n\xe9\x80",
	"UTF-16LE":         "\xff\xfea\x00\n\x00\xe9\x00\xac\x20",
	"UTF-16BE":         "\xfe\xff\x00a\x00\n\x00\xe9\x20\xac",
	"UTF-32BE":         "\x00\x00\xfe\xff\x00\x00\x00a\x00\x00\x00\n\x00\x00\x00\xe9\x00\x00\x20\xac",
	"UTF-32LE":         "\xff\xfe\x00\x00a\x00\x00\x00\n\x00\x00\x00\xe9\x00\x00\x00\xac\x20\x00\x00",
	"gzip":             gzipped("a\r\né€"),
	"two gzip members": gzipped("a\n") + gzipped("é€"),
}

func TestEncodings(t *testing.T) {
	for name, data := range encodings {
		var warning, want string
		if name == "Windows-1252" {
			want = "f:2: the text is not UTF-8; reading it as Windows-1252"
		}
		text, err := ReadText(iotest.OneByteReader(strings.NewReader(data)), "f", func(s string) { warning = s })
		if text != "a\né€" || err != nil || warning != want {
			t.Errorf("%s: %q, %v, warning %q", name, text, err, warning)
		}
	}
	if text, err := ReadText(strings.NewReader("\xff\xfe\x35\xd8\x65\xdc"), "f", nil); text != "𝑥" {
		t.Errorf("a surrogate pair: %q, %v", text, err)
	}
}

func TestRefusals(t *testing.T) {
	whole := gzipped("some text")
	for data, want := range map[string]string{
		"ab\n\x00":                         "f:2: a zero byte",
		"\xff\xfea\x00b":                   "f:1: the UTF-16 or UTF-32 text is damaged",
		"\xff\xfe\n\x00\x35\xd8a\x00":      "f:2: the UTF-16 or UTF-32 text is damaged",
		"\x00\x00\xfe\xff\x00\x11\x00\x00": "f:1: the UTF-16 or UTF-32 text is damaged",
		"a\x00b\x00":                       "f:1: a zero byte: this is not a text file, or it is UTF-16 without a byte-order mark; save it as UTF-8",
		whole[:len(whole)-3]:               "f: the gzip data is cut short",
		whole[:len(whole)-1] + "\x01":      "f: the gzip data is damaged",
		gzipped(whole):                     "f: the file is compressed twice",
		"PK\x03\x04":                       "f: this is a zip archive or a spreadsheet",
		"\xfd7zXZ\x00":                     "f: xz compression",
		"BZh9\x31\x41\x59\x26\x53\x59":     "f: the bzip2 data is cut short",
	} {
		if _, err := ReadText(strings.NewReader(data), "f", nil); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

// endless repeats one byte for ever.
type endless byte

func (b endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(b)
	}
	return len(p), nil
}

func TestLimits(t *testing.T) {
	hollow := filepath.Join(t.TempDir(), "hollow")
	if err := errors.Join(os.WriteFile(hollow, nil, 0o666), os.Truncate(hollow, maxSize+1)); err != nil {
		t.Fatal(err)
	}
	_, tooLarge := ReadTextFile(hollow, nil)
	_, longLine := ReadText(io.MultiReader(strings.NewReader("a\nb"), endless('x')), "f", nil)
	_, bomb := ReadText(strings.NewReader(gzipped(strings.Repeat("\n", anyRatioSize+1))), "f", nil)
	for want, err := range map[string]error{"256 MiB": tooLarge, "f:2: the line": longLine, "200 times": bomb} {
		if !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := ReadText(endless('\n'), "f", nil); !errors.Is(err, ErrLimit) {
		t.Errorf("an endless stream: %v", err)
	}
}

func TestLongFilesAreJudgedByTheirOpening(t *testing.T) {
	if _, err := ReadText(io.MultiReader(strings.NewReader("ab\n"), endless(0)), "f", nil); err == nil || !strings.HasPrefix(err.Error(), "f:2: a zero byte") {
		t.Errorf("endless zeros: %v", err)
	}
	long, seen := strings.Repeat("éé\r\n", bufferSize), ""
	text, err := TextReader{Opening: func(text string) error { seen = text; return nil }}.Read(strings.NewReader(long), "f")
	if err != nil || text != strings.Repeat("éé\n", bufferSize) || seen == "" || !strings.HasPrefix(text, seen) {
		t.Errorf("got %v after an opening of %d bytes", err, len(seen))
	}
}

func TestQuoteCutsBetweenCharacters(t *testing.T) {
	if got, want := Quote("x"+strings.Repeat("é", 40)), `"x`+strings.Repeat("é", 29)+`..."`; got != want {
		t.Errorf("got %s", got)
	}
}

func FuzzText(f *testing.F) {
	for _, data := range encodings {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		text, err := ReadText(strings.NewReader(data), "f", nil)
		if err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("got %q", text)
		}
	})
}

func TestANumberWithACommaGetsAdvice(t *testing.T) {
	for text, advised := range map[string]bool{"1,5": true, "1.000,5": true, "a,b": false, "x": false} {
		if _, err := ParseNumber(text); err == nil || strings.Contains(err.Error(), "decimal comma") != advised {
			t.Errorf("%s: %v", text, err)
		}
	}
}

// Fuzzing reads one short answer for each trial, which must not pay for the buffers of a long file.
func BenchmarkShortText(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := ReadText(strings.NewReader("x 1\ny 2\n"), "f", nil); err != nil {
			b.Fatal(err)
		}
	}
}
