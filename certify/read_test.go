package certify_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// The files in testdata are of version 1, which every later release must accept.
func TestFrozenSamples(t *testing.T) {
	for _, name := range []string{"sink", "crossed"} {
		m := parseModel(t, readFile(t, "../testdata/frozen/certificate-1/"+name+".mps"))
		if err := verify(t, m, readFile(t, "../testdata/frozen/certificate-1/"+name+".v1.json")); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func namedColumns(names ...string) *model.Model {
	m := &model.Model{}
	for _, name := range names {
		m.Columns, m.Rows = append(m.Columns, model.Column{Name: name}), append(m.Rows, model.Row{Name: name})
	}
	return m
}

func randomInteger(random *rand.Rand, words int) *big.Int {
	digits := make([]big.Word, words)
	for i := range digits {
		digits[i] = big.Word(random.Uint64() | 1)
	}
	return new(big.Int).SetBits(digits)
}

func TestRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	m := namedColumns("plain", `"quoted"`, `back\`, "tab\tand\nline", "café", "𝛆", "</x>")
	sawFractions := false
	for trial := range 40 {
		vector := func(shared *big.Int) rational.Vector {
			v := rational.NewVector(len(m.Columns))
			v.Den.Mul(shared, randomInteger(random, 1+random.IntN(2)*trial*trial/4))
			for range random.IntN(v.Len()) {
				v.Num[random.IntN(v.Len())].Sub(randomInteger(random, 1+trial*trial/4), v.Den)
			}
			return v
		}
		c := &certify.Certificate{Status: certify.Optimal, Proves: certify.Sink, Objective: rational.New(-7, 3)}
		c.Sink = certify.Vertex{Columns: []model.Sides{0, 1, 2, 3, 0, 1, 2}, Rows: []model.Sides{3, 2, 1, 0, 3, 2, 1}}
		long := certify.Sparse{Columns: []int{4, 1}, Values: []big.Int{*randomInteger(random, 50), *big.NewInt(2)}}
		c.Convexity = &certify.Convexity{
			Kernel: []certify.KernelVector{{Drop: 4, Sparse: long}}, Scale: long,
			Factor: []certify.Sparse{{Columns: []int{2}, Values: []big.Int{*big.NewInt(-5)}}, long},
		}
		for range 3 {
			shared := randomInteger(random, 1+random.IntN(50))
			c.Terms = append(c.Terms, certify.Term{X: vector(shared), Y: vector(shared)})
		}
		text := written(t, m, c)
		sawFractions = sawFractions || strings.Count(text, "/") > strings.Count(text, "</x>")+2
		back, err := certify.Read(strings.NewReader(text), m)
		if err != nil || !json.Valid([]byte(text)) {
			t.Fatalf("%v in %.2000s", err, text)
		}
		if diff := cmp.Diff(c, back, cmp.Comparer(func(a, b big.Int) bool { return a.Cmp(&b) == 0 })); diff != "" {
			t.Fatal(diff)
		}
	}
	if !sawFractions {
		t.Error("no trial was written as fractions")
	}
}

func TestReadTakesWhatToolsSave(t *testing.T) {
	m := namedColumns("prix€é")
	const clean = `{"terms": [{"power": -1, "x": null}, {"x": {"prix€é": "-0/+04"}, "denominator": "2", "power": 0}],
		"note": [{"a": [1.5e3, true, null, "\"}𝛆"]}], "objective": "0/5", "sink": null,
		"proves": "answer", "status": "optimal", "format": "uso-exact/1"}`
	for name, as := range map[string]encoding.Encoding{
		"UTF-8":         unicode.UTF8,
		"UTF-8, mark":   unicode.UTF8BOM,
		"UTF-16LE mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE mark": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE mark": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":  charmap.Windows1252,
	} {
		for _, text := range []string{clean, strings.NewReplacer("\n", "\r\n", "é", `\u00e9`).Replace(clean)} {
			text, err := encoding.HTMLEscapeUnsupported(as.NewEncoder()).String(text)
			if err == nil {
				err = verify(t, m, text)
			}
			if err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestMalformedFiles(t *testing.T) {
	m := parseModel(t, small)
	term := func(text string) string { return document("optimal", "answer", value, "", text) }
	with := func(keys string) string { return document("infeasible", "answer", keys+",", "", "") }
	good := term(solution)
	for _, tc := range []struct{ want, text string }{
		{"line 1: the file ends too early", ""},
		{"line 3: the file ends too early", "\n\n" + good[:30]},
		{"line 1: expected an object, found 'N'", small},
		{"line 2: text follows the certificate", good + "\n{}"},
		{"line 1: the UTF-16 or UTF-32 text is damaged or cut short", "\xff\xfe{\x00\""},
		{"line 2: the UTF-16 or UTF-32 text is damaged or cut short", "\xff\xfe{\x00\n\x00\"\x00\x3d\xd8\"\x00"},
		{"UTF-16 without a byte-order mark; save it as UTF-8", "{\x00\"\x00"},
		{"UTF-16 without a byte-order mark; save it as UTF-8", "\x00{\x00\""},
		{`expected ',' or '}'`, with(`'note': 1 'b': 2`)},
		{`expected ':'`, with(`'note' 1`)},
		{`expected a value`, with(`'note': tru`)},
		{`invalid character`, with(`'note': '\x'`)},
		{`unknown format "uso-exact/2"`, strings.Replace(good, "/1", "/2", 1)},
		{`unknown status "solved"`, document("solved", "answer", "")},
		{`unknown proof level "all"`, document("optimal", "all", "")},
		{`the key "format" is missing`, "{}"},
		{`the key "terms" is missing`, strings.Replace(good, "terms", "note", 1)},
		{`the key "power" is missing`, strings.Replace(good, `"power": -1`, "", 1)},
		{`the power 0.5 is not a small integer`, strings.Replace(good, `"power": 0`, `"power": 0.5`, 1)},
		{`the power must be a number, without quotes`, strings.Replace(good, `"power": 0`, `"power": "0"`, 1)},
		{`the key "status" is given twice`, with(`'status': 'infeasible'`)},
		{`the column "a" is given twice`, term(`'x': {'a': '1', '\u0061': '1'}`)},
		{`expected a string, found '1'`, term(`'x': {'a': 1}`)},
		{`"1e999999999" is not an integer`, term(`'x': {'a': '1e999999999'}`)},
		{`"" is not an integer`, term(`'x': {'a': '1/'}`)},
		{`the denominator "00" is not positive`, term(`'x': {'a': '1/00'}`)},
		{`the denominator "-1" is not positive`, term(`'denominator': '-1'`)},
		{`must name one column or one row`, with(`'crossed': {}`)},
		{`a scale is not positive`, with(`'convexity': {'scale': {'a': '0'}}`)},
		{`more vectors than the model has columns`, with(`'convexity': {'kernel': [` + strings.Repeat(`{'drop': 'a', 'vector': {}},`, 4))},
		{`nested beyond the limit of 64`, with(`'note': ` + strings.Repeat("[", 1000))},
		{`more than the limit of 2000000 digits`, term(`'x': {'a': '` + strings.Repeat("7", 2_000_001) + `'}`)},
		{`common denominator of term 0 passes the limit`, term(`'x': {'a': '1/1` + strings.Repeat("0", 101_000) + `', 'b': '1/` + strings.Repeat("9", 101_000) + `'}`)},
		{`a string is longer than the limit`, `{"` + strings.Repeat("a", 5_000_000)},
		{`more than the limit of 10000 terms`, document("infeasible", "shortest", "", make([]string, 10_001)...)},
	} {
		if err := verify(t, m, tc.text); !errors.Is(err, certify.ErrMalformed) || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("got %v, want: %s", err, tc.want)
		}
	}
}

func TestInputAndOutputErrorsPassThrough(t *testing.T) {
	m, c := load(t, testutil.NamedCase(t, "tie-by-symmetry"))
	broken := errors.New("the disk is gone")
	text := written(t, m, c)
	for _, length := range []int{50, len(text)} {
		_, err := certify.Read(io.MultiReader(strings.NewReader(text[:length]), iotest.ErrReader(broken)), m)
		if !errors.Is(err, broken) || errors.Is(err, certify.ErrMalformed) {
			t.Errorf("Read, broken after %d bytes: %v", length, err)
		}
	}
	reader, writer := io.Pipe()
	reader.CloseWithError(broken)
	if err := certify.Write(writer, m, c); !errors.Is(err, broken) {
		t.Errorf("Write: %v", err)
	}
}

// FuzzVerify looks for panics, and for an accepted certificate that contradicts the known one.
func FuzzVerify(f *testing.F) {
	frozen := testutil.Case{
		MPS:         testutil.File(f, "frozen/certificate-1/sink.mps"),
		Certificate: []byte(testutil.File(f, "frozen/certificate-1/sink.v1.json")),
	}
	cases := append([]testutil.Case{frozen}, testutil.Cases(f)[:40]...)
	models, truths := make([]*model.Model, len(cases)), make([]*certify.Certificate, len(cases))
	for i, c := range cases {
		models[i], truths[i] = load(f, c)
		f.Add(uint8(i), string(c.Certificate))
	}
	f.Fuzz(func(t *testing.T, choice uint8, text string) {
		m, truth := models[int(choice)%len(cases)], truths[int(choice)%len(cases)]
		c, err := certify.Read(strings.NewReader(text), m)
		if err == nil {
			err = check(t, m, c)
		}
		if err != nil {
			if !isRejection(err) && !errors.Is(err, certify.ErrMalformed) {
				t.Fatalf("an error of no known kind: %v", err)
			}
			return
		}
		if c.Status != truth.Status || !c.Objective.Equal(truth.Objective) ||
			c.Proves >= certify.Shortest && !cmp.Equal(c.Terms[:2], truth.Terms[:2]) ||
			c.Proves == certify.Sink && !cmp.Equal(c.Sink, truth.Sink) {
			t.Fatalf("accepted a false claim: %s", text)
		}
	})
}

// BenchmarkLongNumbers writes and reads 200 numbers of about 50,000 digits.
func BenchmarkLongNumbers(b *testing.B) {
	random := rand.New(rand.NewPCG(9, 9))
	names, x := make([]string, 200), rational.NewVector(200)
	for j := range names {
		names[j], x.Num[j] = fmt.Sprint("x", j), *randomInteger(random, 2600)
	}
	m := namedColumns(names...)
	c := &certify.Certificate{Status: certify.Unbounded, Proves: certify.Answer, Terms: []certify.Term{{X: x, Y: rational.NewVector(200)}}}
	text := written(b, m, c)
	for name, run := range map[string]func() error{
		"write": func() error { return certify.Write(io.Discard, m, c) },
		"read":  func() error { _, err := certify.Read(strings.NewReader(text), m); return err },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if err := run(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
