package testutil

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// A CorpusModel is a benchmark model with its row of expected.tsv. A text is
// empty, and a count is -1, where the table has no value.
type CorpusModel struct {
	Name string // as in netlib/afiro
	Path string // absolute

	Rows, Columns, Nonzeros int

	Status    string
	Objective string // exact, constant included

	// The squared norms of the shortest solutions and the size of the sink,
	// from a solve in high precision: strong evidence, but no proof.
	XNorm2, YNorm2 string
	Released       int
}

// Corpus lists the benchmark models in the folder $USO_CORPUS, or else in
// shared/corpus beside the repository. It skips the test if there are none.
func Corpus(t testing.TB) []CorpusModel {
	t.Helper()
	folder := os.Getenv("USO_CORPUS")
	if folder == "" {
		folder = filepath.Join(filepath.Dir(Root(t)), "shared", "corpus")
	}
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Skipf("no benchmark models (set USO_CORPUS to their folder): %v", err)
	}
	_, rows, _ := strings.Cut(string(table), "\n")
	var models []CorpusModel
	for row := range strings.Lines(rows) {
		f := strings.Split(strings.TrimRight(row, "\r\n"), "\t")
		if len(f) != 10 {
			t.Fatalf("expected.tsv: the row of %s has %d fields, not 10", f[0], len(f))
		}
		name, _, _ := strings.Cut(f[0], ".")
		models = append(models, CorpusModel{
			Name: name, Path: filepath.Join(folder, f[0]),
			Rows: count(f[1]), Columns: count(f[2]), Nonzeros: count(f[3]),
			Status: f[4], XNorm2: f[6], YNorm2: f[7], Released: count(f[8]), Objective: f[9],
		})
	}
	return models
}

func count(field string) int {
	n, err := strconv.Atoi(field)
	if err != nil {
		return -1
	}
	return n
}

// Root returns the absolute path of the repository.
func Root(t testing.TB) string {
	t.Helper()
	folder, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		}
		if folder == filepath.Dir(folder) {
			t.Fatal("no go.mod above the working directory")
		}
		folder = filepath.Dir(folder)
	}
}
