package certify_test

import (
	"go/build"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const module = "github.com/uso-exact/uso/"

func packageIn(t *testing.T, folder string) *build.Package {
	t.Helper()
	p, err := build.ImportDir("../"+folder, 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// trustedFiles leaves out the files that read and write certificates, whose names begin with "file".
func trustedFiles(t *testing.T) []string {
	return slices.DeleteFunc(packageIn(t, "certify").GoFiles, func(name string) bool {
		return strings.HasPrefix(name, "file")
	})
}

func TestTheManualListsTheTrustedFiles(t *testing.T) {
	_, section, _ := strings.Cut(readFile(t, "../docs/certificate.md"), "## What must be trusted")
	var listed []string
	for _, row := range regexp.MustCompile(`(?m)^\|.*\|$`).FindAllString(section, -1) {
		listed = append(listed, regexp.MustCompile(`\w+\.go`).FindAllString(row, -1)...)
	}
	slices.Sort(listed)
	if diff := cmp.Diff(trustedFiles(t), listed); diff != "" {
		t.Error(diff)
	}
}

func TestTheTrustedFilesCompileAlone(t *testing.T) {
	compile := exec.CommandContext(t.Context(), "go", append([]string{"build"}, trustedFiles(t)...)...)
	if output, err := compile.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

// The checkers, and model and rational below them, import only each other and the
// standard library. The files that read certificates may also decode with x/text.
func TestImportsNoSolverCode(t *testing.T) {
	trusted := []string{"certify", "certify/plain", "certify/vipr", "model", "rational"}
	for _, folder := range trusted {
		for imported, places := range packageIn(t, folder).ImportPos {
			ours, isOurs := strings.CutPrefix(imported, module)
			top, _, _ := strings.Cut(imported, "/")
			isStandard := !strings.Contains(top, ".") && !strings.Contains(imported, "rand")
			for _, place := range places {
				decodes := strings.HasPrefix(filepath.ToSlash(place.Filename), "../certify/file") && strings.HasPrefix(imported, "golang.org/x/text/")
				if !isStandard && !decodes && (!isOurs || !slices.Contains(trusted, ours)) {
					t.Errorf("%s imports %s", place.Filename, imported)
				}
			}
		}
	}
}
