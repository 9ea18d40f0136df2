package campaign

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/model"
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

// A Record describes a saved case.
type Record struct {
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

// A SavedCase is a finding, or an example of another outcome, with its evidence.
type SavedCase struct {
	Folder string // with slashes; it depends only on the symptom and the shrunk model
	Record Record
	Result *Trial
	Files  map[string]string // by name, all but the record
}

// LoadEvidence reads the saved case in folder as far as its files hold the trial.
func LoadEvidence(folder Folder) (*Trial, error) {
	record, m, err := loadCase(string(folder))
	if err != nil {
		return nil, err
	}
	files, err := folder.caseFiles()
	if err != nil {
		return nil, err
	}
	certificate, err := certify.Read(strings.NewReader(files[certificateFile]), m)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", folder.Join(certificateFile), err)
	}
	run := &target.Run{Answer: files[answerFile], Log: files[logFile]}
	return &Trial{
		Symptom: record.Symptom, Detail: record.Detail, Model: m, Certificate: certificate, Run: run,
	}, nil
}

// Prepare returns m, which it may change, in the form that the target takes.
func Prepare(m *model.Model, t *target.Target) *model.Model {
	m = t.Needs.Adapt(m)
	generate.Rename(m)
	return m
}

// gather collects the evidence of a trial. It leaves the record's origin to the caller.
func gather(result *Trial) (*SavedCase, error) {
	var err error
	parent, files := otherFolder, map[string]string{}
	if result.Class.IsFinding() {
		parent = findingsFolder
	}
	m := generate.Clone(result.Model)
	m.Name = "case" // the family's name would tell equal models apart
	if files[modelFile], err = mpsText(m); err != nil {
		return nil, err
	}
	if result.Certificate != nil {
		var certificate strings.Builder
		if err := certify.Write(&certificate, m, result.Certificate); err != nil {
			return nil, err
		}
		files[certificateFile] = certificate.String()
		files[answerFile], files[logFile] = result.Run.Answer, result.Run.Log
	}
	record := Record{
		Format: recordFormat, Symptom: result.Symptom, Detail: result.Detail,
		Rows: len(m.Rows), Columns: len(m.Columns),
	}
	return &SavedCase{path.Join(parent, caseName(result.Symptom, files[modelFile])), record, result, files}, nil
}

func caseName(s Symptom, mps string) string {
	return strings.ReplaceAll(string(s.Class), " ", "-") + "-" + digest(s.Cause + "\n" + mps)[:10]
}

func mpsText(m *model.Model) (string, error) {
	var text strings.Builder
	err := modelfile.Write(&text, m, modelfile.MPS, nil)
	return text.String(), err
}

func digest(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

// ReplayCommand returns the shell command that replays the case saved in folder.
func (s Settings) ReplayCommand(folder string) string {
	if strings.HasPrefix(folder, "-") { // it would pass for a flag
		folder = "./" + folder
	}
	command := "uso-exact fuzz replay " + shellWord(filepath.ToSlash(folder))
	if s.Command != "" {
		command += " --command " + shellWord(s.Command)
	}
	return command
}

func shellWord(word string) string {
	isSpecial := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("/._-", r)
	}
	if word != "" && !strings.ContainsFunc(word, isSpecial) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
