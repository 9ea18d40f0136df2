package uso

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/testutil"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

// An audit hands certificates to testdata/audit, a checker in Python that shares
// nothing with the product, not even the reading of the model.
type audit struct {
	folder    string
	names     []string
	arguments []string
}

func newAudit(t *testing.T) *audit {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("the audit needs python3")
	}
	return &audit{folder: t.TempDir()}
}

func (a *audit) file(t *testing.T, ending string, content []byte) string {
	path := filepath.Join(a.folder, fmt.Sprint(len(a.names), ending))
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func (a *audit) add(t *testing.T, name, modelPath string, m *model.Model, c *certify.Certificate) {
	var text bytes.Buffer
	if err := certify.Write(&text, m, c); err != nil {
		t.Fatal(err)
	}
	a.arguments = append(a.arguments, modelPath, a.file(t, ".json", text.Bytes()))
	a.names = append(a.names, name)
}

// expect runs the audit, and wants each of its verdicts to begin with the given word.
func (a *audit) expect(t *testing.T, word string) {
	command := exec.CommandContext(t.Context(), "python3", append([]string{"-B", "testdata/audit/audit.py"}, a.arguments...)...)
	command.Stderr = t.Output()
	output, err := command.Output()
	verdicts := strings.Split(strings.TrimSpace(string(output)), "\n")
	if err != nil || len(verdicts) != len(a.names) {
		t.Fatalf("got %d verdicts on %d certificates, and the error %v", len(verdicts), len(a.names), err)
	}
	for k, verdict := range verdicts {
		if !strings.HasPrefix(verdict, word) {
			t.Errorf("%s: %s", a.names[k], verdict)
		}
	}
}

func TestTheAuditAcceptsEveryLevelOfTheCases(t *testing.T) {
	a := newAudit(t)
	for _, c := range testutil.Cases(t) {
		m, path := parse(t, c.MPS), a.file(t, ".mps", []byte(c.MPS))
		for level := certify.Answer; level <= certify.Sink; level++ {
			a.add(t, fmt.Sprint(c.Name, " at ", level), path, m, mustSolve(t, m, Options{Prove: level}).Certificate)
		}
	}
	a.expect(t, "accepted")
}

func TestTheAuditRejectsAFalseObjective(t *testing.T) {
	a := newAudit(t)
	text := testutil.NamedCase(t, "tie-by-symmetry").MPS
	m := parse(t, text)
	c := mustSolve(t, m, Options{}).Certificate
	c.Objective = c.Objective.Add(rational.Int(1))
	a.add(t, "a false objective", a.file(t, ".mps", []byte(text)), m, c)
	a.expect(t, "rejected")
}

func TestTheAuditAcceptsCorpusCertificates(t *testing.T) {
	a := newAudit(t)
	eachCorpusModel(t, 200, 400, func(t *testing.T, expected testutil.CorpusModel, m *model.Model) {
		if expected.Status != "nonconvex" {
			a.add(t, expected.Name, expected.Path, m, mustSolve(t, m, Options{}).Certificate)
		}
	})
	a.expect(t, "accepted")
}
