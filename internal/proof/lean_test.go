package proof

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

var (
	kernelCases  = flag.Int("kernel-cases", 24, "the number of cases whose proofs Lean's kernel checks, the named ones first")
	kernelCorpus = flag.Bool("kernel-corpus", false, "have Lean's kernel check the benchmark models of up to 60 rows and 100 columns")
)

func leanProofOf(t *testing.T, m *model.Model, level certify.Level) string {
	t.Helper()
	result, err := uso.Solve(t.Context(), m, uso.Options{Prove: level})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := Write(t.Context(), &text, m, result, Options{Format: Lean, Version: "v1"}); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func compile(t *testing.T, text string) (string, error) {
	t.Helper()
	if testing.Short() {
		t.Skip("Lean takes a second or more for each proof")
	}
	folder, _ := testutil.Lean(t)
	path := filepath.Join(t.TempDir(), "Proof.lean")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "lake", "env", "lean", path)
	cmd.Dir = folder
	said, err := cmd.CombinedOutput()
	return string(said), err
}

func expectTheorem(t *testing.T, text string) {
	t.Helper()
	const want = "'result' depends on axioms: [propext, Classical.choice, Quot.sound]\n"
	if said, err := compile(t, text); err != nil || said != want {
		t.Errorf("%v: %s\n%.5000s", err, said, text)
	}
}

func read(t *testing.T, text string) *model.Model {
	return modelOf(t, testutil.Case{Name: "test", MPS: text})
}

func TestTheKernelAcceptsTheCases(t *testing.T) {
	for _, c := range testutil.Cases(t)[:*kernelCases] {
		t.Run(c.Name, func(t *testing.T) { expectTheorem(t, leanProofOf(t, modelOf(t, c), certify.Sink)) })
	}
}

func TestTheKernelAcceptsTheCorpus(t *testing.T) {
	if !*kernelCorpus {
		t.Skip("takes minutes; give -kernel-corpus")
	}
	for _, entry := range testutil.Corpus(t) {
		if entry.Rows > 60 || entry.Columns > 100 {
			continue
		}
		t.Run(entry.Name, func(t *testing.T) {
			m, err := modelfile.ReadFile(entry.Path, modelfile.Options{})
			if err != nil {
				t.Fatal(err)
			}
			expectTheorem(t, leanProofOf(t, m, certify.Sink))
		})
	}
}

const (
	optimalLP    = "Maximize\n 3 x + 2 y - 0.5\nSubject To\n a: x + y <= 4\n b: x + 3 y <= 9\nBounds\n x <= 3\nEnd\n"
	infeasibleLP = "Minimize\n x\nSubject To\n a: x + y >= 5\n b: x + y <= 2\nEnd\n"
	unboundedLP  = "Minimize\n - x\nSubject To\n a: x - y <= 2\nEnd\n"
	optimalQP    = "Minimize\n - x + [ 2 x^2 + 6 x * y + 10 y^2 ] / 2\nSubject To\n a: x + y >= 1\nEnd\n"
)

func TestEachLevelClaimsWhatItProves(t *testing.T) {
	for text, claims := range map[string][2]string{
		optimalLP:    {"model.objective (point K x) = ofRat 10.5", "model.ShortestOptimum"},
		infeasibleLP: {"model.Infeasible K", "model.SmallestShift"},
		unboundedLP:  {"model.Unbounded K", "model.SmallestCostChange"},
	} {
		for level := certify.Answer; level <= certify.Sink; level++ {
			t.Run(claims[1]+"/"+level.String(), func(t *testing.T) {
				proof := leanProofOf(t, read(t, text), level)
				_, theorem, _ := strings.Cut(proof, "\ntheorem result ")
				if !strings.Contains(theorem, claims[0]) || strings.Contains(theorem, claims[1]) != (level >= certify.Shortest) ||
					strings.Contains(theorem, "model.Sink") != (level == certify.Sink) {
					t.Error(theorem)
				}
				expectTheorem(t, proof)
			})
		}
	}
}

