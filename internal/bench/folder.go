package bench

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

const recordsFile, reportFile, profileFile = "results.tsv", "report.md", "profile.svg"

// A Folder takes the results. Earlier ones stay until there is a record to replace them.
type Folder struct {
	path    string
	started bool
}

// OpenFolder makes sure that the results can be written, and that they would
// replace neither the input file nor anything that bench did not write.
func OpenFolder(path, input string) (*Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, err
	}
	for _, own := range [...]struct{ name, mark string }{
		{recordsFile, formatLine}, {reportFile, slowestHeading}, {profileFile, profileTitle},
	} {
		file := filepath.Join(path, own.name)
		if err := files.CheckWritable(file, input); err != nil {
			return nil, err
		}
		text, err := os.ReadFile(file)
		if !errors.Is(err, fs.ErrNotExist) && !strings.Contains(string(text), own.mark) {
			return nil, fmt.Errorf("%s is in the way: bench did not write it; move it, or choose another folder", file)
		}
	}
	return &Folder{path: path}, nil
}

// Add appends the record as one whole line, so a run that is killed keeps what it measured.
func (f *Folder) Add(r Record) error {
	path := filepath.Join(f.path, recordsFile)
	if !f.started {
		f.started = true
		return files.WriteBytes(path, []byte(header+r.Line()))
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(r.Line())
	return errors.Join(err, file.Close())
}

// Finish writes the report and the picture.
func (f *Folder) Finish(r *Results) error {
	return errors.Join(
		files.WriteBytes(filepath.Join(f.path, reportFile), []byte(r.Report())),
		files.WriteBytes(filepath.Join(f.path, profileFile), []byte(r.Profile())))
}
