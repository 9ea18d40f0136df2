package campaign

// A campaign replaces, moves and deletes only what a campaign wrote. It refuses
// to go on where something else lies under one of its names.

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
)

// moveAside moves the folder's campaign into a folder within, in place of the
// one that was last moved there.
func (f Folder) moveAside() error {
	previous := Folder(f.Join(previousFolder))
	if info, err := os.Lstat(string(previous)); err == nil && !info.IsDir() {
		return inTheWay(string(previous))
	}
	if err := errors.Join(f.checkOwnership(), previous.checkOwnership()); err != nil {
		return err
	}
	if err := os.MkdirAll(string(previous), 0o777); err != nil {
		return err
	}
	// The state goes first, so that it never names findings that are gone.
	for _, name := range []string{stateFile, listFile, findingsFolder, otherFolder} {
		if err := os.RemoveAll(previous.Join(name)); err != nil {
			return err
		}
		if err := os.Rename(f.Join(name), previous.Join(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func inTheWay(path string) error {
	return fmt.Errorf("%s is in the way: it is not as fuzz wrote it; move it elsewhere, or choose another folder", path)
}

// checkOwnership names the first thing under a campaign's names in f that no campaign wrote.
func (f Folder) checkOwnership() error {
	state, err := f.load()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := f.checkList(state); err != nil {
		return err
	}
	for _, parent := range []string{findingsFolder, otherFolder} {
		info, err := os.Lstat(f.Join(parent))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if state == nil || err != nil || !info.IsDir() {
			return inTheWay(f.Join(parent))
		}
		cases, err := os.ReadDir(f.Join(parent))
		if err != nil {
			return err
		}
		for _, saved := range cases {
			if err := Folder(f.Join(path.Join(parent, saved.Name()))).checkCase(saved); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkList is checkOwnership for the list of findings, which a campaign that goes on rewrites.
func (f Folder) checkList(saved *State) error {
	list, err := os.ReadFile(f.Join(listFile))
	// The list only grows, and is saved after the state, so a kill can leave it short.
	if errors.Is(err, fs.ErrNotExist) || err == nil && saved != nil && strings.HasPrefix(saved.list(), string(list)) {
		return nil
	}
	return inTheWay(f.Join(listFile))
}

// checkCase is checkOwnership for the folder of one case, which a kill may have left incomplete.
func (f Folder) checkCase(entry fs.DirEntry) error {
	if isCase, _ := regexp.MatchString(`^[a-z-]+-[0-9a-f]{10}$`, entry.Name()); !isCase || !entry.IsDir() {
		return inTheWay(string(f))
	}
	entries, err := os.ReadDir(string(f))
	if err != nil {
		return err
	}
	names := []string{recordFile, modelFile, certificateFile, answerFile, logFile}
	for _, file := range entries {
		if !file.Type().IsRegular() || !slices.Contains(names, file.Name()) && !files.IsUnfinished(file.Name()) {
			return inTheWay(f.Join(file.Name()))
		}
	}
	if r, texts, err := f.readCase(); err == nil && caseName(r.Symptom, texts[modelFile]) != entry.Name() {
		return inTheWay(f.Join(modelFile)) // it has been edited
	}
	return nil
}
