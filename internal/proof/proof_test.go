package proof

import (
	"errors"
	"fmt"
	"math/bits"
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
	"github.com/uso-exact/uso/rational"
)

func proofOf(t *testing.T, m *model.Model, options Options) (string, *uso.Result, error) {
	t.Helper()
	result, err := uso.Solve(t.Context(), m, uso.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	err = Write(t.Context(), &text, m, result, options)
	return text.String(), result, err
}

func modelOf(t *testing.T, c testutil.Case) *model.Model {
	m, err := modelfile.Read(strings.NewReader(c.MPS), c.Name, modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTheArithmeticOfAllCases(t *testing.T) {
	refused, cases := 0, testutil.Cases(t)
	for _, c := range cases {
		m := modelOf(t, c)
		text, result, err := proofOf(t, m, Options{})
		if errors.Is(err, ErrTooLong) && text == "" {
			refused++
			continue
		}
		if err == nil {
			err = reread(m, result, text)
		}
		if err != nil {
			t.Fatalf("%s: %v\n%s", c.Name, err, text)
		}
	}
	if t.Logf("%d of %d are too long", refused, len(cases)); refused > len(cases)/100 {
		t.Fail()
	}
}

// han is Han's inequality for n variables, as an LP over Shannon's elemental inequalities.
func han(n int) *model.Model {
	all := 1<<n - 1
	m := &model.Model{Name: "han", Columns: make([]model.Column, all)}
	for set := 1; set <= all; set++ {
		m.Columns[set-1].Name = fmt.Sprintf("H%0*b", n, set)
		m.Columns[set-1].Cost = rational.Int(map[int]int64{n - 1: 1, n: int64(1 - n)}[bits.OnesCount(uint(set))])
	}
	add := func(plus, minus []int) {
		for k, set := range append(plus, minus...) {
			if value := map[bool]int64{true: 1, false: -1}[k < len(plus)]; set > 0 {
				m.Columns[set-1].Entries = append(m.Columns[set-1].Entries, model.Entry{Row: len(m.Rows), Value: rational.Int(value)})
			}
		}
		m.Rows = append(m.Rows, model.Row{Name: fmt.Sprint("e", len(m.Rows)), Bounds: model.AtLeast(rational.Number{})})
	}
	for i := range n {
		add([]int{all}, []int{all &^ (1 << i)})
		for j := range i {
			for set := range all {
				if a, b := 1<<i, 1<<j; set&(a|b) == 0 {
					add([]int{set | a, set | b}, []int{set, set | a | b})
				}
			}
		}
	}
	return m
}

func TestHansInequalityNeedsFewRows(t *testing.T) {
	m := han(8)
	text, result, err := proofOf(t, m, Options{})
	if err == nil {
		err = reread(m, result, text)
	}
	rows := strings.Count(text, " times row ")
	if t.Logf("%d of %d rows", rows, len(m.Rows)); err != nil || rows > 60 {
		t.Error(err, text)
	}
}

func TestNoRowCanBeDropped(t *testing.T) {
	m, err := modelfile.Read(strings.NewReader("Minimize\n x + y\nSubject To\n a: x >= 1\n b: y >= 1\n c: 9 x + y >= 10\nBounds\n x = 1\nEnd"), "test.lp", modelfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	text, _, err := proofOf(t, m, Options{})
	if optimum, _, _ := strings.Cut(text, "shortest"); err != nil || strings.Count(optimum, " times row ") != 1 {
		t.Error(err, text)
	}
}

func TestALongProofIsRefusedWithAdviceThatWorks(t *testing.T) {
	m := &model.Model{}
	for j := range mostFacts + 1 {
		m.Columns = append(m.Columns, model.Column{Name: fmt.Sprint("x", j), Bounds: model.AtLeast(rational.Int(1))})
	}
	if text, _, err := proofOf(t, m, Options{}); text != "" || !errors.Is(err, ErrTooLong) {
		t.Fatal(err)
	}
	result, err := uso.Solve(t.Context(), m, uso.Options{Prove: certify.Answer})
	if err := errors.Join(err, Write(t.Context(), new(strings.Builder), m, result, Options{})); err != nil {
		t.Error(err)
	}
}

func TestLaTeXCompilesAndNamesStayText(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	odd := &model.Model{Name: `\end{document}`, Rows: []model.Row{{Name: "100% $ & }", Bounds: model.AtLeast(rational.Int(1))}}}
	for _, name := range []string{`\undefined`, "a_b^c~#{", "größe 中", "two\nlines", "^^5cundefined"} {
		odd.Columns = append(odd.Columns, model.Column{Name: name, Cost: rational.Int(1), Entries: []model.Entry{{Value: rational.Int(1)}}})
		odd.Quadratic = append(odd.Quadratic, model.QuadraticEntry{I: len(odd.Quadratic), J: len(odd.Quadratic), Value: rational.Int(1)})
	}
	models := []*model.Model{odd, han(4)}
	for _, c := range testutil.Cases(t) {
		models = append(models, modelOf(t, c))
	}
	// All go into one document, which saves starting TeX for each.
	var whole strings.Builder
	for k, m := range models {
		text, _, err := proofOf(t, m, Options{Format: LaTeX, Version: "v1_0"})
		if err != nil && !errors.Is(err, ErrTooLong) {
			t.Fatal(err)
		}
		if k > 0 {
			_, text, _ = strings.Cut(text, `\begin{document}`)
		}
		whole.WriteString(strings.TrimSuffix(text, "\\end{document}\n"))
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "all.tex"), []byte(whole.String()+`\end{document}`), 0o600); err != nil {
		t.Fatal(err)
	}
	compile := exec.CommandContext(t.Context(), "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "all.tex")
	compile.Dir = folder
	if log, err := compile.CombinedOutput(); err != nil || regexp.MustCompile(`Missing character`).Match(log) {
		t.Errorf("%v\n%s", err, log[max(len(log)-2000, 0):])
	}
}
