package certify_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// A leanChecker runs the compiled checker of the folder lean.
type leanChecker struct {
	program, folder string
	verdicts        map[bool]int
	asked           int
}

// thirdChecker, if not nil, must agree with every verdict of check and checkConvexity.
var thirdChecker *leanChecker

func newLeanChecker(t testing.TB) *leanChecker {
	_, program := testutil.Lean(t)
	return &leanChecker{program: program, folder: t.TempDir(), verdicts: map[bool]int{}}
}

func (l *leanChecker) run(t testing.TB, modelText, certificateText string) (code int, output string) {
	t.Helper()
	for name, text := range map[string]string{"model.json": modelText, "proof.json": certificateText} {
		if err := os.WriteFile(filepath.Join(l.folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), l.program, "model.json", "proof.json")
	cmd.Dir = l.folder
	said, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), string(said)
}

func (l *leanChecker) expect(t testing.TB, m *model.Model, c *certify.Certificate, verdict error) {
	t.Helper()
	if l == nil || verdict != nil && !isRejection(verdict) {
		return
	}
	modelText, text := jsonOf(t, m), written(t, m, c)
	if code, said := l.run(t, modelText, text); (code == 0) != (verdict == nil) || code > 2 || code < 0 {
		t.Fatalf("Check says %v, but Lean says %s of %s and %s", verdict, said, modelText, text)
	}
	l.verdicts[verdict == nil]++
}

// expectSometimes is for tests that make thousands of small checks, since each here starts a process.
func (l *leanChecker) expectSometimes(t testing.TB, m *model.Model, c *certify.Certificate, verdict error) {
	t.Helper()
	if l == nil {
		return
	}
	if l.asked++; l.asked <= 100 || l.asked%7 == 0 {
		l.expect(t, m, c, verdict)
	}
}

