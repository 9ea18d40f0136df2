package testutil

import (
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

// layers gives each folder in the manual's table the number of its row, from the top.
type layers map[string]int

func documentedLayers(t *testing.T) layers {
	t.Helper()
	page, err := os.ReadFile("../../docs/architecture.md")
	check(t, err)
	_, section, _ := strings.Cut(string(page), "## Layers")
	section, _, _ = strings.Cut(section, "\n## ")
	quoted, table := regexp.MustCompile("`([a-z/-]*[a-z])`"), layers{}
	for row, line := range strings.Split(section, "\n") {
		cells := strings.Split(line, "|")
		if len(cells) != 5 {
			continue
		}
		for parent, cell := range map[string]string{"": cells[2], "internal": cells[3]} {
			for _, name := range quoted.FindAllStringSubmatch(cell, -1) {
				table[path.Join(parent, name[1])] = row
			}
		}
	}
	return table
}

// folderOf returns the nearest folder of the table that holds the package, or ".".
func (l layers) folderOf(importPath string) string {
	folder := strings.TrimPrefix(importPath, module+"/")
	if importPath == module {
		folder = "uso"
	}
	for l[folder] == 0 && folder != "." {
		folder = path.Dir(folder)
	}
	return folder
}

func TestImportsPointDownTheLayers(t *testing.T) {
	table, used := documentedLayers(t), map[string]bool{}
	for _, line := range goList(t, `{{.ImportPath}}|{{.Dir}}|{{join .Imports " "}}`, module+"/...") {
		fields := strings.Split(line, "|")
		_, err := os.ReadDir(fields[1]) // so that go test does not reuse a result from before a change
		check(t, err)
		folder := table.folderOf(fields[0])
		if used[folder] = true; folder == "." {
			t.Errorf("%s is in no layer of docs/architecture.md", fields[0])
		}
		for imported := range strings.FieldsSeq(fields[2]) {
			if other := table.folderOf(imported); strings.HasPrefix(imported, module) && other != "." && table[other] < table[folder] {
				t.Errorf("%s imports %s from a higher layer", fields[0], imported)
			}
		}
	}
	for folder := range table {
		if !used[folder] {
			t.Errorf("docs/architecture.md lists %s, which has no package", folder)
		}
	}
}
