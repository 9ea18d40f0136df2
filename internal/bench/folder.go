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

// checkFolder makes sure that the results can be written, and that they would
// replace neither the file to reuse nor anything that bench did not write.
func (s *session) checkFolder() error {
	if err := os.MkdirAll(s.Out, 0o777); err != nil {
		return err
	}
	for _, own := range [...]struct{ name, mark string }{
		{recordsFile, formatLine}, {reportFile, slowestHeading}, {profileFile, profileTitle},
	} {
		file := filepath.Join(s.Out, own.name)
		if err := files.CheckWritable(file, s.Reuse); err != nil {
			return err
		}
		text, err := os.ReadFile(file)
		if !errors.Is(err, fs.ErrNotExist) && !strings.Contains(string(text), own.mark) {
			return fmt.Errorf("%s is in the way: bench did not write it; move it, or choose another folder", file)
		}
	}
	return nil
}

// keep takes the results of timing a job. It saves the record as one whole line,
// so a run that is killed keeps what it measured. Earlier results stay until
// there is a record to replace them.
func (s *session) keep(r Record, err error) (Record, error) {
	if err != nil {
		return r, err
	}
	s.Measured(r)
	path := filepath.Join(s.Out, recordsFile)
	if s.records = append(s.records, r); len(s.records) == 1 {
		return r, files.WriteBytes(path, []byte(header+r.line()))
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return r, err
	}
	_, err = file.WriteString(r.line())
	return r, errors.Join(err, file.Close())
}

func (s *session) writeReports(r *Results) error {
	return errors.Join(
		files.WriteBytes(filepath.Join(s.Out, reportFile), []byte(r.report())),
		files.WriteBytes(filepath.Join(s.Out, profileFile), []byte(r.profile())))
}
