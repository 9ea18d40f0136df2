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
	"os"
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
