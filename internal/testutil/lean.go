package testutil

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Lean returns the folder of the Lean library and its compiled checker. It skips the test unless they are built.
func Lean(t testing.TB) (folder, checker string) {
	t.Helper()
	folder = filepath.Join(Root(t), "lean")
	checker = filepath.Join(folder, ".lake", "build", "bin", "check")
	_, lakeErr := exec.LookPath("lake")
	if _, err := os.Stat(checker); err != nil || lakeErr != nil {
		t.Skip(`needs Lean, and "lake build" in the folder lean`)
	}
	return folder, checker
}
