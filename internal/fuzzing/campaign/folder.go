package campaign

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/generate"
	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/model/modelfile"
)

// What a campaign's folder holds.
const (
	stateFile      = "campaign.json"
	listFile       = "findings.txt"
	findingsFolder = "findings"
	otherFolder    = "other"
	previousFolder = "previous"
)

// A Folder is the path of a campaign on disk. It is a [Store].
type Folder string

// Join returns the path of a file or folder that is named, with slashes, relative to f.
func (f Folder) Join(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// Resume returns the state that the folder holds, extended to the count of
// fresh, or fresh itself if it holds none.
func (f Folder) Resume(fresh *State) (*State, error) {
	state, err := f.loadSame(fresh)
	switch {
	case err != nil:
		return nil, err
	case state == nil:
		return fresh, f.checkOwnership()
	case state.Done > fresh.Size():
		return nil, fmt.Errorf("%s already holds a campaign of %d cases; raise --count or choose another folder",
			f, state.Count)
	}
	state.Count = fresh.Count
	return state, f.checkList(state)
}

// loadSame returns the saved state or nil, and an error if it belongs to another campaign than s.
func (f Folder) loadSame(s *State) (*State, error) {
	saved, err := f.Load()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if difference := saved.Settings.difference(s.Settings); difference != "" {
		return nil, fmt.Errorf("%s holds a campaign with %s; choose another folder", f, difference)
	}
	if saved.Shard != s.Shard {
		return nil, fmt.Errorf("%s holds shard %s, not %s; give each shard a folder of its own",
			f, saved.Shard, s.Shard)
	}
	return saved, nil
}

// Load reads the campaign's state.
func (f Folder) Load() (*State, error) {
	state := NewState(Settings{}, Shard{}, 0)
	if err := readJSON(f.Join(stateFile), stateFormat, state); err != nil {
		return nil, err
	}
	valid := state.Shard.Part < state.Shard.Of && state.Done <= state.Size() && state.Tallies != nil
	for _, g := range state.Groups {
		valid = valid && (g.Folder == "" || filepath.IsLocal(g.Folder))
	}
	if !valid {
		return nil, fmt.Errorf("%s is damaged", f.Join(stateFile))
	}
	return state, nil
}

// SaveState looks first, in case another shard has been sent to the same folder.
func (f Folder) SaveState(s *State) error {
	if _, err := f.loadSame(s); err != nil {
		return err
	}
	if err := os.MkdirAll(string(f), 0o777); err != nil {
		return err
	}
	if err := writeJSON(f.Join(stateFile), s); err != nil || len(s.Findings()) == 0 {
		return err
	}
	return files.WriteBytes(f.Join(listFile), []byte(s.list()))
}

// caseFiles reads the files of the saved case in f, all but its record.
func (f Folder) caseFiles() (map[string]string, error) {
	files := map[string]string{}
	for _, name := range []string{modelFile, certificateFile, answerFile, logFile} {
		data, err := os.ReadFile(f.Join(name))
		if err == nil {
			files[name] = string(data)
		} else if name == modelFile || !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return files, nil
}

// SaveCase writes the record last, so that a case which has one is complete.
func (f Folder) SaveCase(c *SavedCase) error {
	folder := Folder(f.Join(c.Folder))
	if err := os.MkdirAll(string(folder), 0o777); err != nil {
		return err
	}
	for name, text := range c.Files {
		if err := files.WriteBytes(folder.Join(name), []byte(text)); err != nil {
			return err
		}
	}
	c.Record.Replay = c.Record.Settings.ReplayCommand(c.Folder)
	return writeJSON(folder.Join(recordFile), c.Record)
}

// loadCase reads the saved case at path, which is its folder or a file in that.
func loadCase(path string) (*Record, *model.Model, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		path = filepath.Dir(path)
	}
	record := new(Record)
	if err := readJSON(filepath.Join(path, recordFile), recordFormat, record); err != nil {
		return nil, nil, err
	}
	m, err := modelfile.ReadFile(filepath.Join(path, modelFile), modelfile.Options{})
	if err == nil {
		m, err = generate.Portable(m) // it may have been edited
	}
	return record, m, err
}

// readJSON reads a file of the given format, or of version 1, whose keys are among those of version 2.
func readJSON[T State | Record](path, format string, value *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var header struct{ Format string }
	err = json.Unmarshal(data, &header)
	if err == nil && header.Format != format && header.Format != strings.TrimSuffix(format, "2")+"1" {
		return fmt.Errorf("%s has the format %.40q; this version reads up to %q", path, header.Format, format)
	}
	if err == nil {
		err = json.Unmarshal(data, value)
	}
	if err != nil {
		return fmt.Errorf("%s is damaged: %w", path, err)
	}
	return nil
}

func writeJSON[T *State | Record](path string, value T) error {
	var data bytes.Buffer
	if err := files.WriteJSON(&data, value); err != nil {
		return err
	}
	return files.WriteBytes(path, data.Bytes())
}
