package campaign

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

// What a campaign's folder holds.
const (
	stateFile      = "campaign.json"
	listFile       = "findings.txt"
	findingsFolder = "findings"
	otherFolder    = "other"
	previousFolder = "previous"
)

// A Folder is the path of a campaign on disk.
type Folder string

// Join returns the path of a file or folder that is named, with slashes, relative to f.
func (f Folder) Join(name string) string { return filepath.Join(string(f), filepath.FromSlash(name)) }

// resume returns the state that the folder holds, extended to the count of
// fresh, or fresh itself if it holds none.
func (f Folder) resume(fresh *State) (*State, error) {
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
	saved, err := f.load()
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

// load reads the campaign's state.
func (f Folder) load() (*State, error) {
	state := newState(Settings{}, Shard{}, 0)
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

// saveState looks first, in case another shard has been sent to the same folder.
func (f Folder) saveState(s *State) error {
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

// readJSON reads a file of the given format, or of version 1, whose keys are among those of version 2.
func readJSON[T State | record](path, format string, value *T) error {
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

func writeJSON[T *State | *record](path string, value T) error {
	return files.Write(path, func(w io.Writer) error { return files.WriteJSON(w, value) })
}
