package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAStopDropsOnlyTheFilesThatMustBeInTime(t *testing.T) {
	overtime, end := context.WithCancel(t.Context())
	var warnings []string
	files := resultFiles{overtime: overtime, warn: func(w string) { warnings = append(warnings, w) }}
	folder := t.TempDir()
	files.writeInTime(filepath.Join(folder, "slow"), func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		end()
		<-t.Context().Done()
		return err
	})
	files.write(filepath.Join(folder, "proof"), func(w io.Writer) error {
		_, err := io.WriteString(w, "whole")
		return err
	})
	if entries, _ := os.ReadDir(folder); len(entries) != 1 || entries[0].Name() != "proof" {
		t.Errorf("the folder holds %v, want only the proof", entries)
	}
	if files.failure != nil || !errors.Is(files.stopped, context.Canceled) {
		t.Errorf("got the failure %v and the stop %v", files.failure, files.stopped)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0], "slow is not written") {
		t.Errorf("got the warnings %q", warnings)
	}
}

func TestAStoppedRunWritesTheShortFormOfAFile(t *testing.T) {
	overtime, stop := context.WithCancel(t.Context())
	stop()
	var warning string
	files := resultFiles{overtime: overtime, warn: func(text string) { warning = text }}
	writing := func(text string) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}
	}
	path := filepath.Join(t.TempDir(), "proof")
	files.writeOrShorten(path, writing("full"), writing("short"), "shortened")
	text, err := os.ReadFile(path)
	if string(text) != "short" || warning != "shortened" || files.failure != nil || files.stopped == nil {
		t.Errorf("got %q, %v and %q from %+v", text, err, warning, files)
	}
}
