package files

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func requireContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func requireFiles(t *testing.T, folder string, want int) {
	t.Helper()
	if entries, _ := os.ReadDir(folder); len(entries) != want {
		t.Errorf("the folder holds %v, want %d files", entries, want)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	must(t, WriteBytes(path, []byte("old")))
	broken := errors.New("broken")
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		requireContent(t, path, "old")
		return broken
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v, want the writer's error", err)
	}
	requireContent(t, path, "old")
	requireFiles(t, folder, 1)
}

func TestCheck(t *testing.T) {
	folder := t.TempDir()
	input, frozen := filepath.Join(folder, "model"), filepath.Join(folder, "frozen")
	must(t, os.WriteFile(input, nil, 0o666))
	must(t, os.WriteFile(frozen, nil, 0o464))
	must(t, os.Link(input, filepath.Join(folder, "alias")))
	for name, cause := range map[string]string{
		"model": "input", "alias": "input", "frozen": "read-only", ".": "folder", "missing/out": "missing",
	} {
		if err := CheckWritable(filepath.Join(folder, name), input); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want an error about %q", name, err, cause)
		}
	}
	for _, path := range []string{filepath.Join(folder, "new"), os.DevNull, "-"} {
		must(t, CheckWritable(path, input))
	}
	requireFiles(t, folder, 3)
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix permissions")
	}
	folder := t.TempDir()
	file, link := filepath.Join(folder, "file"), filepath.Join(folder, "link")
	must(t, os.Symlink("file", link))
	must(t, WriteBytes(link, []byte("first")))
	must(t, os.Chmod(file, 0o600))
	must(t, WriteBytes(link, []byte("second")))
	requireContent(t, file, "second")
	if info, _ := os.Stat(file); info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions became %v", info.Mode())
	}
}

func TestDiscardUnfinished(t *testing.T) {
	folder := t.TempDir()
	err := Write(filepath.Join(folder, "out"), func(io.Writer) error {
		requireFiles(t, folder, 1)
		DiscardUnfinished()
		requireFiles(t, folder, 0)
		return nil
	})
	if err == nil {
		t.Error("a discarded write succeeded")
	}
	requireFiles(t, folder, 0)
}
