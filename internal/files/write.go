// Output files appear whole or not at all: the data
// go to a hidden file in the same folder, which is then renamed.
//
// That guards against errors, interrupts and crashes of the program. It does
// not guard against a power cut, since a sync can cost more than a solve.
//
// What cannot be replaced by renaming is written in place: "-" (standard
// output), /dev/stdout and its kin, devices and pipes.

package files

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
)

// CheckWritable reports whether [Write] can be expected to succeed, so that a wrong
// path shows before long work does. It refuses a path that is one of the input
// files under any name. It leaves nothing behind.
func CheckWritable(path string, inputs ...string) error {
	return describe(path, check(path, inputs))
}

func check(path string, inputs []string) error {
	t, err := locate(path)
	if err != nil {
		return err
	}
	for _, input := range inputs {
		if t.holds(input) {
			return errors.New("it is an input of this command")
		}
	}
	if t.inPlace {
		return nil
	}
	file, err := t.createBeside()
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// Write gives fill a buffered writer and makes what it writes the content of
// path. If anything fails, a file that was there stays as it was. An existing
// file keeps its permissions, and a symbolic link keeps pointing to it.
func Write(path string, fill func(io.Writer) error) error {
	t, err := locate(path)
	switch {
	case err != nil:
	case t.stream != nil:
		err = fillBuffered(t.stream, fill)
	case t.inPlace:
		err = t.appendInPlace(fill)
	default:
		err = t.replace(fill)
	}
	return describe(path, err)
}

// IsInPlace reports whether what is written to path cannot be taken back.
func IsInPlace(path string) bool {
	t, err := locate(path)
	return err == nil && t.inPlace
}

// WriteBytes is [Write] for data that are already in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func (t target) appendInPlace(fill func(io.Writer) error) error {
	file, err := os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(fillBuffered(file, fill), file.Close())
}

// unfinished holds the hidden files that are being written.
var unfinished sync.Map

// DiscardUnfinished removes the hidden files of all writes in progress. It is
// for a process that is about to exit.
func DiscardUnfinished() {
	for key := range unfinished.Range {
		discard(key.(*os.File))
	}
}

func discard(file *os.File) {
	_ = file.Close() // Windows does not remove an open file
	_ = os.Remove(file.Name())
	unfinished.Delete(file)
}

func (t target) replace(fill func(io.Writer) error) error {
	file, err := t.createBeside()
	if err != nil {
		return err
	}
	unfinished.Store(file, nil)
	defer discard(file) // which finds nothing once the file is renamed
	if t.existing != nil {
		// Some file systems have no permissions; the content matters more.
		_ = file.Chmod(t.existing.Mode().Perm())
	}
	if err := cmp.Or(fillBuffered(file, fill), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), t.path)
}

func fillBuffered(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, bufferSize)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// describe names the user's path in place of the hidden file's.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
}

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
