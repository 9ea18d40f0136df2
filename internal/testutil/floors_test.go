package testutil

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// documentedFloors numbers the floors of the manual's table from the top, and returns that of each package.
func documentedFloors(t *testing.T) map[string]int {
	t.Helper()
	page, err := os.ReadFile("../../docs/architecture.md")
	check(t, err)
	quoted, floors, floor := regexp.MustCompile("`([a-z/-]+)`"), map[string]int{}, 0
	for _, row := range regexp.MustCompile(`(?m)^\|(.*?)\|(.*?)\|`).FindAllStringSubmatch(string(page), -1) {
		if strings.TrimSpace(row[1]) != "" {
			floor++
		}
		for _, name := range quoted.FindAllStringSubmatch(row[2], -1) {
			floors[strings.TrimSuffix(module+"/"+name[1], "/uso")] = floor
		}
	}
	return floors
}

func TestNothingImportsFromAFloorAbove(t *testing.T) {
	floors, exists := documentedFloors(t), map[string]bool{}
	for _, line := range goList(t, `{{.ImportPath}}|{{.Dir}}|{{join .Imports " "}}`, module+"/...") {
		fields := strings.Split(line, "|")
		_, err := os.ReadDir(fields[1]) // so that go test does not reuse a result from before a change
		check(t, err)
		name := fields[0]
		exists[name] = true
		if floors[name] == 0 {
			t.Errorf("%s is not in docs/architecture.md", name)
		}
		for imported := range strings.FieldsSeq(fields[2]) {
			if floors[imported] != 0 && floors[imported] < floors[name] {
				t.Errorf("%s imports %s from a floor above", name, imported)
			}
		}
	}
	for name := range floors {
		if !exists[name] {
			t.Errorf("docs/architecture.md lists %s, which is no package", name)
		}
	}
}