func jsonOf(t testing.TB, m *model.Model) string {
	t.Helper()
	var text strings.Builder
	if err := modelfile.Write(&text, m, modelfile.JSON, nil); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestLeanAgrees(t *testing.T) {
	if testing.Short() {
		t.Skip("starts thousands of processes")
	}
	thirdChecker = newLeanChecker(t)
	defer func() { thirdChecker = nil }()
	for name, test := range map[string]func(*testing.T){
		"altered cases":      TestCheckersAgreeOnAlteredCases,
		"seeded alterations": TestSeededAlterationsAreRejected,
		"random models":      TestCheckersAgreeOnRandomModels,
		"each cause":         TestEachRejectionNamesItsCause,
		"a broken tie":       TestTieThatBreaksLater,
		"no witness":         TestConvexityWithoutAWitness,
		"witnesses":          TestConvexityWitnesses,
		"false witnesses":    TestNoWitnessPassesAnIndefiniteMatrix,
		"a block left alone": TestABlockThatTheWitnessLeavesAloneIsEliminated,
		"the corpus":         TestCheckersAgreeOnTheCorpus,
	} {
		thirdChecker.asked = 0
		t.Run(name, test)
	}
	for _, tc := range cases(t) {
		if code, said := thirdChecker.run(t, jsonOf(t, parseModel(t, tc.MPS)), string(tc.Certificate)); code != 0 {
			t.Errorf("%s: %s", tc.Name, said)
		}
	}
	t.Log(thirdChecker.verdicts)
}

const leanModel = `{"format": "uso-exact-model/1", "sense": "Maximize", "constant": 1e1,
"columns": [{"name": "a\u00e9\ud83d\ude00", "cost": "3/2", "lower": 0, "upper": null}, {"name": "b", "upper": "-.5"}],
"rows": [{"name": "r", "upper": "+2.0E0", "coefficients": {"aé😀": 1}}],
"quadratic": [{"first": "b", "second": "b", "value": -2}]}`

const leanCertificate = `{"format": "uso-exact/1", "status": "optimal", "proves": "answer", "objective": "51/4",
"terms": [{"power": -1, "x": null},
{"power": 0, "denominator": "2", "x": {"aé😀": "+4", "b": "-2/2"}, "y": {"r": "-3"}}]}`

func TestLeanReadsWhatVerifyReads(t *testing.T) {
	lean := newLeanChecker(t)
	if err := verify(t, parseModel(t, leanModel), leanCertificate); err != nil {
		t.Fatal(err)
	}
	onWindows := func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") + "\r\n" }
	if code, said := lean.run(t, onWindows(leanModel), onWindows(leanCertificate)); code != 0 || !strings.Contains(said, "51/4") {
		t.Error(said)
	}
	for _, name := range []string{"sink", "crossed"} {
		frozen := "frozen/certificate-1/" + name
		if code, said := lean.run(t, jsonOf(t, parseModel(t, testutil.File(t, frozen+".mps"))), testutil.File(t, frozen+".v1.json")); code != 0 {
			t.Errorf("%s: %s", name, said)
		}
	}
}

func TestLeanNamesTheFaultOfAFile(t *testing.T) {
	lean := newLeanChecker(t)
	for _, c := range []struct{ old, with, want string }{
		{`"upper": null`, `"lower": 1`, `model.json:2: the key "lower" is repeated`},
		{`"upper": null`, `"uper": null`, `model.json:2: unknown key "uper"`},
		{`"name": "b"`, `"name": "aé😀"`, `model.json:2: the column "aé😀" is repeated`},
		{`{"aé😀": 1}`, `{"c": 1}`, `model.json:3: the model has no column "c"`},
		{`1e1`, `1e999999999`, `model.json:1: "1e999999999" is not a decimal`},
		{`"3/2"`, `"3/0"`, `model.json:2: "3/0" is not a decimal`},
		{`"value": -2}`, `"value": -2}, {"first": "b", "second": "b", "value": 0}`, `model.json:4: the product of "b" and "b" is repeated`},
		{`"3/2"`, `null`, `model.json:2: "cost" cannot be null`},
		{`{"aé😀": 1}`, `{"b": null}`, `model.json:3: "b" cannot be null`},
		{`"Maximize"`, `null`, `model.json:1: "sense" cannot be null`},
		{`"Maximize"`, `"most"`, `model.json:1: the sense must be`},
		{`\ude00`, ``, `model.json:2: half of a surrogate pair`},
		{`-2}]}`, `-2}]`, `model.json:4: the file ends too early`},
		{`-2}]}`, `-2}]}{}`, `model.json:4: text follows`},
		{`1e1`, strings.Repeat("[", 1_000_000), `model.json:1: the JSON is nested more deeply`},
		{`"Maximize"`, "\"\xff\"", `model.json: expected uncompressed JSON in UTF-8`},
		{`"power": 0`, `"power": 1`, `proof.json:3: expected the power 0`},
		{`"denominator": "2"`, `"denominator": "0"`, `proof.json:3: expected a positive integer`},
		{`"51/4"`, `"12.75"`, `proof.json:1: "12.75" is not an integer or p/q`},
		{`"proves": "answer"`, `"proves": "sink"`, `proof.json:1: the key "sink" is missing`},
		{`"optimal"`, `"unbounded"`, `proof.json:1: only an optimum has an objective`},
	} {
		code, said := lean.run(t, strings.Replace(leanModel, c.old, c.with, 1), strings.Replace(leanCertificate, c.old, c.with, 1))
		if code != 2 || !strings.Contains(said, c.want) {
			t.Errorf("with %.40s: exit code %d and %s", c.with, code, said)
		}
	}
}

// The advice is that of convert and of verify --expand, whose work this test does through the library.
func TestLeanAdviceLeadsToAVerdict(t *testing.T) {
	lean, text := newLeanChecker(t), strings.Replace(leanModel, `"3/2"`, `"0x1.8p0"`, 1)
	m := parseModel(t, text)
	result, err := uso.Solve(t.Context(), m, uso.Options{})
	if err != nil {
		t.Fatal(err)
	}
	full := written(t, m, result.Certificate)
	for _, c := range []struct{ model, certificate, want string }{
		{text, full, "uso-exact convert"},
		{"max: 2x;", full, "uso-exact convert"},
		{jsonOf(t, m), written(t, m, result.Compact(m)), "--expand FILE"},
		{jsonOf(t, m), full, "accepted"},
	} {
		if _, said := lean.run(t, c.model, c.certificate); !strings.Contains(said, c.want) {
			t.Errorf("want %q, got %s", c.want, said)
		}
	}
}

// Whatever Lean's readers make of two files, verify must reach the same verdict if it reads them too.
func FuzzLeanReaders(f *testing.F) {
	lean := newLeanChecker(f)
	f.Add(leanModel, leanCertificate)
	for _, tc := range testutil.Cases(f)[:9] {
		f.Add(jsonOf(f, parseModel(f, tc.MPS)), string(tc.Certificate))
	}
	f.Fuzz(func(t *testing.T, modelText, text string) {
		code, said := lean.run(t, modelText, text)
		if code == 2 && regexp.MustCompile(`^check: (model|proof).json:`).MatchString(said) {
			return
		}
		if code != 0 && code != 1 || strings.Contains(said, "PANIC") {
			t.Fatalf("exit code %d and %s", code, said)
		}
		m, err := modelfile.Read(strings.NewReader(modelText), "test", modelfile.Options{})
		if err != nil {
			return
		}
		if err = verify(t, m, text); (err == nil || isRejection(err)) && (err == nil) != (code == 0) {
			t.Fatalf("verify says %v, but Lean says %s", err, said)
		}
	})
}
