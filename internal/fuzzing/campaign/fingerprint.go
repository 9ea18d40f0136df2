package campaign

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/fuzzing/target"
)

const (
	maxScriptSize = 64 << 10 // a longer file is no wrapper
	maxFiles      = 100      // bounds the time for scripts that name one another
)

// A Fingerprint identifies a solver by its files, the program first. It has no
// paths, so that shards on different machines agree.
type Fingerprint []SolverFile

// A SolverFile is one file of a solver.
type SolverFile struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`

	path string // empty if it was read from a saved campaign
}

// fingerprint covers the target's files and, since most solvers are called
// through a wrapper, the programs and scripts that a script among them names.
// Probes cannot take the place of those: they miss a new fault that is rare, and
// shards that have been run with different solvers have no case in common.
func fingerprint(t *target.Target) Fingerprint {
	paths := slices.Clone(t.Files)
	if len(paths) == 0 {
		self, err := os.Executable()
		if err != nil {
			return nil
		}
		paths = []string{self}
	}
	var files Fingerprint
	for k := 0; k < min(len(paths), maxFiles); k++ {
		files = append(files, SolverFile{filepath.Base(paths[k]), fileDigest(paths[k]), paths[k]})
		for _, path := range programsIn(paths[k]) {
			if !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	return files
}

func fileDigest(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return "unreadable"
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "unreadable"
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// programsIn guesses which programs the file at path calls, if it is a script.
// A wrong guess costs only the time to read one more file.
func programsIn(path string) (programs []string) {
	info, err := os.Stat(path)
	if err != nil || info.Size() > maxScriptSize {
		return nil
	}
	text, err := os.ReadFile(path)
	if err != nil || !bytes.HasPrefix(text, []byte("#!")) && filepath.Ext(path) != ".sh" {
		return nil
	}
	separates := func(r rune) bool { return r <= ' ' || strings.ContainsRune("\"'`;|&(){}[]<>=,!", r) }
	for _, word := range strings.FieldsFunc(string(text), separates) {
		onPath, _ := exec.LookPath(word)
		for _, candidate := range []string{onPath, word, filepath.Join(filepath.Dir(path), word)} {
			if isProgram(candidate) {
				programs = append(programs, filepath.Clean(candidate))
				break
			}
		}
	}
	return programs
}

// isProgram tells code from data, such as a log, that a solver may itself change.
func isProgram(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	code := []string{".sh", ".py", ".js", ".jl", ".m", ".R", ".jar", ".so", ".dll", ".exe", ".wasm"}
	return info.Mode()&0o111 != 0 || slices.Contains(code, filepath.Ext(path))
}

// withoutOutputs drops the data files that have changed since f was taken: the
// solver wrote them, so they are no part of it.
func (f Fingerprint) withoutOutputs() Fingerprint {
	return slices.DeleteFunc(slices.Clone(f), func(file SolverFile) bool {
		return file.path != "" && !isProgram(file.path) && fileDigest(file.path) != file.SHA256
	})
}

// difference names a file in which two solvers differ, or returns "". A file
// that only one of them lists says nothing, unless it is the program.
func (f Fingerprint) difference(other Fingerprint) string {
	if len(f) > 0 && len(other) > 0 && f[0].SHA256 != other[0].SHA256 {
		return other[0].Name
	}
	for _, file := range f {
		named := func(o SolverFile) bool { return o.Name == file.Name }
		same := func(o SolverFile) bool { return named(o) && o.SHA256 == file.SHA256 }
		if slices.ContainsFunc(other, named) && !slices.ContainsFunc(other, same) {
			return file.Name
		}
	}
	return ""
}
