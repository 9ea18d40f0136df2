package campaign

// A saved case is a finding, or an example of another outcome. It is a folder
// with the model, its proved answer, the solver's output and a record.

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model/modelfile"
)

const recordFormat = "uso-exact-finding/2"

// The files of a saved case.
const (
	recordFile      = "finding.json"
	modelFile       = "model.mps"
	certificateFile = "certificate.json"
	answerFile      = "output.txt"
	logFile         = "log.txt"
)

// A record describes a saved case.
type record struct {
	Format string `json:"format"`
	Symptom
	Detail   string   `json:"detail,omitempty"`
	Rows     int      `json:"rows"`
	Columns  int      `json:"columns"`
	Family   string   `json:"family"`
	Case     uint64   `json:"case"`
	Replay   string   `json:"replay"` // to be run in the campaign's folder
	Settings Settings `json:"settings"`
}

func (c *Case) record(settings Settings) *record {
	return &record{
		Format: recordFormat, Symptom: c.Symptom, Detail: c.Detail, Rows: len(c.Model.Rows), Columns: len(c.Model.Columns),
		Family: c.Family, Case: c.Index, Settings: settings,
	}
}

// files returns the folder of the case, with slashes, and the texts of all its
// files but the record. The folder depends only on the symptom and the model.
func (c *Case) files() (folder string, texts map[string]string, err error) {
	m := *c.Model
	m.Name = "case" // the family's name would tell equal models apart
	mps, err := target.ModelText(&m, modelfile.MPS)
	texts = map[string]string{modelFile: mps}
	if err == nil && c.Certificate != nil {
		var certificate strings.Builder
		err = certify.Write(&certificate, &m, c.Certificate)
		texts[certificateFile], texts[answerFile], texts[logFile] = certificate.String(), c.Run.Answer, c.Run.Log
	}
	parent := otherFolder
	if c.Class.IsFinding() {
		parent = findingsFolder
	}
	return path.Join(parent, caseName(c.Symptom, mps)), texts, err
}

func caseName(s Symptom, mps string) string {
	return strings.ReplaceAll(string(s.Class), " ", "-") + "-" + digest(s.Cause + "\n" + mps)[:10]
}

func digest(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// saveCase writes the record last, so that a case which has one is complete.
func (f Folder) saveCase(name string, r *record, texts map[string]string) error {
	folder := Folder(f.Join(name))
	if err := os.MkdirAll(string(folder), 0o777); err != nil {
		return err
	}
	for file, text := range texts {
		if err := files.WriteBytes(folder.Join(file), []byte(text)); err != nil {
			return err
		}
	}
	r.Replay = r.Settings.ReplayCommand(name)
	return writeJSON(folder.Join(recordFile), r)
}

// readCase reads what saveCase wrote into f. Only the record and the model need to be there.
func (f Folder) readCase() (r *record, texts map[string]string, err error) {
	r, texts = new(record), map[string]string{}
	if err := readJSON(f.Join(recordFile), recordFormat, r); err != nil {
		return nil, nil, err
	}
	for _, file := range []string{modelFile, certificateFile, answerFile, logFile} {
		data, err := os.ReadFile(f.Join(file))
		if err == nil {
			texts[file] = string(data)
		} else if file == modelFile || !errors.Is(err, fs.ErrNotExist) {
			return nil, nil, err
		}
	}
	return r, texts, nil
}

// loadCase returns the case that is saved in f, without its certificate, and the settings that it was found with.
func (f Folder) loadCase() (*Case, Settings, error) {
	r, texts, err := f.readCase()
	if err != nil {
		return nil, Settings{}, err
	}
	trial := &Trial{Symptom: r.Symptom, Detail: r.Detail, Run: &target.Run{Answer: texts[answerFile], Log: texts[logFile]}}
	trial.Model, err = modelfile.Read(strings.NewReader(texts[modelFile]), f.Join(modelFile), modelfile.Options{})
	if err == nil {
		trial.Model, err = generate.Portable(trial.Model) // it may have been edited
	}
	return &Case{trial, r.Case, r.Family}, r.Settings, err
}

// Evidence returns the saved case of a finding, with its certificate.
func (r *Report) Evidence(finding Finding) (*Case, error) {
	if r.folder == "" {
		return r.saved[finding.Folder], nil
	}
	folder := Folder(finding.Path)
	saved, _, err := folder.loadCase()
	if err != nil {
		return nil, err
	}
	file, err := os.Open(folder.Join(certificateFile))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if saved.Certificate, err = certify.Read(file, saved.Model); err != nil {
		return nil, files.Locate(file.Name(), err)
	}
	return saved, nil
}

// ReplayCommand returns the shell command that replays the case saved in folder.
func (s Settings) ReplayCommand(folder string) string {
	if strings.HasPrefix(folder, "-") { // it would pass for a flag
		folder = "./" + folder
	}
	command := "uso-exact fuzz replay " + target.ShellWord(filepath.ToSlash(folder))
	if s.Command != "" {
		command += " --command " + target.ShellWord(s.Command)
	}
	return command
}