func TestAFalseClaimDoesNotCompile(t *testing.T) {
	for name, c := range map[string]struct{ model, old, with string }{
		"the objective":           {optimalLP, "10.5", "10.25"},
		"the claim alone":         {optimalLP, "ofRat 10.5", "ofRat 11"},
		"the sense":               {optimalLP, "maximize := true", "maximize := false"},
		"a cost":                  {optimalLP, "cost := 2", "cost := 4"},
		"a column's bound":        {optimalLP, "upper := some 3", "upper := some 4"},
		"a row's bound":           {optimalLP, "upper := some 4", "upper := some 5"},
		"a coefficient":           {optimalLP, `"y" ↦ 3`, `"y" ↦ 7`},
		"an undeclared name":      {optimalLP, `"y" ↦ 3`, `"y" ↦ 3, "z" ↦ 1`},
		"the vertex":              {optimalLP, `rowUpper := ["b"]`, `rowUpper := ["a", "b"]`},
		"a contradiction's bound": {infeasibleLP, "lower := some 5", "lower := some 2"},
		"a ray's coefficient":     {unboundedLP, `"y" ↦ -1`, `"y" ↦ 1`},
		"a product":               {optimalQP, `("x", "x") ↦ 1`, `("x", "x") ↦ 2`},
		"convexity, away from x":  {optimalQP, `("y", "y") ↦ 5`, `("y", "y") ↦ -5`},
	} {
		t.Run(name, func(t *testing.T) {
			proof := leanProofOf(t, read(t, c.model), certify.Sink)
			if !strings.Contains(proof, c.old) {
				t.Fatal(proof)
			}
			said, err := compile(t, strings.ReplaceAll(proof, c.old, c.with))
			if err == nil || !strings.Contains(said, "check model answer witness") && !strings.Contains(said, "ype mismatch") {
				t.Errorf("%v: %s", err, said)
			}
		})
	}
}

func TestNamesStayTextInLean(t *testing.T) {
	names := []string{`" ↦ 1] /- `, "-/ sorry", "a\\", "two\nlines\r", "é😀«»", "\u202eright\x00", "model", "{x}\t", "\U000e0001"}
	m := &model.Model{Name: "\n#eval 1 /-"}
	for j, name := range names {
		m.Rows = append(m.Rows, model.Row{Name: name, Bounds: model.AtLeast(rational.New(int64(j-3), 3))})
		m.Columns = append(m.Columns, model.Column{Name: name, Cost: rational.Int(1), Entries: []model.Entry{{Row: j, Value: rational.Int(1)}}})
	}
	proof := leanProofOf(t, m, certify.Sink)
	if strings.ContainsAny(proof, "\r\t\x00\u202e") {
		t.Errorf("%q", proof)
	}
	const sameNames = `example : (model.columnNames.drop 2).take 2 = [.ofList ['a', '\\'], "two\nlines\r"] := rfl`
	expectTheorem(t, proof+sameNames)
}

// This Q has a kernel, and is too large and dense to go without a witness.
func TestTheKernelChecksAWitnessAndCrossedBounds(t *testing.T) {
	m := &model.Model{}
	for i := range 12 {
		m.Columns = append(m.Columns, model.Column{Name: strings.Repeat("x", i+1), Cost: rational.Int(-1), Bounds: model.AtLeast(rational.Number{})})
		for j := range i + 1 {
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: i, J: j, Value: rational.New(int64(min(j+1, 11)), 7)})
		}
	}
	proof := leanProofOf(t, m, certify.Sink)
	if strings.Contains(proof, "kernel := []") || strings.Contains(proof, "factor := []") {
		t.Error(proof)
	}
	expectTheorem(t, proof)
	m.Rows = []model.Row{{Name: "crossed", Bounds: model.Between(rational.Int(2), rational.Int(1))}}
	expectTheorem(t, leanProofOf(t, m, certify.Sink))
	expectTheorem(t, leanProofOf(t, &model.Model{}, certify.Sink))
}

