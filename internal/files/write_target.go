package files

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A target is what an output path leads to.
type target struct {
	path     string      // with symbolic links followed, unless inPlace
	existing fs.FileInfo // nil if there is no file yet
	inPlace  bool
	stream   *os.File // standard output or error, if path is one of them
}

func locate(path string) (target, error) {
	switch path {
	case "":
		return target{}, errors.New("the file name is empty")
	case "-", "/dev/stdout": // by name, since Windows and some containers have no such files
		return target{inPlace: true, stream: os.Stdout}, nil
	case "/dev/stderr":
		return target{inPlace: true, stream: os.Stderr}, nil
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return target{path: followLinks(path)}, nil
	}
	if err != nil {
		return target{}, err
	}
	if info.IsDir() {
		return target{}, errors.New("it is a folder")
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if streamInfo, err := stream.Stat(); err == nil && os.SameFile(info, streamInfo) {
			return target{existing: info, inPlace: true, stream: stream}, nil
		}
	}
	if !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/") {
		return target{path: path, existing: info, inPlace: true}, nil
	}
	if isReadOnly(path, info) {
		return target{}, errors.New("it is read-only")
	}
	return target{path: followLinks(path), existing: info}, nil
}

// isReadOnly has to be asked, since renaming replaces a file whatever its
// permissions. The mode counts on its own because root may open any file.
func isReadOnly(path string, info fs.FileInfo) bool {
	const ownerWrites = 0o200
	if info.Mode().Perm()&ownerWrites == 0 {
		return true
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close() // nothing was written
	}
	return errors.Is(err, fs.ErrPermission)
}

// followLinks differs from filepath.EvalSymlinks in that the last link may
// point to a file that does not exist yet.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next // Join would cancel ".." against a linked folder
		}
		path = next
	}
	return path
}

// holds reports whether writing to t would destroy the given input.
func (t target) holds(input string) bool {
	if t.existing == nil || !t.existing.Mode().IsRegular() {
		return false
	}
	var info fs.FileInfo
	var err error
	if input == "-" {
		info, err = os.Stdin.Stat()
	} else {
		info, err = os.Stat(input)
	}
	return err == nil && os.SameFile(info, t.existing)
}

const unfinishedPrefix = ".uso-exact-"

// IsUnfinished reports whether name is that of a hidden file, which a killed write leaves.
func IsUnfinished(name string) bool { return strings.HasPrefix(name, unfinishedPrefix) }

// createBeside differs from os.CreateTemp in that the umask sets the permissions.
func (t target) createBeside() (*os.File, error) {
	folder, _ := filepath.Split(t.path)
	name := unfinishedPrefix + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	return os.OpenFile(folder+name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// IsStandardOutput reports whether writing to path writes to standard output.
func IsStandardOutput(path string) bool {
	t, err := locate(path)
	return err == nil && t.stream == os.Stdout
}

// Resolve returns one name for all the paths that lead to the same output.
func Resolve(path string) string {
	folder, name := filepath.Split(followLinks(path))
	if resolved, err := filepath.EvalSymlinks(folder + "."); err == nil {
		folder = resolved
	}
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	return filepath.Join(folder, name)
}
