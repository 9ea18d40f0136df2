package testutil

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"
)

const (
	module     = "github.com/uso-exact/uso"
	recordPath = "testdata/api.txt"
)

// compiled returns an importer of the module's packages, and of those that they import.
func compiled(t *testing.T) types.Importer {
	t.Helper()
	exports := map[string]string{}
	for _, line := range goList(t, "{{.ImportPath}} {{.Export}}", "-export", "-deps", module+"/...") {
		importPath, file, _ := strings.Cut(line, " ")
		exports[importPath] = file
	}
	return importer.ForCompiler(token.NewFileSet(), "gc", func(importPath string) (io.ReadCloser, error) {
		return os.Open(exports[importPath])
	})
}

// publicPackages has the compiler describe every package that users can import.
func publicPackages(t *testing.T, from types.Importer) []*types.Package {
	t.Helper()
	var packages []*types.Package
	for _, line := range goList(t, "{{.Name}} {{.ImportPath}} {{.Dir}}", module+"/...") {
		fields := strings.SplitN(line, " ", 3)
		if fields[0] == "main" || strings.Contains(fields[1], "/internal/") {
			continue
		}
		_, err := os.ReadDir(fields[2]) // so that go test does not reuse a result from before a change
		check(t, err)
		p, err := from.Import(fields[1])
		check(t, err)
		packages = append(packages, p)
	}
	return packages
}

func goList(t *testing.T, format string, args ...string) []string {
	t.Helper()
	list := exec.CommandContext(t.Context(), "go", append([]string{"list", "-f", format}, args...)...)
	list.Stderr = t.Output()
	out, err := list.Output()
	check(t, err)
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A record holds Go declarations without bodies, in one file for each package.
// It imports those packages from its own text, and any others from the compiler.
type record struct {
	*txtar.Archive
	others  types.Importer
	checked map[string]*types.Package
}

func (r record) Import(importPath string) (*types.Package, error) {
	if p := r.checked[importPath]; p != nil {
		return p, nil
	}
	for _, file := range r.Files {
		if file.Name != importPath {
			continue
		}
		positions := token.NewFileSet()
		syntax, err := parser.ParseFile(positions, path.Base(importPath), file.Data, 0)
		if err != nil {
			return nil, err
		}
		config := types.Config{Importer: r, IgnoreFuncBodies: true}
		r.checked[importPath], err = config.Check(importPath, positions, []*ast.File{syntax}, nil)
		return r.checked[importPath], err
	}
	return r.others.Import(importPath)
}

// breaches lists the changes from the recorded declarations that could break a program.
func breaches(t *testing.T, recorded *txtar.Archive, from types.Importer) (messages []string) {
	t.Helper()
	r, old := record{recorded, from, map[string]*types.Package{}}, &apidiff.Module{Path: module}
	for _, file := range recorded.Files {
		p, err := r.Import(file.Name)
		check(t, err)
		old.Packages = append(old.Packages, p)
	}
	current := &apidiff.Module{Path: module, Packages: publicPackages(t, from)}
	for _, change := range apidiff.ModuleChanges(old, current).Changes {
		if !change.Compatible {
			messages = append(messages, change.Message)
		}
	}
	return messages
}

func TestRecordedAPIIsKept(t *testing.T) {
	from := compiled(t)
	recorded, err := txtar.ParseFile(recordPath)
	check(t, err)
	if os.Getenv("RECORD") != "" {
		// What was shown once stays in the record, even if the manual drops the topic.
		recorded.Files = declarationsShownIn(manualAndExamples(t)+namesIn(recorded), publicPackages(t, from))
		check(t, os.WriteFile(recordPath, txtar.Format(recorded), 0o666))
	}
	for _, message := range breaches(t, recorded, from) {
		t.Error(message)
	}
}

func TestARemovalAndAChangeAreNoticed(t *testing.T) {
	const declarations = "package rational\nfunc Gone()\nfunc Parse()\n"
	recorded := &txtar.Archive{Files: []txtar.File{{Name: module + "/rational", Data: []byte(declarations)}}}
	if messages := breaches(t, recorded, compiled(t)); len(messages) != 2 {
		t.Errorf("got %q, want one message for each function", messages)
	}
}