// Each pair of twins is equal for every ε, so the row that orders it is a tie that M's entries reach.
func TestTheKernelChecksTiesOfSymmetry(t *testing.T) {
	const pairs = 8
	one := rational.Int(1)
	m := &model.Model{Rows: []model.Row{{Name: "total", Bounds: model.AtLeast(rational.Int(100))}}}
	for pair := range pairs {
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint("order", pair), Bounds: model.AtMost(rational.Number{})})
		for _, sign := range []rational.Number{one, one.Neg()} {
			m.Quadratic = append(m.Quadratic, model.QuadraticEntry{I: len(m.Columns), J: len(m.Columns), Value: rational.Int(int64(pair + 1))})
			m.Columns = append(m.Columns, model.Column{
				Name: fmt.Sprint("x", len(m.Columns)), Entries: []model.Entry{{Row: 0, Value: one}, {Row: pair + 1, Value: sign}},
			})
		}
	}
	proof := leanProofOf(t, m, certify.Sink)
	if !strings.Contains(proof, "rowUpper := []") {
		t.Error(proof)
	}
	expectTheorem(t, proof)
}

func TestTheManualsCorollary(t *testing.T) {
	m, err := modelfile.ReadFile(filepath.Join(testutil.Root(t), "examples", "workshop.lp"), modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, rest, found := strings.Cut(sourceOf(t, "docs/lean.md"), "```lean\n")
	corollary, _, _ := strings.Cut(rest, "```")
	if !found || !strings.Contains(corollary, "result Rat") {
		t.Fatal(corollary)
	}
	expectTheorem(t, leanProofOf(t, m, certify.Sink)+corollary)
}

func sourceOf(t *testing.T, path string) string {
	text, err := os.ReadFile(filepath.Join(testutil.Root(t), path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Such declarations could change how a statement is read, or what the compiled checker runs.
func TestTheLibraryDeclaresNothingThatARefereeMisses(t *testing.T) {
	suspect := regexp.MustCompile(`(?m)^.*\b(instance|macro|macro_rules|notation|infix[lr]?|syntax|elab|axiom|unsafe|implemented_by|extern|native_decide|set_option)\b`)
	var found []string
	err := fs.WalkDir(os.DirFS(testutil.Root(t)), "lean", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".lake" {
			return fs.SkipDir
		}
		if err == nil && strings.HasSuffix(path, ".lean") && entry.Name() != "Statement.lean" {
			for _, line := range suspect.FindAllString(sourceOf(t, path), -1) {
				found = append(found, entry.Name()+": "+line)
			}
		}
		return err
	})
	want := []string{
		"Convexity.lean: scoped macro", "Convexity.lean: scoped macro", // the entries of a witness
		"Json.lean: instance",
		"Sums.lean: attribute [local instance", "Sums.lean: macro", // a tactic
	}
	if diff := cmp.Diff(want, found); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestTheAdviceForALargeModelLeadsToAProof(t *testing.T) {
	m := &model.Model{Rows: []model.Row{{Name: "sum", Bounds: model.AtLeast(rational.Int(1))}}}
	for j := range 20_000 {
		m.Columns = append(m.Columns, model.Column{
			Name: fmt.Sprint("x", j), Cost: rational.Int(int64(j % 7)), Bounds: model.AtLeast(rational.Number{}),
			Entries: []model.Entry{{Value: rational.Int(1)}},
		})
	}
	if err := FitsKernel(m, certify.Answer); err == nil || !strings.Contains(err.Error(), "lake exe check") {
		t.Fatal(err)
	}
	text, result, err := proofOf(t, m, Options{Format: Lean})
	if err == nil || text != "" {
		t.Fatalf("%d bytes are written", len(text))
	}
	folder, _ := testutil.Lean(t)
	modelPath, path := filepath.Join(t.TempDir(), "M.json"), filepath.Join(t.TempDir(), "C.json")
	var modelText, certificate bytes.Buffer
	err = errors.Join(modelfile.Write(&modelText, m, modelfile.JSON, nil), certify.Write(&certificate, m, result.Certificate))
	if err := errors.Join(err, os.WriteFile(modelPath, modelText.Bytes(), 0o600), os.WriteFile(path, certificate.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "lake", "exe", "check", modelPath, path)
	cmd.Dir = folder
	if said, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(said), "accepted") {
		t.Errorf("%v: %s", err, said)
	}
}

func TestTheRefereeReadsUnder150Lines(t *testing.T) {
	lines := 0
	for _, name := range []string{"UsoExact/Statement.lean", "UsoExact.lean"} {
		lines += strings.Count(sourceOf(t, "lean/"+name), "\n")
	}
	if lines >= 150 {
		t.Errorf("there are %d", lines)
	}
}
