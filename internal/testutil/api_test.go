package testutil

import (
	"bytes"
	"encoding/json"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
)

const (
	module   = "github.com/uso-exact/uso"
	baseline = "testdata/api.json"
)

// publicPackages has the compiler describe every package that users can import.
func publicPackages(t *testing.T) []*types.Package {
	t.Helper()
	var paths []string
	for _, line := range goList(t, "{{.Name}} {{.ImportPath}} {{.Dir}}", module+"/...") {
		fields := strings.SplitN(line, " ", 3)
		if name, path := fields[0], fields[1]; name != "main" && !strings.Contains(path+"/", "/internal/") {
			paths = append(paths, path)
			_, err := os.ReadDir(fields[2]) // so that go test does not reuse a result from before a change
			check(t, err)
		}
	}
	files := goList(t, "{{.Export}}", append([]string{"-export"}, paths...)...)
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(files[slices.Index(paths, path)])
	})
	var packages []*types.Package
	for _, path := range paths {
		p, err := compiled.Import(path)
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

// A recording maps import paths to export data.
type recording map[string][]byte

func record(t *testing.T, packages []*types.Package) recording {
	t.Helper()
	r := recording{}
	for _, p := range packages {
		// An empty file set leaves out positions, and with them this machine's paths.
		var data bytes.Buffer
		check(t, gcexportdata.Write(&data, token.NewFileSet(), p))
		r[p.Path()] = data.Bytes()
	}
	return r
}

func (r recording) changes(t *testing.T, current []*types.Package) []apidiff.Change {
	t.Helper()
	old, imports := &apidiff.Module{Path: module}, map[string]*types.Package{}
	for path, data := range r {
		p, err := gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), imports, path)
		check(t, err)
		old.Packages = append(old.Packages, p)
	}
	return apidiff.ModuleChanges(old, &apidiff.Module{Path: module, Packages: current}).Changes
}

func TestRecordedAPIIsKept(t *testing.T) {
	current := publicPackages(t)
	if os.Getenv("RECORD") != "" {
		text, err := json.MarshalIndent(record(t, current), "", "  ")
		check(t, err)
		check(t, os.WriteFile(baseline, append(text, '\n'), 0o666))
	}
	text, err := os.ReadFile(baseline)
	check(t, err)
	var recorded recording
	check(t, json.Unmarshal(text, &recorded))
	for _, change := range recorded.changes(t, current) {
		if change.Compatible {
			t.Log("not yet recorded:", change.Message)
		} else {
			t.Error("incompatible:", change.Message)
		}
	}
}

func TestARemovalIsNoticed(t *testing.T) {
	current := publicPackages(t)
	emptied := slices.Clone(current)
	emptied[0] = types.NewPackage(current[0].Path(), current[0].Name())
	if !slices.ContainsFunc(record(t, current).changes(t, emptied), func(c apidiff.Change) bool { return !c.Compatible }) {
		t.Errorf("emptying %s passed as compatible", current[0].Path())
	}
}
