package modelfile_test

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model/modelfile"
)

func TestPeersFiles(t *testing.T) {
	const (
		plan = "min -1/2*w -3*x -2*y 4*z; cap [,25/2] 1*w 3*x 2*y; band [-2,6] 1*x 1*y -1*z; mix [1,1] 1*x -1*y 1/1000*z; " +
			"w [,-1]; x [0,4]; y [-5,5]; z [,]"
		pulp = "max -1*long_binary_name 1/2*w 3*x 2*y; cap [,25/2] 1*n 1*w 3*x 2*y; mix [1,1] 1*long_binary_name 1*x -1*y; " +
			"long_binary_name [0,1]; n [0,]; w [,-1]; x [0,4]; y [-5,5]"
	)
	paths, _ := filepath.Glob("testdata/peers/*")
	if len(paths) != 10 {
		t.Errorf("found %d samples", len(paths))
	}
	for _, path := range append(paths, "testdata/plan.mps", "testdata/plan.mps.bz2") {
		want := plan
		if strings.Contains(path, "pulp") {
			want = pulp
		}
		m, err := modelfile.ReadFile(path, modelfile.Options{Relax: true})
		if err != nil {
			t.Error(err)
		} else if got := describe(sortedByName(m)); got != want {
			t.Errorf("%s:\n got %s\nwant %s", path, got, want)
		}
	}
}

func TestUntidyFilesGiveTheCleanResult(t *testing.T) {
	for _, name := range []string{"plan.mps", "peers/glpsol.lp"} {
		pasted := strings.ReplaceAll(sample(t, name), " ", "\u00a0")
		if got := describe(mustRead(t, pasted)); got != describe(mustRead(t, sample(t, name))) {
			t.Errorf("%s with no-break spaces: %s", name, got)
		}
	}
	changes := map[string]func(string) string{
		"byte-order mark": func(s string) string { return "\ufeff" + s },
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"blank lines":     func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", " \n\n") },
		"tabs":            strings.NewReplacer(" ", "\t").Replace,
		"no last newline": strings.TrimSpace,
		"lower case":      strings.ToLower,
		"Windows-1252":    strings.NewReplacer("é", "\xe9").Replace,
		"UTF-16": func(s string) string {
			var data []byte
			for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
				data = append(data, byte(unit), byte(unit>>8))
			}
			return string(data)
		},
	}
	json, _ := mustWrite(t, mustRead(t, sample(t, "plan.mps")), modelfile.JSON)
	for _, clean := range []string{sample(t, "plan.mps"), sample(t, "peers/glpsol.lp"), sample(t, "peers/lp_solve.lp"), json} {
		clean = strings.ReplaceAll(clean, "cap", "café")
		want := describe(mustRead(t, clean))
		for name, change := range changes {
			if got := describe(mustRead(t, change(clean))); got != want || !strings.Contains(got, "café") {
				t.Errorf("%s:\n got %s\nwant %s", name, got, want)
			}
		}
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	for _, name := range []string{"plan.mps", "plan.mps.bz2", "peers/glpsol.lp", frozenModel} {
		text := strings.TrimSpace(sample(t, name))
		for size := range len(text) {
			if _, _, err := read(text[:size], modelfile.Options{}); err == nil {
				t.Errorf("%s is accepted after %d bytes", name, size)
			}
		}
	}
}

func TestNotAModel(t *testing.T) {
	checkReadings(t, modelfile.Options{}, []reading{
		{"empty", " |", "f: the file is empty", ""},
		{"fence", "```lp|min x|end|```", "f:1: not a model: expected NAME or ROWS (MPS), Minimize or Maximize (LP) or { (JSON), found \"```lp\"; remove", ""},
		{"JSON with a comment", "// a plan|{}", "f:2: a comment comes before {", ""},
		{"JSON with a last comma", `{"name": "a",|}`, "f:2: malformed JSON: a comma stands before", ""},
		{"table", "||a,b|1,2", "f:3: not a model", ""},
	})
}

func TestErrorKinds(t *testing.T) {
	if _, err := modelfile.ReadFile("testdata/missing", modelfile.Options{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	for _, text := range []string{"ROWS\nSOS\n", "min: x; int x;"} {
		if _, _, err := read(text, modelfile.Options{}); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestLongNumbersAreLimitedTogether(t *testing.T) {
	text := "min\nst\n" + strings.Repeat("1e5000 x >= 1\n", 10000) + "end\n"
	if _, _, err := read(text, modelfile.Options{}); !errors.Is(err, files.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestColumnsDoNotShareCapacity(t *testing.T) {
	for _, column := range mustRead(t, sample(t, "plan.mps")).Columns {
		if cap(column.Entries) > len(column.Entries) {
			t.Errorf("appending to %s would overwrite the next column", column.Name)
		}
	}
}

func BenchmarkReadFile(b *testing.B) {
	for _, c := range testutil.Corpus(b) {
		switch c.Name {
		case "netlib/afiro", "netlib/25fv47", "netlib/80bau3b", "maros/CONT-100":
			b.Run(c.Name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := modelfile.ReadFile(c.Path, modelfile.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestJunkIsRefusedByItsOpening(t *testing.T) {
	junk := strings.NewReader("\n\n" + strings.Repeat("yes\n", 1<<20))
	_, err := modelfile.Read(junk, "f", modelfile.Options{})
	if err == nil || !strings.HasPrefix(err.Error(), "f:3: not a model") || junk.Len() < 3<<20 {
		t.Errorf("got %v with %d bytes unread", err, junk.Len())
	}
}

func TestErrorsNameAnUnnamedModel(t *testing.T) {
	_, err := modelfile.Read(strings.NewReader("min\n x\nst\n x <= y\nend\n"), "", modelfile.Options{})
	if want := `model:4: expected a number (variables belong on the left), found "y"`; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// A large LP file is counted before it is read, by a pass that takes "bin" for a section.
func TestLargeLPFile(t *testing.T) {
	const text = "min x + 2y\nst\na: x + y - x >= 1\nbin + y <= 4\nz + x = 2\nbounds\nz free\nend\n"
	padding := strings.Repeat("\\"+strings.Repeat(" ", 1023)+"\n", 32<<10)
	if got, want := describe(mustRead(t, padding+text)), describe(mustRead(t, text)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
