package bench

import (
	"encoding/xml"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

const samplePath = "../../testdata/frozen/bench-1/results-1.tsv"

func sample(t testing.TB) []Record {
	t.Helper()
	records, err := readRecords(samplePath)
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func textOf(records []Record) string {
	text := header
	for _, r := range records {
		text += r.line()
	}
	return text
}

func TestFrozenSampleIsWrittenBackUnchanged(t *testing.T) {
	want, err := os.ReadFile(samplePath)
	if got := textOf(sample(t)); err != nil || got != string(want) {
		t.Errorf("got\n%s\nwant\n%s\n%v", got, want, err)
	}
}

func TestBadRecordsAreLocated(t *testing.T) {
	const start = header + "m\t1\t1\td\tCGAL\t"
	for text, want := range map[string]string{
		"":                            "f:1: want",
		"# uso-exact-bench/2\n":       "f:1: want",
		start + "failed\t1":           "f:3: want 11 values",
		start + "failed\tNaN\t1\t0":   `f:3: seconds is "NaN"`,
		start + "fine\t1\t1\t0":       `f:3: unknown outcome "fine"`,
		start + "optimal\t1\t1\t0\t ": "f:3: an optimal outcome lacks",
	} {
		if _, err := parseRecords(text, "f"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestQuotesInRecords(t *testing.T) {
	r := Record{Model: Model{Name: `"a`}, Runner: "Clp", Outcome: Failed, Note: `the status is "odd"`}
	bySpreadsheet := strings.Replace(r.line(), r.Note, `"the status is ""odd"""`, 1)
	records, err := parseRecords(header+r.line()+bySpreadsheet, "f")
	if err != nil || len(records) != 2 || records[0] != records[1] || records[0].Name != cell(r.Name) || records[0].Note != r.Note {
		t.Errorf("got %+v, %v", records, err)
	}
}

func FuzzParseRecords(f *testing.F) {
	f.Add(textOf(sample(f)))
	f.Fuzz(func(t *testing.T, text string) {
		records, err := parseRecords(text, "f")
		if err != nil {
			return
		}
		if again, err := parseRecords(textOf(records), "f"); err != nil || len(again) != len(records) {
			t.Errorf("%d records came back as %d: %v", len(records), len(again), err)
		}
	})
}

func TestRatios(t *testing.T) {
	r := arrange(sample(t))
	// 1/4, 1/2 against a time-out, and 1 for our failure; the unreadable file is left out.
	if got := r.compare("solve answer", "QSopt_ex")[0]; got.models != 3 || math.Abs(got.mean-0.5) > 1e-6 {
		t.Errorf("the ratio to QSopt_ex is %+v, want 0.5 on 3 models", got)
	}
	// 30, and 120 against a time-out; the model that takes CGAL just 0.1 s is left out.
	if got := r.compare("solve answer", cgalName)[0]; got.models != 2 || math.Abs(got.mean-60) > 1e-6 {
		t.Errorf("the speed-up over CGAL is %+v, want 60 on 2 models", got)
	}
}

func TestReportNamesTheExceptions(t *testing.T) {
	r := arrange(sample(t))
	for _, want := range []string{
		"| solve answer | 7 | 6 | 60.379 | 0.010 | 2048 |",
		"| (solve answer + 0.01 s) / (QSopt_ex + 0.01 s) | 3 | 0.500 |",
		"| CGAL / solve answer, where CGAL needs over 0.1 s | 2 | 60.000 |",
		"- lp/spaces: QSopt_ex cannot read the file.",
		"- lp/lost: solve answer failed (exit code 2).",
		"- qp/saddle: solve answer refuses it as not convex.",
		"- CGAL reached its time limit on qp/hard.",
		"- CGAL gave exactly our status and objective on 2 of the models.",
		"| lp/fast | 2 | 3 | 0.010 | 10 | 0.005 | 0.070 | 5 |  |  |",
	} {
		if !strings.Contains(r.report(), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if !r.Consistent() {
		t.Error("the sample counts as inconsistent")
	}
}

func TestDifferencesAreInconsistent(t *testing.T) {
	for want, change := range map[string]func([]Record){
		"QSopt_ex has another objective than solve answer":    func(r []Record) { r[2].Objective = "1/3" },
		"QSopt_ex says unbounded, but solve answer says opti": func(r []Record) { r[2].Outcome = Unbounded },
		"verify answer rejects the certificate":               func(r []Record) { r[1].Outcome = Rejected },
	} {
		records := sample(t)
		change(records)
		if r := arrange(records); r.Consistent() || !strings.Contains(r.Summary(), want) {
			t.Errorf("want %q in\n%s", want, r.Summary())
		}
	}
}

func TestProfile(t *testing.T) {
	r := arrange(sample(t))
	p := r.newPanel([]string{"solve answer", "QSopt_ex"})
	if p.models != 3 || !slices.Equal(p.curves[0].ratios, []float64{1, 1}) || !slices.Equal(p.curves[1].ratios, []float64{1, 4}) {
		t.Errorf("got %+v", p)
	}
	var svg struct {
		Panels []struct{} `xml:"g"`
	}
	if err := xml.Unmarshal([]byte(r.profile()), &svg); err != nil || len(svg.Panels) != 2 {
		t.Errorf("got %d panels, want one for each peer: %v", len(svg.Panels), err)
	}
}
